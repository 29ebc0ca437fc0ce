// @slot banner
@file:Suppress("ktlint", "detekt:all", "UNCHECKED_CAST", "SENSELESS_COMPARISON", "USELESS_CAST")

// @slot package
// @slot imports
/** A state of [XyzMachine]. Ids count from 0 in order of first mention in the source. */
public sealed class XyzState(public val name: kotlin.String, public val id: kotlin.Int, internal val key: kotlin.String) {
    override fun toString(): kotlin.String = name

    public companion object {
        // @slot valueOf
    }
}

/** The state before the start, and of an unknown id. */
public object XyzStateInvalid : XyzState("Invalid", -1, "")
// @slot states

public class XyzStateChangeEvent internal constructor(
    /** [XyzStateInvalid] at the start. */
    public val previousState: XyzState,
    public val targetState: XyzState,
) {
    public var isCancelled: kotlin.Boolean = false
        private set

    /** In a `before` listener, stops the transition. */
    public fun cancel() {
        isCancelled = true
    }
}

public fun interface XyzListenerRegistration {
    public fun detach()
}

// @if impl
public class XyzMachine(public val delegate: XyzImpl) {
    private val _engine = XyzWhipEngine(::_whipCurrentState, ::_whipTakeEvent, delegate)
// @else
public class XyzMachine {
    private val _engine = XyzWhipEngine(::_whipCurrentState, ::_whipTakeEvent)
// @end
    // @slot fields

    /** [XyzStateInvalid] until the machine has started. */
    public val currentState: XyzState get() = _whipCurrentState()

    /** Starts the machine. A second call does nothing. */
    // @slot start

    // @slot eventMethods
    /** Sets the state and runs its Entry, without listeners. */
    public fun enterState(state: XyzState): kotlin.Unit = _engine.submit { _whipEnterState(state) }

    /** Runs the current Exit, without listeners, and leaves the machine invalid. */
    public fun exitState(): kotlin.Unit = _engine.submit { _whipExitState() }

    public fun beforeLeave(state: XyzState? = null, callback: (XyzStateChangeEvent) -> kotlin.Unit): XyzListenerRegistration = _engine.listen(_engine.beforeLeave, state, callback)

    public fun beforeEnter(state: XyzState? = null, callback: (XyzStateChangeEvent) -> kotlin.Unit): XyzListenerRegistration = _engine.listen(_engine.beforeEnter, state, callback)

    public fun afterLeave(state: XyzState? = null, callback: (XyzStateChangeEvent) -> kotlin.Unit): XyzListenerRegistration = _engine.listen(_engine.afterLeave, state, callback)

    public fun afterEnter(state: XyzState? = null, callback: (XyzStateChangeEvent) -> kotlin.Unit): XyzListenerRegistration = _engine.listen(_engine.afterEnter, state, callback)

    /** The callback gets the state and the name of each event that nothing takes. */
    public fun onUnhandled(callback: (XyzState, kotlin.String) -> kotlin.Unit): XyzListenerRegistration = _engine.listen(_engine.unhandled, null) { callback(currentState, it) }

    /** Where the machine is, as text that [restore] takes in any language. Empty before the start. */
    public fun snapshot(): kotlin.String = _whipSnapshot()

    /** Goes to a snapshot without running actions or listeners. False for an unknown state, or during a transition. */
    public fun restore(text: kotlin.String): kotlin.Boolean = _engine.unlessRunning { _whipRestore(text) }

