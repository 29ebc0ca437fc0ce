// @slot banner

#if compiler(>=6)
// A plain import is an error beside another file's `internal import`, and this one must be used.
public import Foundation
@usableFromInline typealias XyzWhipLock = Foundation.NSLock
#else
import Foundation
#endif
// @slot imports

/// The states of `XyzMachine`. A raw value is the state's name in the source.
public enum XyzState: Swift.String, Swift.Sendable {
    case invalid = ""
    // @slot states
}

// @slot events

public enum XyzError: Swift.Error, @unchecked Swift.Sendable {
    /// No transition took the event.
    case undefinedTransition(state: XyzState, event: XyzEvent)
    /// A `before` listener sent an event. The state did not change.
    case eventFromBeforeListener(state: XyzState)
    // @if impl
    /// The machine has no impl, or the impl is gone. Nothing changed.
    case missingImplementations
    // @end
}

/// What `delegate` takes.
public typealias XyzHost = AnyObject

@MainActor public protocol XyzDelegate: XyzHost {
    func willPerformTransition(stateMachine: XyzMachine, forEvent event: XyzEvent)
    func handleError(stateMachine: XyzMachine, error: any Swift.Error)
}

@MainActor public final class XyzStateChangeEvent {
    /// `.invalid` at the start.
    public let previousState: XyzState
    public let targetState: XyzState
    public private(set) var isCancelled = false

    fileprivate init(from previousState: XyzState, to targetState: XyzState) {
        self.previousState = previousState
        self.targetState = targetState
    }

    // Without one, Swift 6.2 may give a class an isolated deinit, which frees it twice inside a task-local.
    deinit {}

    /// In a `before` listener, stops the transition.
    public func cancel() { isCancelled = true }
}

@MainActor public struct XyzListenerRegistration: @unchecked Swift.Sendable {
    fileprivate let remove: () -> Swift.Void

    public func detach() { remove() }
}

@MainActor public final class XyzMachine: @unchecked Swift.Sendable {
    // @slot initial

    private let _engine = XyzWhipEngine()
    // @if impl
    private var _impl: XyzImpl { _engine.heldImpl }
    // @end
    // @slot fields

    public init() { _engine.machine = self }
    deinit {}

    // @if impl
    /// What guards and actions call. The reference is weak: keep the object alive.
    public weak var implementations: XyzImpl? {
        get { _engine.briefly { _engine.implementations } }
        set { _engine.briefly { _engine.implementations = newValue } }
    }

    /// An `XyzDelegate`, an `XyzImpl`, or an object that is both. The reference is weak.
    // @else
    /// An `XyzDelegate`. The reference is weak.
    // @end
    public weak var delegate: (any XyzHost)? {
        get { _engine.briefly { _engine.host } }
        set { _engine.briefly { _engine.host = newValue } }
    }

    /// `.invalid` until the machine has started.
    public var currentState: XyzState { _whipCurrentState() }

    /// Starts the machine. A second call does nothing.
    public func enterInitialState() { _engine.start(Self.initialState) }

    // @slot eventMethods
    /// Sends an event, and throws what an event method would tell the delegate.
    public func performTransition(forEvent event: XyzEvent) throws { try _engine.perform(event) }

    /// Sets the state and runs its Entry, without listeners.
    public func enterState(_ state: XyzState) throws { try _engine.step("enterState") { $0._whipEnterState(state) } }

    /// Runs the current Exit, without listeners, and leaves the machine invalid.
    public func exitState() throws { try _engine.step("exitState") { $0._whipExitState() } }

    @discardableResult
    public func beforeLeave(_ state: XyzState? = nil, _ callback: @escaping (XyzStateChangeEvent) -> Swift.Void) -> XyzListenerRegistration {
        _engine.listen(.change(.beforeLeave, state, callback))
    }

    @discardableResult
    public func beforeEnter(_ state: XyzState? = nil, _ callback: @escaping (XyzStateChangeEvent) -> Swift.Void) -> XyzListenerRegistration {
        _engine.listen(.change(.beforeEnter, state, callback))
    }

