// @if shared
// @slot banner
@file:Suppress("ktlint", "detekt:all")

package whip.support

import kotlinx.coroutines.isActive
import kotlinx.coroutines.launch

/** [now] is in milliseconds since 1970, and [schedule] returns what cancels it. */
VISIBLE interface WhipClock {
    public fun now(): Long
    public fun schedule(milliseconds: Long, action: () -> Unit): () -> Unit
}
// @end

// @slot structs

/** What is the same for every chart: the queue, settling, timers, tasks and the text of a snapshot. */
@kotlin.OptIn(kotlin.concurrent.atomics.ExperimentalAtomicApi::class)
ACCESS abstract class WhipSupport<Host : Any, Status, Event>(
    val tree: WhipTree,
    initial: Status,
    var heldHost: Host?,
    val scope: kotlinx.coroutines.CoroutineScope,
    val clock: WhipClock?,
) {
    @kotlin.concurrent.Volatile var onUnhandled: ((Event) -> Unit)? = null
    @kotlin.concurrent.Volatile var onStep: ((List<String>) -> Unit)? = null
    @kotlin.concurrent.Volatile var onSnapshot: ((String) -> Unit)? = null
    @kotlin.concurrent.Volatile var onError: ((Throwable) -> Unit)? = null
    @kotlin.concurrent.Volatile var hasStopped = false
    var failure: Throwable? = null
    // @slot fields
    val told = kotlinx.coroutines.flow.MutableStateFlow(initial)
    /** Its value changes before its collectors are told, so that `onSnapshot` can come in between. */
    @Suppress("OPT_IN_TO_INHERITANCE")
    private val shown = object : kotlinx.coroutines.flow.StateFlow<Status> by told {
        @kotlin.concurrent.Volatile override var value = initial
    }
    val statuses: kotlinx.coroutines.flow.StateFlow<Status> get() = shown
    val queue = kotlinx.coroutines.channels.Channel<() -> Unit>(kotlinx.coroutines.channels.Channel.UNLIMITED)
    /** Counts the running job and those in the queue. */
    val waiting = kotlin.concurrent.atomics.AtomicInt(0)
    val scopeJob = scope.coroutineContext[kotlinx.coroutines.Job]
    // @if work
    var scopeWatch: kotlinx.coroutines.DisposableHandle? = null
    // @end
    val host: Host get() = checkNotNull(heldHost) { "The chart has stopped." }
    val isStopped get() = hasStopped || scopeJob?.isActive == false
    val wantsSteps get() = onStep != null
    val wantsSnapshots get() = onSnapshot != null

    abstract fun settledStatus(): Status

    // @slot methods

    /** Whoever finds the chart idle runs the queue until it is empty again, so no sender waits. */
    fun post(hasCaller: Boolean = false, job: () -> Unit) {
        val isFirst = waiting.compareAndSet(0, 1)
        if (!isFirst) {
            queue.trySend(job)
            if (waiting.fetchAndAdd(1) > 0) return
        }
        var thrown = runJob(if (isFirst) job else queue.tryReceive().getOrThrow(), null)
        while (waiting.addAndFetch(-1) > 0) thrown = runJob(queue.tryReceive().getOrThrow(), thrown)
        thrown?.let { if (hasCaller) throw it else report(it) }
    }

    /** Gives the first exception of this job and the earlier ones. */
    fun runJob(job: () -> Unit, earlier: Throwable?): Throwable? {
        failure = earlier
        attempt(job)
        // @if work
        watchScope()
        // @end
        return failure.also { failure = null }
    }

    fun postRestore(text: String): Boolean {
        var isRestored = false
        post(hasCaller = true) { isRestored = restore(text) }
        return isRestored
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
        else if (scopeWatch == null) scopeWatch = scopeJob?.invokeOnCompletion { stop() }
    }
    // @end

    fun attempt(body: () -> Unit) = try { body() } catch (error: Throwable) { keep(error) }
    fun keep(error: Throwable) { if (failure == null) failure = error else error.printStackTrace() }
    fun report(error: Throwable) = try { onError?.invoke(error) ?: error.printStackTrace() } catch (thrown: Throwable) { thrown.printStackTrace() }
    fun publish() { shown.value = settledStatus() }
    fun tellObservers() { told.value = shown.value }
    fun unhandled(event: Event) = attempt { onUnhandled?.invoke(event) }
    fun giveStep(parts: List<String>) = attempt { onStep?.invoke(parts) }
    fun giveSnapshot(text: String) = attempt { onSnapshot?.invoke(text) }
    // @if log tasks
    fun log(text: String) = kotlin.IllegalStateException(text).printStackTrace()
    // @end
    // @if isTrue

    /** A guard that throws is false. A dry run has no step to fail. */
    fun isTrue(isDryRun: Boolean, guard: () -> Boolean): Boolean = try {
        guard()
    } catch (error: Throwable) {
        if (!isDryRun) keep(error) else if (!isStopped) report(error)
        false
    }
    // @end
    // @if timers tracing

    @kotlin.OptIn(kotlin.time.ExperimentalTime::class)
    fun now(): Long = clock?.now() ?: kotlin.time.Clock.System.now().toEpochMilliseconds()
    // @end
    // @if timers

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

    fun hasWaitingJobs(): Boolean = waiting.load() > 1

    /** Gives what cancels the task, if the host is a fake. That reports each outcome by its name. */
    open fun handToFake(call: List<Any?>, report: (String, Any?) -> Unit): (() -> Unit)? = null

    @Suppress("UNCHECKED_CAST")
    fun <WhipResult> launch(task: WhipWork, forFake: List<Any?>, call: suspend () -> WhipResult, hear: (String, Any?) -> Unit = { _, _ -> }, done: (WhipResult) -> Unit) {
        task.begin = begin@{
            task.cancel = handToFake(forFake) { outcome, value ->
                post { if (outcome == "done") endWork(task) { done(value as WhipResult) } else if (outcome == "failed") failTask(task, value as Throwable) else hear(outcome, value) }
            }
            if (task.cancel != null) return@begin
            val job = scope.launch {
                val outcome = runCatching { call() }
                post { outcome.fold({ endWork(task) { done(it) } }, { failTask(task, it) }) }
            }
            // Something else may cancel it before it begins.
            job.invokeOnCompletion { cause -> if (cause != null) post { failTask(task, cause) } }
            task.cancel = { job.cancel() }
        }
    }
    // @end
    // @if streams

    /** The flow is always collected, even after a cancel, so that the host's clean-up runs. */
    @Suppress("UNCHECKED_CAST")
    fun <WhipResult> launchStream(task: WhipWork, forFake: List<Any?>, call: suspend () -> kotlinx.coroutines.flow.Flow<WhipResult>, opened: () -> Unit, item: (WhipResult) -> Unit, done: () -> Unit) {
        val listen: suspend () -> Unit = {
            val items = call()
            hear(task, opened)
            items.collect { hear(task) { item(it) }; kotlinx.coroutines.yield() }
        }
        launch(task, forFake, listen, { outcome, value -> hearWork(task) { if (outcome == "opened") opened() else item(value as WhipResult) } }) { done() }
    }

    /** Returns once the chart has settled, which another thread may be seeing to. A cancel does not cut it short. */
    suspend fun hear(task: WhipWork, reaction: () -> Unit): Unit = kotlin.coroutines.suspendCoroutine { waiter ->
        post { attempt { hearWork(task, reaction) }; waiter.resumeWith(kotlin.Result.success(Unit)) }
    }
    // @end

    companion object {
        fun checksum(text: String): Long = text.fold(0L) { sum, unit -> (sum * 131 + unit.code) % 1_000_000_007 }
        // @slot helpers
    }
}
