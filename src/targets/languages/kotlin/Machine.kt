// @slot banner
@file:Suppress("ktlint", "UNCHECKED_CAST", "SENSELESS_COMPARISON", "USELESS_CAST")

// @slot package
/** A state of [XyzMachine]. Ids count from 0 in order of first mention in the source. */
sealed class XyzState(val name: kotlin.String, val id: kotlin.Int, internal val key: kotlin.String) {
    override fun toString(): kotlin.String = name

    companion object {
        // @slot valueOf
    }
}

/** The state before the start, and of an unknown id. */
object XyzStateInvalid : XyzState("Invalid", -1, "")
// @slot states

class XyzStateChangeEvent internal constructor(
    /** [XyzStateInvalid] at the start. */
    val previousState: XyzState,
    val targetState: XyzState,
) {
    var isCancelled: kotlin.Boolean = false
        private set

    /** In a `before` listener, stops the transition. */
    fun cancel() {
        isCancelled = true
    }
}

fun interface XyzListenerRegistration {
    fun detach()
}

// @if impl
class XyzMachine(val delegate: XyzImpl) {
    private val _engine = XyzWhipEngine(::_dispatch, ::_entry, ::_exit) { state, event -> delegate.defaultTransition(state, event) }
// @else
class XyzMachine {
    private val _engine = XyzWhipEngine(::_dispatch, ::_entry, ::_exit) { _, _ -> }
// @end

    /** [XyzStateInvalid] until the machine has started. */
    val currentState: XyzState get() = _engine.state

    /** Starts the machine. A second call does nothing. */
    // @slot start

    // @slot eventMethods
    /** Sets the state and runs its Entry, without listeners. */
    fun enterState(state: XyzState) = _engine.enter(state)

    /** Runs the current Exit, without listeners, and leaves the machine invalid. */
    fun exitState() = _engine.leave()

    fun beforeLeave(state: XyzState? = null, callback: (XyzStateChangeEvent) -> kotlin.Unit) = _engine.listen(_engine.beforeLeave, state, callback)

    fun beforeEnter(state: XyzState? = null, callback: (XyzStateChangeEvent) -> kotlin.Unit) = _engine.listen(_engine.beforeEnter, state, callback)

    fun afterLeave(state: XyzState? = null, callback: (XyzStateChangeEvent) -> kotlin.Unit) = _engine.listen(_engine.afterLeave, state, callback)

    fun afterEnter(state: XyzState? = null, callback: (XyzStateChangeEvent) -> kotlin.Unit) = _engine.listen(_engine.afterEnter, state, callback)

    /** The callback gets the state and the name of each event that nothing takes. */
    fun onUnhandled(callback: (XyzState, kotlin.String) -> kotlin.Unit) = _engine.listen(_engine.unhandled, null) { callback(_engine.state, it) }

    /** Where the machine is, as text that [restore] takes in any language. Empty before the start. */
    fun snapshot(): kotlin.String = _engine.snapshot()

    /** Goes to a snapshot without running actions or listeners. False for an unknown state, or during a transition. */
    fun restore(text: kotlin.String): kotlin.Boolean = _engine.restore(text)

