// @slot head

#if compiler(>=6) // A plain import is an error beside another file's `internal import`, and these must be used.
// @slot publicImports
#else
// @slot plainImports
#endif
// @slot imports

// @slot documentation
// @if combine
@MainActor
public final class Xyz: Combine.ObservableObject {
// @else
@MainActor @Observable
public final class Xyz {
// @end
    // @slot types

    // @if shared
    public typealias Clock = WhipClock
    // @else
    /// `now` is in milliseconds since 1970, and `schedule` returns what cancels it.
    @MainActor public protocol Clock {
        func now() -> Int64
        func schedule(milliseconds: Int64, action: @escaping @MainActor () -> Void) -> @MainActor () -> Void
    }
    // @end

    /// A transition that was taken.
    public struct STEP_TYPE: Hashable, Sendable, WhipValue { public let chart: String, from: String, trigger: String, to: String }
    /// The chart as it last settled.
    public struct Status: Equatable, Sendable, CustomReflectable, WhipValue {
        fileprivate let whipMemory: WhipMemory
        init(whip: WhipMemory) { whipMemory = whip }
        // @slot status
        public static func == (a: Self, b: Self) -> Bool { WhipEngine.sameStatus(a.whipMemory, b.whipMemory) }
    }

    PUBLISHED public private(set) var status = Status(whip: WhipMemory())
    /// The current status, and then each change until the chart ends.
    public var statuses: AsyncStream<Status> { engine.subscribe(hasFinished: status.finished) }
    public var onUnhandled: (@MainActor (Event) -> Void)? { get { engine.onUnhandled } set { engine.onUnhandled = newValue } }
    public var onSnapshot: (@MainActor (String) -> Void)? { get { engine.onSnapshot } set { engine.onSnapshot = newValue } }
    public var onError: (@MainActor (any Swift.Error) -> Void)? { get { engine.onError } set { engine.onError = newValue } }
    UNOBSERVED public var ON_TRANSITION: (@MainActor (STEP_TYPE) -> Void)? {
        didSet { engine.onStep = ON_TRANSITION.map { tell -> @MainActor ([String]) -> Void in { tell(STEP_TYPE(chart: $0[0], from: $0[1], trigger: $0[2], to: $0[3])) } } }
    }
    private let engine: WhipEngine

    /// The host is held strongly until `stop()`.
    public init(host: HOST_PARAMETER, INPUTS clock: (any Clock)? = nil) {
        engine = WhipEngine(WhipEngine.WHIP_TREE, Status(whip: WhipMemory()), host, clock)
        engine.chart = self
        // @slot inputs
    }
    deinit { _Concurrency.Task { @MainActor [engine] in engine.stop() } }

    // @slot events
    public func send(_ event: Event) { engine.postEvent(event) }
    public func can(_ event: Event) -> Bool { _ = status; return engine.can(event) } // Reading the status lets a view observe this.
    public func start() { engine.post(engine.start) }
    public func stop() { engine.stop() }
    public func snapshot() -> String { engine.snapshot() }
    /// Starts from a snapshot. If it does not fit, or the chart has started, nothing changes, and the problem says why.
    public func restore(_ snapshot: String) -> Bool { engine.postRestore(snapshot) }
    public var RESTORE_PROBLEM: String? { engine.problem }
    // @if tracing
    /// The last inputs as one line without secrets, for `whip replay`.
    public func TRACE_METHOD() -> String { engine.TRACE_TEXT() }
    // @end

    // @if runsTasks
    /// For generated fakes, which take each task over at once.
    @MainActor public protocol FAKE_TYPE { func whipLaunch(_ call: [Any?], _ report: @escaping @MainActor (String, Any?) -> Void) -> @MainActor () -> Void }
    // @end
    // @slot structs

    @MainActor private final class WhipEngine: WhipSupport<any Host, Status, Event> {
        weak var chart: Xyz?
        // @slot fields

        // @slot methods

        // @slot statics
        // @slot constants
        override var isReleased: Bool { chart == nil }
        // @if runsTasks
        override func handToFake(_ call: [Any?], _ report: @escaping @MainActor (String, Any?) -> Void) -> (@MainActor () -> Void)? { (heldHost as? any FAKE_TYPE)?.whipLaunch(call, report) }
        // @end
        override func publish() { status = Status(whip: settled); chart?.status = status }
        deinit {}
    }
}