    @discardableResult
    public func afterLeave(_ state: XyzState? = nil, _ callback: @escaping (XyzStateChangeEvent) -> Swift.Void) -> XyzListenerRegistration {
        _engine.listen(.change(.afterLeave, state, callback))
    }

    @discardableResult
    public func afterEnter(_ state: XyzState? = nil, _ callback: @escaping (XyzStateChangeEvent) -> Swift.Void) -> XyzListenerRegistration {
        _engine.listen(.change(.afterEnter, state, callback))
    }

    /// The callback gets the state and the name of each event that nothing takes.
    @discardableResult
    public func onUnhandled(_ callback: @escaping (XyzState, Swift.String) -> Swift.Void) -> XyzListenerRegistration {
        _engine.listen(.unhandled(callback))
    }

    /// Where the machine is, as text that `restore` takes in any language. Empty before the start.
    public func snapshot() -> Swift.String { _whipSnapshot() }

    /// Goes to a snapshot without running actions or listeners. False for an unknown state, or during a transition.
    @discardableResult
    public func restore(_ text: Swift.String) -> Swift.Bool { _engine.unlessRunning { _whipRestore(text) } }

    // @slot methods
}

/// Runs one transition at a time, and holds the queue and the listeners.
@MainActor private final class XyzWhipEngine {
    enum WhipPhase { case beforeLeave, beforeEnter, afterLeave, afterEnter }

    enum WhipListener {
        case change(WhipPhase, XyzState?, (XyzStateChangeEvent) -> Swift.Void)
        case unhandled((XyzState, Swift.String) -> Swift.Void)
    }

    weak var machine: XyzMachine?
    weak var host: (any XyzHost)?
    // @if impl
    weak var implementations: XyzImpl?
    /// Keeps the impl alive until the transition under way has ended.
    var heldImpl: XyzImpl!
    // @end
    /// The event being dispatched.
    var event: XyzEvent { dispatched! }

    // @if locked
    /// Held for a whole transition.
    private let turn = Foundation.NSRecursiveLock()
    /// Held for a moment, around what other threads may read during a transition.
    let access = Foundation.NSLock()
    // @end
    private var listeners: [(id: Swift.Int, listener: WhipListener)] = []
    private var lastListenerID = 0
    private var queue: Swift.ArraySlice<() -> Swift.Void> = []
    private var dispatched: XyzEvent?
    private var change: XyzStateChangeEvent?
    private var running = false
    private var announcing = false
    private var misused = false

    deinit {}

    private var current: XyzState { machine?._whipCurrentState() ?? .invalid }

    func briefly<WhipResult>(_ body: () -> WhipResult) -> WhipResult {
        // @if locked
        access.lock()
        defer { access.unlock() }
        // @end
        return body()
    }

    private func exclusively<WhipResult>(_ body: () -> WhipResult) -> WhipResult {
        // @if locked
        turn.lock()
        defer { turn.unlock() }
        // @end
        return body()
    }

    // MARK: Calls from the host

    func start(_ initial: XyzState) {
        exclusively {
            guard current == .invalid, !running else { return }
            submit { [self] in
                let error = attempt { machine in
                    // @if startNeedsImpl
                    guard heldImpl != nil else { return .missingImplementations }
                    // @end
                    machine._whipStart(initial)
                    return nil
                }
                report(error, event: "enterInitialState")
            }
        }
    }

    func send(_ event: XyzEvent) {
        submit { [self] in report(process(event), event: event.description) }
    }

    func perform(_ event: XyzEvent) throws {
        try submit(named: event.description) { [self] in process(event) }
    }

    func step(_ name: Swift.String, _ body: @escaping (XyzMachine) -> Swift.Void) throws {
        try submit(named: name) { [self] in
            attempt { machine in
                // @if impl
                guard heldImpl != nil else { return .missingImplementations }
                // @end
                body(machine)
                return nil
            }
        }
    }