    // @slot transitions
}

// @if impl
/** Stands in where the impl has no method of this name. */
@kotlin.Suppress("EXTENSION_SHADOWED_BY_MEMBER", "UNUSED_PARAMETER", "unused")
private fun XyzImpl.defaultTransition(state: XyzState, event: kotlin.String) {}

// @end
/** Runs one transition at a time, and holds the state, the queue and the listeners. */
private class XyzWhipEngine(
    private val dispatch: () -> kotlin.Boolean,
    private val entry: () -> kotlin.Unit,
    private val exit: () -> kotlin.Unit,
    private val tellImpl: (XyzState, kotlin.String) -> kotlin.Unit,
) {
    class WhipListener<WhipValue>(val state: XyzState?, val callback: (WhipValue) -> kotlin.Unit)

    /** Never changed, so that other threads read the state and its stack as one. */
    private class WhipFrame(val state: XyzState, val pushed: WhipFrame?)

    val beforeLeave = java.util.concurrent.CopyOnWriteArrayList<WhipListener<XyzStateChangeEvent>>()
    val beforeEnter = java.util.concurrent.CopyOnWriteArrayList<WhipListener<XyzStateChangeEvent>>()
    val afterLeave = java.util.concurrent.CopyOnWriteArrayList<WhipListener<XyzStateChangeEvent>>()
    val afterEnter = java.util.concurrent.CopyOnWriteArrayList<WhipListener<XyzStateChangeEvent>>()
    val unhandled = java.util.concurrent.CopyOnWriteArrayList<WhipListener<kotlin.String>>()

    /** The event being dispatched, and its arguments. */
    var event = ""
    var args: kotlin.Array<out kotlin.Any?> = emptyArray()

    @kotlin.jvm.Volatile
    private var frame = WhipFrame(XyzStateInvalid, null)
    private val queue = java.util.ArrayDeque<() -> kotlin.Unit>()
    private var change = XyzStateChangeEvent(XyzStateInvalid, XyzStateInvalid)
    private var running = false
    private var announcing = false
    private var misused = false
    private var nothingToPop = false

    val state: XyzState get() = frame.state

    // Calls from the host

    @kotlin.jvm.Synchronized
    fun start(initial: XyzState) {
        if (state !== XyzStateInvalid || running) return
        submit {
            if (announce(initial)) {
                moveTo(initial)
                entry()
                confirm()
            }
        }
    }

    fun send(event: kotlin.String, vararg args: kotlin.Any?) = submit { process(event, args) }

    fun enter(target: XyzState) = submit {
        moveTo(target)
        entry()
    }

    fun leave() = submit {
        exit()
        moveTo(XyzStateInvalid)
    }

    fun <WhipValue> listen(
        listeners: kotlin.collections.MutableList<WhipListener<WhipValue>>,
        state: XyzState?,
        callback: (WhipValue) -> kotlin.Unit,
    ): XyzListenerRegistration {
        val listener = WhipListener(state, callback)
        listeners.add(listener)
        return XyzListenerRegistration { listeners.remove(listener) }
    }

    fun snapshot(): kotlin.String {
        val top = frame
        if (top.state === XyzStateInvalid) return ""
        return generateSequence(top) { it.pushed }.map { it.state.key }.toList().asReversed().joinToString("/")
    }

    @kotlin.jvm.Synchronized
    fun restore(text: kotlin.String): kotlin.Boolean {
        if (running) return false
        val states = generateSequence(0) { it + 1 }.map { XyzState.valueOf(it) }.takeWhile { it !== XyzStateInvalid }.associateBy { it.key }
        var restored: WhipFrame? = null
        for (key in text.split("/")) restored = WhipFrame(states[key] ?: return false, restored)
        frame = restored ?: return false
        return true
    }

    // Steps of a transition

    /** Runs the `before` listeners, and says whether the transition goes on. */
    fun announce(target: XyzState): kotlin.Boolean {
        change = XyzStateChangeEvent(state, target)
        announcing = true
        try {
            if (state !== XyzStateInvalid) tell(beforeLeave, state, change)
            if (!change.isCancelled) tell(beforeEnter, target, change)
        } finally {
            announcing = false
            misused = false
        }
        return !change.isCancelled
    }

    fun announceReturn(): kotlin.Boolean {
        val pushed = frame.pushed
        nothingToPop = pushed == null
        return pushed != null && announce(pushed.state)
    }

    fun moveTo(target: XyzState) {
        frame = WhipFrame(target, frame.pushed)
    }

    fun push(target: XyzState) {
        frame = WhipFrame(target, frame)
    }

    fun pop() {
        frame = frame.pushed ?: frame
    }

    fun confirm() {
        if (change.previousState !== XyzStateInvalid) tell(afterLeave, change.previousState, change)
        tell(afterEnter, change.targetState, change)
    }

    fun fireNext(event: kotlin.String, vararg args: kotlin.Any?) = queue.addFirst { process(event, args) }

    /** Numbers are equal by value, whatever their types, as in the other languages. */
    fun equal(left: kotlin.Any?, right: kotlin.Any?): kotlin.Boolean =
        if (left is kotlin.Number && right is kotlin.Number) left.toDouble() == right.toDouble() && left.toLong() == right.toLong() else left == right

    /** Lets an action be an expression whose value nothing uses. */
    fun ignore(@kotlin.Suppress("UNUSED_PARAMETER") value: kotlin.Any?) {}

    // The queue

    @kotlin.jvm.Synchronized
    private fun submit(work: () -> kotlin.Unit) {
        if (announcing) {
            misused = true
            return
        }
        queue.addLast(work)
        if (running) return
        running = true
        try {
            while (!queue.isEmpty()) queue.pollFirst()?.invoke()
        } finally {
            queue.clear()
            args = emptyArray()
            running = false
        }
    }

    private fun process(event: kotlin.String, args: kotlin.Array<out kotlin.Any?>) {
        this.event = event
        this.args = args
        nothingToPop = false
        if (dispatch() && !nothingToPop) return
        tell(unhandled, state, event)
        tellImpl(state, event)
    }

    private fun <WhipValue> tell(listeners: kotlin.collections.List<WhipListener<WhipValue>>, subject: XyzState, value: WhipValue) {
        for (listener in listeners) {
            if ((listener.state ?: subject) !== subject || listener !in listeners) continue
            try {
                listener.callback(value)
            } catch (thrown: kotlin.Exception) {
                thrown.printStackTrace()
            }
            if (misused) throw kotlin.IllegalStateException("A before listener of XyzMachine sent an event.")
        }
    }
}
