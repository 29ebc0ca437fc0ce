// @if shared
// @slot banner
// swift-format-ignore-file
// swiftformat:disable all
// swiftlint:disable all

#if compiler(>=6)
// A plain import is an error beside another file's `internal import`, and this one must be used.
public import Foundation
@usableFromInline typealias WhipDate = Foundation.Date
#else
import Foundation
#endif

/// `now` is in milliseconds since 1970, and `schedule` returns what cancels it.
@MainActor VISIBLE protocol WhipClock {
    func now() -> Int64
    func schedule(milliseconds: Int64, action: @escaping @MainActor () -> Void) -> @MainActor () -> Void
}
// @end

// Where a module's default isolation is the main actor, a type that conforms to this is still usable anywhere.
#if compiler(>=6.1)
ACCESS nonisolated protocol WhipValue: Sendable {}
#else
ACCESS protocol WhipValue: Sendable {}
#endif

// @if secretEvents
/// Prints as the parameters of an event do.
ACCESS struct WhipFields: CustomReflectable, @unchecked Sendable, WhipValue {
    let all: KeyValuePairs<String, Any>
    var customMirror: Mirror { Mirror(self, children: all, displayStyle: .tuple) }
}

// @end
// @slot structs
// @if timers tracing

private struct WhipSystemClock: WhipClock {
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

/// What is the same for every chart: the queue, settling, timers, tasks and the text of a snapshot.
@MainActor ACCESS class WhipSupport<Host, Status: Sendable, Event> {
    let tree: WhipTree
    var status: Status
    var heldHost: Host?
    // @if timers tracing
    let clock: any WhipClock
    // @end
    var onUnhandled: (@MainActor (Event) -> Void)?
    var onStep: (@MainActor ([String]) -> Void)?
    var onSnapshot: (@MainActor (String) -> Void)?
    var onError: (@MainActor (any Swift.Error) -> Void)?
    var listeners: [AsyncStream<Status>.Continuation] = []
    var queue: ArraySlice<@MainActor () -> Void> = [], isRunning = false, hasStopped = false
    // @slot fields
    var host: Host { heldHost! }
    /// Once the app has let go of its chart, the chart calls nothing more.
    var isReleased: Bool { false }
    var isStopped: Bool { hasStopped || isReleased }
    var wantsSteps: Bool { onStep != nil }
    var wantsSnapshots: Bool { onSnapshot != nil && !isReleased }

    init(_ tree: WhipTree, _ status: Status, _ host: Host?, _ clock: (any WhipClock)?) {
        (self.tree, self.status, heldHost) = (tree, status, host)
        // @if timers tracing
        self.clock = clock ?? WhipSystemClock()
        // @end
    }

    // Without one, Swift 6.2 may give the class an isolated deinit, which frees it twice inside a task-local.
    deinit {}

    /// Makes the settled memory the status that the app reads.
    func publish() {}

    // @slot methods

    /// A job that is posted while another runs waits for it.
    func post(_ job: @escaping @MainActor () -> Void) {
        if isRunning { return queue.append(job) }
        isRunning = true
        job()
        drain()
    }

    /// As `post`, but most events need no closure.
    func postEvent(_ event: Event) {
        if isRunning { return queue.append { self.send(event) } }
        isRunning = true
        send(event)
        drain()
    }

    func postRestore(_ text: String) -> Bool {
        var isRestored = false
        post { isRestored = self.restore(text) }
        return isRestored
    }

    func drain() {
        if !queue.isEmpty {
            while let next = queue.popFirst() { next() }
            queue = []
        }
        isRunning = false
    }

    func stop() {
        hasStopped = true
        // @if cancelAll
        post(cancelAll)
        // @end
        post { [self] in heldHost = nil; for listener in listeners { listener.finish() } }
    }

    func subscribe(hasFinished: Bool) -> AsyncStream<Status> {
        let (stream, listener) = AsyncStream.makeStream(of: Status.self)
        listener.yield(status)
        if hasFinished || isStopped { listener.finish() } else { listeners.append(listener) }
        return stream
    }

    func tellObservers() {
        if listeners.isEmpty { return }
        listeners.removeAll { if case .terminated = $0.yield(status) { true } else { false } }
        // @if finishing
        if isFinished() { for listener in listeners { listener.finish() } }
        // @end
    }

    func unhandled(_ event: Event) { if !isReleased { onUnhandled?(event) } }
    func giveStep(_ parts: [String]) { if !isReleased { onStep?(parts) } }
    func giveSnapshot(_ text: String) { onSnapshot?(text) }
    // @if timers tracing
    func now() -> Int64 { clock.now() }
    func schedule(_ delay: Int64, _ action: @escaping @MainActor () -> Void) -> @MainActor () -> Void { clock.schedule(milliseconds: delay, action: action) }
    // @end
    // @if tasks
    func hasWaitingJobs() -> Bool { !queue.isEmpty }

    /// Gives what cancels the task, if the host is a fake. That reports each outcome by its name.
    func handToFake(_ call: [Any?], _ report: @escaping @MainActor (String, Any?) -> Void) -> (@MainActor () -> Void)? { nil }

    func launch<WhipResult>(
        _ work: WhipWork, _ forFake: [Any?], _ call: @escaping @MainActor () async throws -> WhipResult,
        _ done: @escaping @MainActor (WhipResult) -> Void, hear: (@MainActor (String, Any?) -> Void)? = nil
    ) {
        work.begin = {
            work.cancel = self.handToFake(forFake) { outcome, value in
                self.post {
                    if outcome == "done" { return self.endWork(work) { done(value as! WhipResult) } }
                    if outcome == "failed", let error = value as? any Swift.Error { self.failTask(work, error) } else { hear?(outcome, value) }
                }
            }
            if work.cancel != nil { return }
            let task = _Concurrency.Task {
                if work.isOver || self.isStopped { return }
                do {
                    let result = try await call()
                    self.post { self.endWork(work) { done(result) } }
                } catch {
                    self.post { self.failTask(work, error) }
                }
            }
            work.cancel = { task.cancel() }
        }
    }

    func report(_ error: any Swift.Error) {
        if let onError { onError(error) } else { log("A task of \(tree.chart) failed: \(error)") }
    }
    // @end
    // @if streams

    /// The first item is always asked for, even after a cancel, so that the host's clean-up runs.
    func launchStream<WhipResult: Sendable>(
        _ work: WhipWork, _ forFake: [Any?], _ call: @escaping @MainActor () async throws -> _Concurrency.AsyncThrowingStream<WhipResult, any Swift.Error>,
        _ opened: @escaping @MainActor () -> Void, _ item: @escaping @MainActor (WhipResult) -> Void, _ done: @escaping @MainActor () -> Void
    ) {
        launch(work, forFake, {
            let items = try await call()
            self.post { self.hearWork(work, opened) }
            for try await next in items {
                self.post { self.hearWork(work) { item(next) } }
                await _Concurrency.Task.yield()
                if work.isOver || self.isStopped { break }
            }
            // A stream that is cancelled ends as if it were done.
            try _Concurrency.Task.checkCancellation()
        }, { done() }, hear: { outcome, value in self.hearWork(work) { if outcome == "opened" { opened() } else { item(value as! WhipResult) } } })
    }
    // @end
    // @if log tasks

    func log(_ text: String) { Foundation.FileHandle.standardError.write(Foundation.Data("\(text)\n".utf8)) }
    // @end

    nonisolated static func checksum(_ text: String) -> Int64 { text.utf16.reduce(0) { (sum: Int64, unit: UInt16) in (sum * 131 + Int64(unit)) % 1_000_000_007 } }
    static func split(_ text: String, _ mark: Swift.Character) -> [String] { text.split(separator: mark, omittingEmptySubsequences: false).map(String.init) }
    // @slot helpers
}