    func unlessRunning(_ body: () -> Swift.Bool) -> Swift.Bool { exclusively { !running && body() } }

    func listen(_ listener: WhipListener) -> XyzListenerRegistration {
        let id: Swift.Int = briefly {
            lastListenerID += 1
            listeners.append((lastListenerID, listener))
            return lastListenerID
        }
        return XyzListenerRegistration { [weak self] in self?.detach(id) }
    }

    // MARK: Calls from the transitions

    /// Says whether the transition goes on.
    func runBeforeListeners(_ target: XyzState) -> Swift.Bool {
        let change = XyzStateChangeEvent(from: current, to: target)
        self.change = change
        announcing = true
        notify(.beforeLeave)
        if !change.isCancelled { notify(.beforeEnter) }
        announcing = false
        return !change.isCancelled && !misused
    }

    func runAfterListeners() {
        notify(.afterLeave)
        notify(.afterEnter)
    }

    func sendNext(_ event: XyzEvent) {
        queue.insert({ [self] in report(process(event), event: event.description) }, at: queue.startIndex)
    }

    func joinKeys(_ states: [XyzState], _ separator: Swift.String) -> Swift.String {
        states.map { $0.rawValue }.joined(separator: separator)
    }

    /// Empty unless every key is a state's, letter for letter.
    func splitKeys(_ text: Swift.String, _ separator: Swift.String) -> [XyzState] {
        let states = text.components(separatedBy: separator).compactMap { XyzState(rawValue: $0) }.filter { $0 != .invalid }
        return joinKeys(states, separator).utf8.elementsEqual(text.utf8) ? states : []
    }

    // @if codePoints
    /// A string that compares by its code points, as in the other languages.
    struct WhipText: Swift.Comparable {
        let bytes: [Swift.UInt8]?

        static func < (left: WhipText, right: WhipText) -> Swift.Bool { (left.bytes ?? []).lexicographicallyPrecedes(right.bytes ?? []) }
    }

    func exact(_ text: Swift.String?) -> WhipText { WhipText(bytes: text.map { Swift.Array($0.utf8) }) }
    @_disfavoredOverload func exact<WhipResult>(_ value: WhipResult) -> WhipResult { value }

    // @end
    /// Lets an action drop a result, whether or not there is one.
    func run<WhipResult>(_: WhipResult) {}

    /// Keeps the compiler from warning that a constant guard makes code unreachable.
    func constant(_ value: Swift.Bool) -> Swift.Bool { value }

    // MARK: The queue

    private func submit(_ work: @escaping () -> Swift.Void) {
        exclusively {
            if announcing {
                misused = true
                return
            }
            queue.append(work)
            if running { return }
            running = true
            while let next = queue.popFirst() { next() }
            queue = []
            running = false
        }
    }

    /// Throws the work's error if it runs at once. If it has to wait, its caller is gone and the delegate is told.
    private func submit(named name: Swift.String, _ work: @escaping () -> XyzError?) throws {
        var thrown: XyzError?
        exclusively {
            let waits = running
            submit { [self] in
                if waits { report(work(), event: name) } else { thrown = work() }
            }
        }
        if let thrown { throw thrown }
    }

    private func attempt(_ body: (XyzMachine) -> XyzError?) -> XyzError? {
        guard let machine else { return nil }
        // @if impl
        heldImpl = briefly { implementations ?? host as? XyzImpl }
        defer { heldImpl = nil }
        // @end
        let error = body(machine)
        guard misused else { return error }
        misused = false
        queue = []
        return .eventFromBeforeListener(state: current)
    }

    private func process(_ event: XyzEvent) -> XyzError? {
        attempt { machine in
            // @if impl
            guard heldImpl != nil else { return .missingImplementations }
            // @end
            delegate?.willPerformTransition(stateMachine: machine, forEvent: event)
            dispatched = event
            defer { dispatched = nil }
            if machine._whipTakeEvent() { return nil }
            tellUnhandled(event.description)
            return .undefinedTransition(state: current, event: event)
        }
    }