    // @slot methods
}

/** Runs one transition at a time, and holds the queue and the listeners. */
private class XyzWhipEngine(
    private val currentState: () -> XyzState,
    private val dispatch: () -> kotlin.Boolean,
    // @if impl
    private val delegate: XyzImpl,
    // @end
) {
    class WhipListener<WhipValue>(val state: XyzState?, val callback: (WhipValue) -> kotlin.Unit)

    /** Held for a moment, around what other threads may read during a transition. */
    val access = kotlin.Any()
    val beforeLeave = java.util.concurrent.CopyOnWriteArrayList<WhipListener<XyzStateChangeEvent>>()
    val beforeEnter = java.util.concurrent.CopyOnWriteArrayList<WhipListener<XyzStateChangeEvent>>()
    val afterLeave = java.util.concurrent.CopyOnWriteArrayList<WhipListener<XyzStateChangeEvent>>()
    val afterEnter = java.util.concurrent.CopyOnWriteArrayList<WhipListener<XyzStateChangeEvent>>()
    val unhandled = java.util.concurrent.CopyOnWriteArrayList<WhipListener<kotlin.String>>()

    /** The event being dispatched, and its arguments. */
    var event = ""
    var args: kotlin.Array<out kotlin.Any?> = emptyArray()

    private val queue = java.util.ArrayDeque<() -> kotlin.Unit>()
    private var change = XyzStateChangeEvent(XyzStateInvalid, XyzStateInvalid)
    private var running = false
    private var announcing = false
    private var misused = false

    private val state: XyzState get() = currentState()

    // Calls from the host

    @kotlin.jvm.Synchronized
    fun start(work: () -> kotlin.Unit) {
        if (state === XyzStateInvalid && !running) submit(work)
    }

    fun send(event: kotlin.String, vararg args: kotlin.Any?) = submit { process(event, args) }

    @kotlin.jvm.Synchronized
    fun unlessRunning(work: () -> kotlin.Boolean): kotlin.Boolean = !running && work()

    fun <WhipValue> listen(
        listeners: kotlin.collections.MutableList<WhipListener<WhipValue>>,
        state: XyzState?,
        callback: (WhipValue) -> kotlin.Unit,
    ): XyzListenerRegistration {
        val listener = WhipListener(state, callback)
        listeners.add(listener)
        return XyzListenerRegistration { listeners.remove(listener) }
    }

    // Calls from the transitions

    /** Says whether the transition goes on. */
    fun runBeforeListeners(target: XyzState): kotlin.Boolean {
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

    fun runAfterListeners() {
        if (change.previousState !== XyzStateInvalid) tell(afterLeave, change.previousState, change)
        tell(afterEnter, change.targetState, change)
    }

    fun sendNext(event: kotlin.String, vararg args: kotlin.Any?) = queue.addFirst { process(event, args) }

    fun joinKeys(states: kotlin.collections.List<XyzState>, separator: kotlin.String) = states.joinToString(separator) { it.key }

    /** Empty unless every key is a state's. */
    fun splitKeys(text: kotlin.String, separator: kotlin.String): kotlin.collections.MutableList<XyzState> {
        val states = generateSequence(0) { it + 1 }.map { XyzState.valueOf(it) }.takeWhile { it !== XyzStateInvalid }.associateBy { it.key }
        return text.split(separator).map { states[it] ?: return kotlin.collections.mutableListOf() }.toMutableList()
    }

    // @if equal
    /** Numbers are equal by value, whatever their types, as in the other languages. */
    fun equal(left: kotlin.Any?, right: kotlin.Any?): kotlin.Boolean {
        if (left !is kotlin.Number || right !is kotlin.Number) return left == right
        if (left.javaClass == right.javaClass && left !is kotlin.Double && left !is kotlin.Float) return left == right
        return left.toDouble() == right.toDouble() && left.toLong() == right.toLong()
    }

    // @end
    // @if codePoints
    /** Moves the surrogates above all other characters, so that `<` goes by code points, as in the other languages. */
    fun byCodePoint(text: kotlin.String) = text.map { if (it >= '\uE000') it - 0x800 else if (it >= '\uD800') it + 0x2000 else it }.joinToString("")

    fun <WhipValue> byCodePoint(value: WhipValue) = value

    // @end
    /** Lets an action be an expression whose value nothing uses. */
    fun ignore(@kotlin.Suppress("UNUSED_PARAMETER") value: kotlin.Any?) {}

    // The queue

    @kotlin.jvm.Synchronized
    fun submit(work: () -> kotlin.Unit) {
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
        if (dispatch()) return
        tell(unhandled, state, event)
        // @if impl
        delegate.defaultTransition(state, event)
        // @end
    }

    // @if impl
    /** Stands in where the impl has no method of this name. At the top of the file, it would need a class named after the file. */
    @kotlin.Suppress("EXTENSION_SHADOWED_BY_MEMBER", "UNUSED_PARAMETER", "unused")
    private fun XyzImpl.defaultTransition(state: XyzState, event: kotlin.String) {}

    // @end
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
