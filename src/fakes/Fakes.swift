// @slot head
// @slot imports

/// Previews, a host and a clock for tests of `Xyz`. Nothing in them waits, so no test needs to.
@MainActor public enum XyzFakes {
    // @slot makers
    /// Each preview's name and maker, for screenshot tests.
    public static var previews: [(name: String, make: @MainActor () -> Xyz)] {
        // @slot previews
    }

    /// Time passes only in `advance`.
    @MainActor public final class Clock: Xyz.Clock {
        private var time: Int64
        private var timers: [(number: Int, deadline: Int64, action: @MainActor () -> Void)] = []
        private var count = 0

        public init(now: Int64 = 0) { time = now }
        deinit {}

        public func now() -> Int64 { time }

        public func schedule(milliseconds: Int64, action: @escaping @MainActor () -> Void) -> @MainActor () -> Void {
            count += 1
            timers.append((count, time + milliseconds, action))
            return { [weak self, count] in self?.timers.removeAll { $0.number == count } }
        }

        /// Fires the timers that fall due, and those that they start, in order.
        public func advance(milliseconds: Int64) {
            let end = time + Swift.max(milliseconds, 0)
            while let next = timers.min(by: { $0.deadline < $1.deadline }), next.deadline <= end {
                timers.removeAll { $0.number == next.number }
                time = Swift.max(time, next.deadline)
                next.action()
            }
            time = end
        }
    }
    // @if runsTasks

    /// A test has ended a task that is not running, or made one fail without a reason.
    public struct WhipFailure: Swift.Error, CustomStringConvertible {
        public nonisolated var description: String { text }
        let text: String
    }

    /// The calls of one task or stream that are running. Each method returns once the chart has handled it.
    /// `call` counts from the oldest.
    @MainActor public class WhipRunning {
        private let name: String
        private var reports: [(number: Int, report: @MainActor (String, Any?) -> Void)] = []
        private var count = 0

        init(_ name: String) { self.name = name }
        deinit {}

        public var isRunning: Bool { !reports.isEmpty }

        /// With one of the task's reasons, or any other error.
        public func fail(_ error: (any Swift.Error)? = nil, call: Int = 0) throws {
            try report("failed", error ?? WhipFailure(text: "\(name) failed."), call)
        }

        func begin(_ report: @escaping @MainActor (String, Any?) -> Void) -> @MainActor () -> Void {
            count += 1
            reports.append((count, report))
            return { [weak self, count] in self?.reports.removeAll { $0.number == count } }
        }

        func report(_ outcome: String, _ value: Any?, _ call: Int) throws {
            guard reports.indices.contains(call) else { throw WhipFailure(text: "\(name) is not running.") }
            (outcome == "done" || outcome == "failed" ? reports.remove(at: call) : reports[call]).report(outcome, value)
        }
    }

    @MainActor public final class WhipTask<WhipResult>: WhipRunning {
        deinit {}
        public func succeed(_ result: WhipResult, call: Int = 0) throws { try report("done", result, call) }
        public func succeed(call: Int = 0) throws where WhipResult == Void { try report("done", (), call) }
    }

    @MainActor public final class WhipStream<WhipItem>: WhipRunning {
        deinit {}
        public func open(call: Int = 0) throws { try report("opened", nil, call) }
        public func give(_ item: WhipItem, call: Int = 0) throws { try report("item", item, call) }
        public func finish(call: Int = 0) throws { try report("done", (), call) }
    }
    // @end

    @MainActor public final class Host: HOST_PROTOCOLS {
        // @slot callType

        /// What each query answers. At first that is false, 0, nil or empty.
        @MainActor public final class ANSWERS_TYPE {
            // @slot answers
            deinit {}
        }
        // @if runsTasks

        @MainActor public final class TASKS_TYPE {
            // @slot tasks
            deinit {}
        }
        // @end

        /// The actions that were called and the tasks that began, in order.
        public var CALLS: [CALL_TYPE] = []
        public let ANSWERS = ANSWERS_TYPE()
        // @if runsTasks
        public let TASKS = TASKS_TYPE()
        // @end

        public init() {}
        deinit {}

        // @slot methods
        // @if runsTasks

        public func whipLaunch(_ call: [Any?], _ report: @escaping @MainActor (String, Any?) -> Void) -> @MainActor () -> Void {
            func argument<WhipValue>(_ index: Int) -> WhipValue { call[index] as! WhipValue }
            switch argument(0) as String {
            // @slot launches
            default: return {}
            }
        }
        // @end
    }
}
