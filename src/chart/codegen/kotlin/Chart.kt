// @slot banner
@file:Suppress("ktlint", "detekt:all", "DIVISION_BY_ZERO", "REDUNDANT_ELSE_IN_WHEN", "SENSELESS_COMPARISON", "UNNECESSARY_SAFE_CALL", "USELESS_ELVIS", "USELESS_IS_CHECK")

// @slot package
// @slot supportImports
// @if timers
import kotlinx.coroutines.isActive
// @end
// @if work
import kotlinx.coroutines.launch
// @end
// @slot imports

// @slot documentation
// Tasks and timers run in the scope, and cancelling it stops the chart. The host is held until stop().
ACCESS class Xyz(host: HOST_PARAMETER, scope: kotlinx.coroutines.CoroutineScope, INPUTS clock: CLOCK? = null) {
    // @if noHost
    public constructor(scope: kotlinx.coroutines.CoroutineScope, INPUTS clock: CLOCK? = null) : this(null, scope, INPUT_NAMES clock)

    // @end
    // @slot types

    // @if shared
    public interface Clock : WhipClock
    // @else
    /** [now] is in milliseconds since 1970, and [schedule] returns what cancels it. */
    public interface Clock {
        public fun now(): Long
        public fun schedule(milliseconds: Long, action: () -> Unit): () -> Unit
    }
    // @end

    /** A transition that was taken. */
    public data class STEP_TYPE(public val chart: String, public val from: String, public val trigger: String, public val to: String)
    /** The chart as it last settled. */
    public class Status internal constructor(private val whipMemory: WhipMemory) {
        // @slot status
        override fun equals(other: Any?): Boolean = other is Status && WhipEngine.sameStatus(whipMemory, other.whipMemory)
        override fun hashCode(): Int = whipMemory.root
    }

    private val engine = WhipEngine(host, scope, clock)
    public val status: kotlinx.coroutines.flow.StateFlow<Status> = engine.statuses
    public var onUnhandled: ((Event) -> Unit)? get() = engine.onUnhandled; set(value) { engine.onUnhandled = value }
    public var onSnapshot: ((String) -> Unit)? get() = engine.onSnapshot; set(value) { engine.onSnapshot = value }
    public var onError: ((Throwable) -> Unit)? get() = engine.onError; set(value) { engine.onError = value }
    public var ON_TRANSITION: ((STEP_TYPE) -> Unit)? = null
        set(value) { field = value; engine.onStep = value?.let { tell -> { tell(STEP_TYPE(it[0], it[1], it[2], it[3])) } } }
    // @slot inputs

    // @slot events
    public fun send(event: Event): Unit = engine.post(hasCaller = true) { engine.send(event) }
    public fun can(event: Event): Boolean = engine.can(event)
    public fun start(): Unit = engine.post(hasCaller = true) { engine.start() }
    public fun stop(): Unit = engine.stop()
    public fun snapshot(): String = engine.snapshot()
    /** Starts from a snapshot. If it does not fit, or the chart has started, nothing changes, and the problem says why. */
    public fun restore(snapshot: String): Boolean = engine.postRestore(snapshot)
    public val RESTORE_PROBLEM: String? get() = engine.problem
    // @if tracing
    /** The last inputs as one line without secrets, for `whip replay`. */
    public fun TRACE_METHOD(): String = engine.TRACE_TEXT()
    // @end

    // @if runsTasks
    /** For generated fakes, which take each task over at once. */
    public interface FAKE_TYPE { public fun whipLaunch(call: List<Any?>, report: (String, Any?) -> Unit): () -> Unit }
    // @end
    // @slot structs

    private class WhipEngine(given: Host?, scope: kotlinx.coroutines.CoroutineScope, clock: CLOCK?) :
        WhipSupport<Host, Status, Event>(WHIP_TREE, Status(WhipMemory()), given, scope, clock) {
        // @slot fields

        // @slot methods

        override fun settledStatus(): Status = Status(settled)
        // @if runsTasks
        override fun handToFake(call: List<Any?>, report: (String, Any?) -> Unit): (() -> Unit)? = (heldHost as? FAKE_TYPE)?.whipLaunch(call, report)
        // @end

        companion object {
            // @slot statics
            // @slot constants
        }
    }
}
