// @slot head

// @if foundation
#if compiler(>=6)
// A plain import is an error beside another file's `internal import`, and this one must be used.
PUBLIC_IMPORT Foundation
@usableFromInline typealias XyzWhipDate = Foundation.Date
#else
import Foundation
#endif
// @end
#if compiler(>=6)
PUBLIC_IMPORT Observation
@usableFromInline typealias XyzWhipRegistrar = Observation.ObservationRegistrar
#else
import Observation
#endif
// @slot imports

// Where a module's default isolation is the main actor, a type that conforms to this is still usable anywhere.
#if compiler(>=6.1)
private nonisolated protocol XyzWhipValue: Sendable {}
#else
private protocol XyzWhipValue: Sendable {}
#endif

@MainActor @Observable
public final class Xyz {
    // @slot types

    /// `now` is in milliseconds since 1970, and `schedule` returns what cancels it.
    @MainActor public protocol Clock {
        func now() -> Int64
        func schedule(milliseconds: Int64, action: @escaping @MainActor () -> Void) -> @MainActor () -> Void
    }

    /// The chart as it last settled.
    public struct Status: Equatable, Sendable, CustomReflectable, XyzWhipValue {
        fileprivate let whipMemory: WhipMemory
        // @slot status
        public static func == (a: Self, b: Self) -> Bool { WhipEngine.sameStatus(a.whipMemory, b.whipMemory) }
    }

    public private(set) var status = Status(whipMemory: WhipMemory())
    @ObservationIgnored public var onUnhandled: (@MainActor (Event) -> Void)?
    @ObservationIgnored public var onSnapshot: (@MainActor (String) -> Void)?
    @ObservationIgnored public var onError: (@MainActor (any Swift.Error) -> Void)?
    private let engine = WhipEngine()

    /// The host is held strongly until `stop()`.
    // @if timers
    public init(host: HOST_PARAMETER, clock: (any Clock)? = nil) {
        (engine.chart, engine.heldHost) = (self, host)
        if let clock { engine.clock = clock }
    }

    // @else
    public init(host: HOST_PARAMETER, clock: (any Clock)? = nil) { (engine.chart, engine.heldHost) = (self, host) }
    // @end
    deinit { _Concurrency.Task { @MainActor [engine] in engine.stop() } }

    /// The current status, and then each change until the chart ends.
    public var statuses: AsyncStream<Status> {
        let (stream, listener) = AsyncStream.makeStream(of: Status.self)
        listener.yield(status)
        if status.finished || engine.isStopped { listener.finish() } else { engine.listeners.append(listener) }
        return stream
    }

    // @slot events
    public func send(_ event: Event) { engine.post { [engine] in engine.send(event) } }
    public func can(_ event: Event) -> Bool { engine.can(event, status.whipMemory) }
    public func start() { engine.post(engine.start) }
    public func stop() { engine.stop() }
    public func snapshot() -> String { engine.snapshot(engine.settled) }

    /// Starts from a snapshot. If it does not fit, or the chart has started, nothing changes.
    public func restore(_ snapshot: String) -> Bool {
        var isRestored = false
        engine.post { [engine] in isRestored = engine.restore(snapshot) }
        return isRestored
    }

    // @slot structs
    // @if timers

    private struct WhipSystemClock: Clock {
        func now() -> Int64 { Int64(Foundation.Date().timeIntervalSince1970 * 1000) }

        func schedule(milliseconds: Int64, action: @escaping @MainActor () -> Void) -> @MainActor () -> Void {
            // Not Task.sleep, which holds its memory until the deadline even when it is cancelled.
            let timer = Foundation.DispatchSource.makeTimerSource(queue: .main)
            timer.schedule(wallDeadline: .now() + Swift.Double(milliseconds) / 1000)
            timer.setEventHandler { timer.cancel(); action() }
            timer.resume()
            return { timer.cancel() }
        }
    }
    // @end

    @MainActor private final class WhipEngine {
        // @slot constants
        weak var chart: Xyz?
        var heldHost: (any Host)?
        // @if host
        var host: any Host { heldHost! }
        // @end
        // @if timers
        var clock: any Clock = WhipSystemClock()
        // @end
        var listeners: [AsyncStream<Status>.Continuation] = []
        var queue: ArraySlice<@MainActor () -> Void> = [], isRunning = false, hasStopped = false
        // @slot fields
        var isStopped: Bool { hasStopped || chart == nil }
        var wantsSnapshots: Bool { chart?.onSnapshot != nil }

        // @slot methods

        // Without one, Swift 6.2 may give the class an isolated deinit, which frees it twice inside a task-local.
        deinit {}

        /// A job that is posted while another runs waits for it.
        func post(_ job: @escaping @MainActor () -> Void) {
            queue.append(job)
            if isRunning { return }
            isRunning = true
            while let next = queue.popFirst() { next() }
            (isRunning, queue) = (false, [])
        }