    // MARK: Telling the host

    private var delegate: (any XyzDelegate)? { briefly { host } as? any XyzDelegate }

    private func report(_ error: XyzError?, event: Swift.String) {
        guard let error, let machine else { return }
        if let delegate { return delegate.handleError(stateMachine: machine, error: error) }
        if case .undefinedTransition = error { return }
        // @if impl
        if case .missingImplementations = error, tellUnhandled(event) { return }
        // @end
        Foundation.FileHandle.standardError.write(Foundation.Data("XyzMachine.\(event): \(error)\n".utf8))
    }

    private func detach(_ id: Swift.Int) {
        // The callback is released outside the lock, as what it holds may detach others as it goes.
        let removed = briefly { listeners.firstIndex { $0.id == id }.map { listeners.remove(at: $0) } }
        run(removed)
    }

    private func forEachListener(_ body: (WhipListener) -> Swift.Void) {
        for (id, listener) in briefly({ listeners }) where !misused {
            if briefly({ listeners.contains { $0.id == id } }) { body(listener) }
        }
    }

    private func notify(_ phase: WhipPhase) {
        guard let change else { return }
        let subject = phase == .beforeLeave || phase == .afterLeave ? change.previousState : change.targetState
        guard subject != .invalid else { return }
        forEachListener {
            if case .change(phase, let only, let callback) = $0, only ?? subject == subject { callback(change) }
        }
    }

    /// Says whether anyone listened.
    @discardableResult
    private func tellUnhandled(_ event: Swift.String) -> Swift.Bool {
        var heard = false
        forEachListener {
            guard case .unhandled(let callback) = $0 else { return }
            callback(current, event)
            heard = true
        }
        return heard
    }
}
// @if mixedNumbers

// A whole number compares with any other by value, as in the other languages.
private func == (left: some Swift.BinaryInteger, right: some Swift.BinaryFloatingPoint) -> Swift.Bool { Swift.Double(left) == Swift.Double(right) }
private func == (left: some Swift.BinaryFloatingPoint, right: some Swift.BinaryInteger) -> Swift.Bool { Swift.Double(left) == Swift.Double(right) }
private func != (left: some Swift.BinaryInteger, right: some Swift.BinaryFloatingPoint) -> Swift.Bool { Swift.Double(left) != Swift.Double(right) }
private func != (left: some Swift.BinaryFloatingPoint, right: some Swift.BinaryInteger) -> Swift.Bool { Swift.Double(left) != Swift.Double(right) }
private func < (left: some Swift.BinaryInteger, right: some Swift.BinaryFloatingPoint) -> Swift.Bool { Swift.Double(left) < Swift.Double(right) }
private func < (left: some Swift.BinaryFloatingPoint, right: some Swift.BinaryInteger) -> Swift.Bool { Swift.Double(left) < Swift.Double(right) }
private func <= (left: some Swift.BinaryInteger, right: some Swift.BinaryFloatingPoint) -> Swift.Bool { Swift.Double(left) <= Swift.Double(right) }
private func <= (left: some Swift.BinaryFloatingPoint, right: some Swift.BinaryInteger) -> Swift.Bool { Swift.Double(left) <= Swift.Double(right) }
private func > (left: some Swift.BinaryInteger, right: some Swift.BinaryFloatingPoint) -> Swift.Bool { Swift.Double(left) > Swift.Double(right) }
private func > (left: some Swift.BinaryFloatingPoint, right: some Swift.BinaryInteger) -> Swift.Bool { Swift.Double(left) > Swift.Double(right) }
private func >= (left: some Swift.BinaryInteger, right: some Swift.BinaryFloatingPoint) -> Swift.Bool { Swift.Double(left) >= Swift.Double(right) }
private func >= (left: some Swift.BinaryFloatingPoint, right: some Swift.BinaryInteger) -> Swift.Bool { Swift.Double(left) >= Swift.Double(right) }
// @end
