import Foundation

enum Tables {
    static let words = ["a", "b", "", "\u{E9}", "e\u{301}", "f", "K", "\u{212A}", "\u{FF5E}", "\u{1F600}"]
    static let ints = [0, 1, 2, 3, 4, -1, 2147483647, -2147483648, 2147483646, 16777217]
    static let amounts: [Double] = [0, 0.5, 1, 2, -0.0, .nan, .nan, .infinity, 2147483647, -2147483648.5]
}
let colors: [Color] = [.red, .darkGreen, .blue]

@MainActor class Driver {
    let host = Host()

    func start() {}
    func restore(_ text: String) -> Bool { false }
    func place() -> String { "" }
    func listen(_ phase: String, _ state: String, _ hear: @escaping (String, () -> Void) -> Void) -> () -> Void { {} }

    func perform(_ parts: [String]) {
        host.fuel = 3
        switch parts[0] {
        case "listen":
            var detach = {}
            detach = listen(parts[1], parts[2]) { [host] change, cancel in
                print(parts[1], change)
                if parts[3] == "once" { detach() }
                if parts[3] == "cancel" && host.tick() % 3 == 0 { cancel() }
                if parts[3] == "send" && host.tick() % 4 == 0 { host.sendIfFuelled("go") }
            }
            return
        case "roam":
            host.roams = true
            return
        case "jump": host.jump(Int(parts[1])!, parts[2])
        case "start": start()
        case "send": host.send(parts[1], Int(parts[2])!)
        default: print("restored", restore(parts[1]) ? 1 : 0)
        }
        print("at", place())
    }
}

final class Host {
    let level = 2
    let nan = Double.nan
    var roams = false
    var keys: [String] = []
    var jump: (Int, String) -> Void = { _, _ in }
    var clock = 0
    var fuel = 0
    var send: (String, Int) -> Void = { _, _ in }

    func tick() -> Int { clock = (clock * 73 + 19) % 1009; return clock }
    func sendIfFuelled(_ event: String) {
        fuel -= 1
        if fuel < 0 { return }
        if roams && tick() % 2 == 0 { jump(tick() % 3, keys[tick() % keys.count]) } else { send(event, tick() % 10) }
    }
    func ask(_ id: Int) -> Bool { print("ask", id); return tick() % 2 == 0 }
    func act(_ id: Int) { print("act", id) }
    func number() -> Int { print("number"); return Tables.ints[tick() % 10] }
    func wide() -> Int { print("wide"); return Tables.ints[tick() % 10] * 2 }
    func ratio() -> Double { print("ratio"); return Tables.amounts[tick() % 10] }
    func word() -> String { print("word"); return Tables.words[tick() % 10] }
    func maybe() -> String? { print("maybe"); return tick() % 2 == 0 ? Tables.words[tick() % 10] : nil }
    func fire(_ event: String) { print("fire", event); sendIfFuelled(event) }
    func takeInt(_ value: Int) { print("int", value) }
    func takeAmount(_ value: Double) { print("amount", Int64(bitPattern: value.bitPattern)) }
    func takeFlag(_ value: Bool) { print("flag", value ? 1 : 0) }
    func takeText(_ value: String) { print("text", value.utf8.map { String(format: "%02x", $0) }.joined()) }
    func takeColor(_ value: Color) { print("color", [Color.red, .darkGreen, .blue].firstIndex(of: value)!) }
}

func key(_ rawValue: String) -> String { rawValue.isEmpty ? "-" : rawValue }

var drivers: [String: @MainActor () -> Driver] = [:]

// each machine
typealias XyzImpl = Host

final class XyzObserver: XyzDelegate {
    func willPerformTransition(stateMachine: Xyz, forEvent event: XyzEvent) {}
    func handleError(stateMachine: Xyz, error: Error) { if case XyzError.eventFromBeforeListener = error { print("misuse") } }
}

final class XyzDriver: Driver {
    let machine = Xyz()
    let observer = XyzObserver()

    override init() {
        super.init()
        machine.implementations = host
        machine.delegate = observer
        machine.onUnhandled { print("unhandled", key($0.rawValue), $1) }
        host.jump = { [machine] way, key in
            do { try way == 2 ? machine.exitState() : machine.enterState(XyzState(rawValue: key)!) } catch { print("misuse") }
        }
        host.send = { [machine] event, n in
            switch event {
            case "go": machine.go()
            case "back": machine.back()
            case "default": machine.default()
            case "logIn": machine.logIn()
            case "nudge": machine.nudge(count: Tables.ints[n])
            case "pick": machine.pick(color: colors[n % 3])
            case "enter": machine.enter(text: Tables.words[n], count: Tables.ints[n])
            default: machine.weigh(amount: Tables.amounts[n], flag: n % 2 == 0)
            }
        }
    }

    override func start() { machine.enterInitialState() }
    override func restore(_ text: String) -> Bool { machine.restore(text) }
    override func place() -> String { "\(machine.snapshot()) \(machine.currentState.rawValue)" }

    override func listen(_ phase: String, _ state: String, _ hear: @escaping (String, () -> Void) -> Void) -> () -> Void {
        let only = XyzState(rawValue: state)
        let callback = { (change: XyzStateChangeEvent) in hear("\(key(change.previousState.rawValue)) \(change.targetState.rawValue)", change.cancel) }
        switch phase {
        case "beforeLeave": return machine.beforeLeave(only, callback).detach
        case "beforeEnter": return machine.beforeEnter(only, callback).detach
        case "afterLeave": return machine.afterLeave(only, callback).detach
        default: return machine.afterEnter(only, callback).detach
        }
    }
}
drivers["Xyz"] = { XyzDriver() }
// end

var driver = Driver()
for line in try String(contentsOfFile: CommandLine.arguments[1], encoding: .utf8).split(separator: "\n") {
    print(">", line)
    let parts = line.split(separator: " ").map(String.init)
    if parts[0] == "machine" {
        driver = drivers[parts[1]]!()
        driver.host.clock = Int(parts[2])!
        driver.host.keys = Array(parts.dropFirst(3))
    } else {
        driver.perform(parts)
    }
}
