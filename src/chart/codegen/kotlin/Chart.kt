// @slot banner
@file:Suppress("ktlint", "detekt:all", "DIVISION_BY_ZERO", "SENSELESS_COMPARISON", "USELESS_ELVIS", "USELESS_IS_CHECK")

// @slot package
import kotlinx.coroutines.flow.updateAndGet
import kotlinx.coroutines.isActive
// @if work
import kotlinx.coroutines.launch
// @end
// @slot imports

/** Tasks and timers run in the scope, and cancelling it stops the chart. The host is held until [stop]. */
ACCESS class Xyz(host: HOST_PARAMETER, scope: kotlinx.coroutines.CoroutineScope, clock: Clock? = null) {
    // @if noHost
    public constructor(scope: kotlinx.coroutines.CoroutineScope, clock: Clock? = null) : this(null, scope, clock)

    // @end
    // @slot types

    /** [now] is in milliseconds since 1970, and [schedule] returns what cancels it. */
    public interface Clock {
        public fun now(): Long
        public fun schedule(milliseconds: Long, action: () -> Unit): () -> Unit
    }

    /** The chart as it last settled. */
    public class Status internal constructor(private val whipMemory: WhipMemory) {
        // @slot status
        override fun equals(other: Any?): Boolean = other is Status && WhipEngine.sameStatus(whipMemory, other.whipMemory)
        override fun hashCode(): Int = whipMemory.active.hashCode()
    }

    @kotlin.concurrent.Volatile public var onUnhandled: ((Event) -> Unit)? = null
    @kotlin.concurrent.Volatile public var onSnapshot: ((String) -> Unit)? = null
    @kotlin.concurrent.Volatile public var onError: ((Throwable) -> Unit)? = null
    private val engine = WhipEngine(this, host, scope, clock)
    public val status: kotlinx.coroutines.flow.StateFlow<Status> = engine.statuses

    // @slot events
    public fun send(event: Event): Unit = engine.post(hasCaller = true) { engine.send(event) }
    public fun can(event: Event): Boolean = engine.can(event, engine.settled)
    public fun start(): Unit = engine.post(hasCaller = true) { engine.start() }
    public fun stop(): Unit = engine.stop()
    public fun snapshot(): String = engine.snapshot(engine.settled)

    /** Starts from a snapshot. If it does not fit, or the chart has started, nothing changes. */
    public fun restore(snapshot: String): Boolean {
        var isRestored = false
        engine.post(hasCaller = true) { isRestored = engine.restore(snapshot) }
        return isRestored
    }

    // @slot structs

    private class WhipEngine(val chart: Xyz, var heldHost: Host?, val scope: kotlinx.coroutines.CoroutineScope, val clock: Clock?) {
        // @slot fields
        @kotlin.concurrent.Volatile var hasStopped = false
        var failure: Throwable? = null
        val told = kotlinx.coroutines.flow.MutableStateFlow(Status(settled))
        /** Its value changes before its collectors are told, so that `onSnapshot` can come in between. */
        @Suppress("OPT_IN_TO_INHERITANCE")
        private val shown = object : kotlinx.coroutines.flow.StateFlow<Status> by told {
            @kotlin.concurrent.Volatile override var value = told.value
        }
        val statuses: kotlinx.coroutines.flow.StateFlow<Status> get() = shown
        val queue = kotlinx.coroutines.channels.Channel<() -> Unit>(kotlinx.coroutines.channels.Channel.UNLIMITED)
        val waiting = kotlinx.coroutines.flow.MutableStateFlow(0)
        // @if work
        var scopeWatch: kotlinx.coroutines.DisposableHandle? = null
        // @end
        // @if host
        val host get() = checkNotNull(heldHost) { "The chart has stopped." }
        // @end
        val isStopped get() = hasStopped || !scope.isActive
        val wantsSnapshots get() = chart.onSnapshot != null

        // @slot methods

        /** Whoever finds the queue empty runs it until it is empty again, so no sender waits. */
        fun post(hasCaller: Boolean = false, job: () -> Unit) {
            queue.trySend(job)
            if (waiting.updateAndGet { it + 1 } > 1) return
            var first: Throwable? = null
            do {
                failure = first
                attempt(queue.tryReceive().getOrThrow())
                // @if work
                watchScope()
                // @end
                first = failure.also { failure = null }
            } while (waiting.updateAndGet { it - 1 } > 0)
            first?.let { if (hasCaller) throw it else report(it) }
        }

        fun stop() {
            hasStopped = true
            // @if cancelAll
            post(job = ::cancelAll)
            // @end
            post { heldHost = null }
        }
        // @if work

        /** The watch makes the scope hold the chart, so it lasts only while there is a timer or a task to cancel. */
        fun watchScope() {
            if (work.all { it.isOver }) scopeWatch = scopeWatch?.run { dispose(); null }
            else if (scopeWatch == null) scopeWatch = scope.coroutineContext[kotlinx.coroutines.Job]?.invokeOnCompletion { stop() }
        }
        // @end

        fun attempt(body: () -> Unit) = try { body() } catch (error: Throwable) { keep(error) }
        fun keep(error: Throwable) { if (failure == null) failure = error else error.printStackTrace() }
        fun report(error: Throwable) = try { chart.onError?.invoke(error) ?: error.printStackTrace() } catch (thrown: Throwable) { thrown.printStackTrace() }
        fun publish(view: WhipMemory) { shown.value = Status(view) }
        fun tellObservers() { told.value = shown.value }
        fun unhandled(event: Event) = attempt { chart.onUnhandled?.invoke(event) }
        fun giveSnapshot(text: String) = attempt { chart.onSnapshot?.invoke(text) }
        // @if log
        fun log(text: String) = kotlin.IllegalStateException(text).printStackTrace()
        // @end
        // @if holds

        /** Only `can` reads another memory, and it has no step to fail. */
        fun holds(view: WhipMemory, guard: () -> Boolean): Boolean = try {
            guard()
        } catch (error: Throwable) {
            if (view === memory) keep(error) else if (!isStopped) report(error)
            false
        }
        // @end
        // @if timers

        @kotlin.OptIn(kotlin.time.ExperimentalTime::class)
        fun now(): Long = clock?.now() ?: kotlin.time.Clock.System.now().toEpochMilliseconds()

        fun schedule(milliseconds: Long, action: () -> Unit): () -> Unit {
            if (clock != null) return clock.schedule(milliseconds, action)
            val deadline = now() + milliseconds
            val job = scope.launch {
                val timer = launch { kotlinx.coroutines.delay(milliseconds) }
                val watch = if (milliseconds > 1000) launch { awaitTime(deadline); timer.cancel() } else null
                timer.join()
                watch?.cancel()
                if (isActive) action()
            }
            return { job.cancel() }
        }

        /**
         * `delay` does not count the time that a phone sleeps, so this looks at the wall clock twice a second.
         * It gives up once `delay` is an hour ahead of that clock, as it can be under a test's virtual time.
         */
        suspend fun awaitTime(deadline: Long) {
            var expected = now()
            do {
                kotlinx.coroutines.delay(500)
                expected += 500
                if (expected - now() > 3_600_000) kotlinx.coroutines.awaitCancellation()
            } while (now() < deadline)
        }
        // @end
        // @if tasks

        fun hasWaitingJobs(): Boolean = waiting.value > 1

        fun <WhipResult> launch(task: WhipWork, call: suspend () -> WhipResult, done: (WhipResult) -> WhipTransition?): () -> Unit {
            val job = scope.launch {
                val outcome = runCatching { call() }
                post { outcome.fold({ endWork(task) { done(it) } }, { failTask(task, it) }) }
            }
            // Something else may cancel it before it begins.
            job.invokeOnCompletion { cause -> if (cause != null) post { failTask(task, cause) } }
            return { job.cancel() }
        }
        // @end

        companion object {
            // @slot constants
            // @slot statics
            fun checksum(text: String): Long = text.fold(0L) { sum, unit -> (sum * 131 + unit.code) % 1_000_000_007 }
            // @if clamp
            fun clamp(value: Long): Int = value.coerceIn(Int.MIN_VALUE.toLong(), Int.MAX_VALUE.toLong()).toInt()
            // @end
            // @if add
            fun add(a: Int, b: Int): Int = clamp(a.toLong() + b)
            // @end
            // @if subtract
            fun subtract(a: Int, b: Int): Int = clamp(a.toLong() - b)
            // @end
            // @if multiply
            fun multiply(a: Int, b: Int): Int = clamp(a.toLong() * b)
            // @end
            // @if divide
            fun divide(a: Int, b: Int): Int = if (b == 0) 0 else clamp(a.toLong() / b)
            // @end
            // @if remainder
            fun remainder(a: Int, b: Int): Int = if (b == 0) 0 else clamp(a.toLong() % b)
            // @end
            // @if escape

            fun escape(text: String): String = text.asIterable().joinToString("") { unit ->
                if (unit.code < 128 && unit.isLetterOrDigit()) "$unit" else "%" + unit.code.toString(16).padStart(4, '0')
            }

            fun unescape(text: String): String? = text.split("%").mapIndexed { index, part ->
                if (index == 0) return@mapIndexed part
                val unit = part.take(4).toUShortOrNull(16)?.takeIf { part.length >= 4 } ?: return null
                unit.toInt().toChar() + part.drop(4)
            }.joinToString("")
            // @end
            // @if toBits

            fun toBits(value: Double): String = value.toBits().toULong().toString(16)
            fun fromBits(text: String): Double? = text.toULongOrNull(16)?.let { Double.fromBits(it.toLong()) }
            // @end
        }
    }
}