        func stop() {
            hasStopped = true
            // @if cancelAll
            post(cancelAll)
            // @end
            post { [self] in heldHost = nil; for listener in listeners { listener.finish() } }
        }

        func publish(_ memory: WhipMemory) { chart?.status = Status(whipMemory: memory) }

        func tellObservers() {
            listeners.removeAll { if case .terminated = $0.yield(Status(whipMemory: settled)) { true } else { false } }
            // @if finishing
            if settled.finished { for listener in listeners { listener.finish() } }
            // @end
        }

        func unhandled(_ event: Event) { chart?.onUnhandled?(event) }
        func giveSnapshot(_ text: String) { chart?.onSnapshot?(text) }
        // @if timers
        func now() -> Int64 { clock.now() }
        func schedule(_ delay: Int64, _ action: @escaping @MainActor () -> Void) -> @MainActor () -> Void { clock.schedule(milliseconds: delay, action: action) }
        // @end
        // @if tasks
        func hasWaitingJobs() -> Bool { !queue.isEmpty }

        func launch<WhipResult>(_ work: WhipWork, _ call: @escaping @MainActor () async throws -> WhipResult,
                                _ done: @escaping @MainActor (WhipResult) -> WhipTransition?) -> @MainActor () -> Void {
            let task = _Concurrency.Task {
                if work.isOver || isStopped { return }
                do {
                    let result = try await call()
                    post { self.endWork(work) { done(result) } }
                } catch {
                    post { self.failTask(work, error) }
                }
            }
            return { task.cancel() }
        }

        func report(_ error: any Swift.Error) {
            if let onError = chart?.onError { onError(error) } else { log("A task of Xyz failed: \(error)") }
        }
        // @end
        // @if log

        func log(_ text: String) { Foundation.FileHandle.standardError.write(Foundation.Data("\(text)\n".utf8)) }
        // @end

        // @slot statics
        static func checksum(_ text: String) -> Int64 { text.utf16.reduce(0) { (sum: Int64, unit: UInt16) in (sum * 131 + Int64(unit)) % 1_000_000_007 } }
        static func split(_ text: String, _ mark: Swift.Character) -> [String] { text.split(separator: mark, omittingEmptySubsequences: false).map(String.init) }
        // @if isSameList
        nonisolated static func isSameList<WhipResult>(_ a: [WhipResult], _ b: [WhipResult]) -> Bool { a.withUnsafeBufferPointer { own in b.withUnsafeBufferPointer { own.baseAddress == $0.baseAddress } } }
        // @end
        // @if sorted
        static func sorted<WhipRank: Comparable>(_ work: [WhipWork], by rank: (WhipWork) -> WhipRank) -> [WhipWork] { work.sorted { rank($0) < rank($1) } }
        // @end
        // @if clamp
        nonisolated static func clamp(_ value: some BinaryInteger) -> Int { Int(Int32(clamping: value)) }
        // @end
        // @if add
        static func add(_ a: Int, _ b: Int) -> Int { clamp(Int64(a) + Int64(b)) }
        // @end
        // @if subtract
        static func subtract(_ a: Int, _ b: Int) -> Int { clamp(Int64(a) - Int64(b)) }
        // @end
        // @if multiply
        static func multiply(_ a: Int, _ b: Int) -> Int { clamp(Int64(a) * Int64(b)) }
        // @end
        // @if divide
        static func divide(_ a: Int, _ b: Int) -> Int { b == 0 ? 0 : clamp(Int64(a) / Int64(b)) }
        // @end
        // @if remainder
        static func remainder(_ a: Int, _ b: Int) -> Int { b == 0 ? 0 : clamp(Int64(a) % Int64(b)) }
        // @end
        // @if escape

        static func escape(_ text: String) -> String {
            var bytes: [Swift.UInt8] = []
            for unit in text.utf16 {
                switch unit {
                case 48...57, 65...90, 97...122: bytes.append(Swift.UInt8(unit))
                default: bytes += "%".utf8; bytes += String(0x10000 + Int(unit), radix: 16).utf8.dropFirst()
                }
            }
            return String(decoding: bytes, as: Swift.UTF8.self)
        }

        static func unescape(_ text: String) -> String? {
            let parts = split(text, "%")
            var units = [UInt16](parts[0].utf16)
            for part in parts.dropFirst() {
                guard part.count >= 4, let unit = UInt16(part.prefix(4), radix: 16) else { return nil }
                units += [unit] + part.dropFirst(4).utf16
            }
            return String(decoding: units, as: UTF16.self)
        }
        // @end
        // @if toBits

        static func toBits(_ value: Double) -> String { String((value.isNaN ? .nan : value).bitPattern, radix: 16) }
        static func fromBits(_ text: String) -> Double? { UInt64(text, radix: 16).map(Double.init(bitPattern:)) }
        // @end
    }
}
