val words = listOf("a", "b", "", "\u00E9", "e\u0301", "f", "K", "\u212A", "\uFF5E", "\uD83D\uDE00")
val ints = listOf(0, 1, 2, 3, 4, -1, Int.MAX_VALUE, Int.MIN_VALUE, 2147483646, 16777217)
val amounts = listOf(0.0, 0.5, 1.0, 2.0, -0.0, Double.NaN, Double.NaN, Double.POSITIVE_INFINITY, 2147483647.0, -2147483648.5)
val colors = listOf(Color.RED, Color.DARK_GREEN, Color.BLUE)

abstract class Host(private val keys: List<String>) {
    val level = 2
    val nan = Double.NaN
    private var roams = false
    var clock = 0
    private var fuel = 0
    private var armed = false

    abstract fun send(event: String, n: Int)
    abstract fun jump(way: Int, key: String)
    abstract fun start()
    abstract fun restore(text: String): Boolean
    abstract fun place(): String
    abstract fun listen(phase: String, state: String, hear: (String, () -> Unit) -> Unit): () -> Unit

    private fun tick(): Int = ((clock * 73 + 19) % 1009).also { clock = it }
    private fun risk() { if (armed && tick() % 5 == 0) throw ArithmeticException() }
    private fun sendIfFuelled(event: String) {
        if (fuel-- <= 0) return
        if (roams && tick() % 2 == 0) jump(tick() % 3, keys[tick() % keys.size]) else send(event, tick() % 10)
    }
    fun ask(id: Int): Boolean { println("ask $id"); risk(); return tick() % 2 == 0 }
    fun act(id: Int) { println("act $id"); risk() }
    fun number(): Int { println("number"); return ints[tick() % 10] }
    fun wide(): Long { println("wide"); return ints[tick() % 10] * 2L }
    fun ratio(): Double { println("ratio"); return amounts[tick() % 10] }
    fun word(): String { println("word"); return words[tick() % 10] }
    fun maybe(): String? { println("maybe"); return if (tick() % 2 == 0) words[tick() % 10] else null }
    fun fire(event: String) { println("fire $event"); sendIfFuelled(event) }
    fun takeInt(value: Int) = println("int $value")
    fun takeAmount(value: Double) = println("amount ${value.toBits()}")
    fun takeFlag(value: Boolean) = println("flag ${if (value) 1 else 0}")
    fun takeText(value: String) = println("text " + value.toByteArray().joinToString("") { "%02x".format(it) })
    fun takeColor(value: Color) = println("color ${colors.indexOf(value)}")

    fun perform(parts: List<String>) {
        fuel = 3
        if (parts[0] == "arm") armed = true
        else if (parts[0] == "roam") roams = true
        else if (parts[0] == "listen") {
            var detach = {}
            detach = listen(parts[1], parts[2]) { change, cancel ->
                println("${parts[1]} $change")
                if (parts[3] == "once") detach()
                if (parts[3] == "cancel" && tick() % 3 == 0) cancel()
                if (parts[3] == "send" && tick() % 4 == 0) sendIfFuelled("go")
                if (parts[3] == "throw") risk()
            }
        } else {
            try {
                when (parts[0]) {
                    "start" -> start()
                    "send" -> send(parts[1], parts[2].toInt())
                    "jump" -> jump(parts[1].toInt(), parts[2])
                    else -> println("restored ${if (restore(parts[1])) 1 else 0}")
                }
            } catch (thrown: ArithmeticException) {
                println("thrown")
            } catch (thrown: IllegalStateException) {
                println("misuse")
            }
            println("at ${place()}")
        }
    }
}

// each machine
class XyzImpl(keys: List<String>) : Host(keys) {
    private val machine = Xyz(this)
    private val states = keys.associateWith { key -> Xyz(this).apply { restore(key) }.currentState }
    private fun keyOf(state: XyzState, none: String = "-") = states.keys.find { states[it] == state } ?: none

    init { machine.onUnhandled { state, event -> println("unhandled ${keyOf(state)} $event") } }

    override fun start() = machine.enterInitialState()
    override fun jump(way: Int, key: String) = if (way == 2) machine.exitState() else machine.enterState(states.getValue(key))
    override fun restore(text: String) = machine.restore(text)
    override fun place() = "${machine.snapshot()} ${keyOf(machine.currentState, "")}"

    override fun send(event: String, n: Int) = when (event) {
        "go" -> machine.go()
        "back" -> machine.back()
        "default" -> machine.default()
        "logIn" -> machine.logIn()
        "nudge" -> machine.nudge(ints[n])
        "pick" -> machine.pick(colors[n % 3])
        "enter" -> machine.enter(text = words[n], count = ints[n])
        else -> machine.weigh(amounts[n], n % 2 == 0)
    }

    override fun listen(phase: String, state: String, hear: (String, () -> Unit) -> Unit): () -> Unit {
        val callback = { change: XyzStateChangeEvent -> hear("${keyOf(change.previousState)} ${keyOf(change.targetState)}") { change.cancel() } }
        val registration = when (phase) {
            "beforeLeave" -> machine.beforeLeave(states[state], callback)
            "beforeEnter" -> machine.beforeEnter(states[state], callback)
            "afterLeave" -> machine.afterLeave(states[state], callback)
            else -> machine.afterEnter(states[state], callback)
        }
        return { registration.detach() }
    }
}
// end

fun hostFor(name: String, keys: List<String>): Host = when (name) {
    // each machine
    "Xyz" -> XyzImpl(keys)
    // end
    else -> error(name)
}

fun main(args: Array<String>) {
    var host: Host? = null
    for (line in java.io.File(args[0]).readLines()) {
        println("> $line")
        val parts = line.split(" ")
        if (parts[0] == "machine") host = hostFor(parts[1], parts.drop(3)).apply { clock = parts[2].toInt() } else host?.perform(parts)
    }
}
