// @slot banner
@file:Suppress("ktlint", "detekt:all", "UNCHECKED_CAST")

// @slot package
// @slot imports

/** Previews, a host and a clock for tests of [Xyz]. Nothing in them waits, so no test needs to. */
ACCESS object XyzFakes {
    // @slot makers
    /** Each preview's name and maker, for screenshot tests. */
    public val previews: List<kotlin.Pair<String, (kotlinx.coroutines.CoroutineScope) -> Xyz>> = listOf(
        // @slot previews
    )

    /** Time passes only in [advance]. */
    public class Clock(private var time: Long = 0) : Xyz.Clock {
        private class Timer(val deadline: Long, val action: () -> Unit)
        private val timers = mutableListOf<Timer>()

        override fun now(): Long = time

        override fun schedule(milliseconds: Long, action: () -> Unit): () -> Unit {
            val timer = Timer(time + milliseconds, action)
            timers.add(timer)
            return { timers.remove(timer) }
        }

        /** Fires the timers that fall due, and those that they start, in order. */
        public fun advance(milliseconds: Long) {
            val end = time + maxOf(milliseconds, 0)
            while (true) {
                val next = timers.filter { it.deadline <= end }.minByOrNull { it.deadline } ?: break
                timers.remove(next)
                time = maxOf(time, next.deadline)
                next.action()
            }
            time = end
        }
    }
    // @if runsTasks

    /** The calls of one task or stream that are running. Each method returns once the chart has handled it. `call` counts from the oldest. */
    public open class WhipRunning internal constructor(private val name: String) {
        private val reports = mutableListOf<(String, Any?) -> Unit>()

        public val isRunning: Boolean get() = reports.isNotEmpty()

        /** With the exception of one of the task's reasons, or any other. */
        public fun fail(error: Throwable = kotlin.IllegalStateException("$name failed."), call: Int = 0): Unit = report("failed", error, call)

        internal fun begin(report: (String, Any?) -> Unit): () -> Unit {
            reports.add(report)
            return { reports.remove(report) }
        }

        internal fun report(outcome: String, value: Any?, call: Int) {
            check(call in reports.indices) { "$name is not running." }
            (if (outcome == "done" || outcome == "failed") reports.removeAt(call) else reports[call])(outcome, value)
        }
    }

    public class WhipTask<WhipResult> internal constructor(name: String) : WhipRunning(name) {
        public fun succeed(result: WhipResult, call: Int = 0): Unit = report("done", result, call)
    }

    public class WhipPlainTask internal constructor(name: String) : WhipRunning(name) {
        public fun succeed(call: Int = 0): Unit = report("done", Unit, call)
    }

    public class WhipStream<WhipItem> internal constructor(name: String) : WhipRunning(name) {
        public fun open(call: Int = 0): Unit = report("opened", null, call)
        public fun give(item: WhipItem, call: Int = 0): Unit = report("item", item, call)
        public fun finish(call: Int = 0): Unit = report("done", Unit, call)
    }
    // @end

    public class Host : HOST_INTERFACES {
        /** To compare one with, use the function of its name below. */
        public data class CALL_TYPE(public val name: String, public val arguments: List<Any?>) {
            public companion object {
                // @slot calls
            }
        }

        /** What each query answers. At first that is false, 0, null or empty. */
        public class ANSWERS_TYPE {
            // @slot answers
        }
        // @if runsTasks

        public class TASKS_TYPE {
            // @slot tasks
        }
        // @end

        /** The actions that were called and the tasks that began, in order. */
        public val CALLS: MutableList<CALL_TYPE> = mutableListOf()
        public val ANSWERS: ANSWERS_TYPE = ANSWERS_TYPE()
        // @if runsTasks
        public val TASKS: TASKS_TYPE = TASKS_TYPE()
        // @end

        // @slot methods
        // @if runsTasks

        override fun whipLaunch(call: List<Any?>, report: (String, Any?) -> Unit): () -> Unit {
            this.CALLS.add(CALL_TYPE(call[0] as String, call.drop(1)))
            return when (call[0]) {
                // @slot launches
                else -> ({})
            }
        }
        // @end
    }
}
