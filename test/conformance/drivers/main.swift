import Foundation

let words = ["a", "b", ""]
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
        case "start": start()
        case "send": host.send(parts[1], Int(parts[2])!)
        default: print("restored", restore(parts[1]) ? 1 : 0)
        }
        print("at", place())
    }
}

final class Host {
    let level = 2
    var clock = 0
    var fuel = 0
    var send: (String, Int) -> Void = { _, _ in }

    func tick() -> Int { clock = (clock * 73 + 19) % 1009; return clock }
    func sendIfFuelled(_ event: String) { fuel -= 1; if fuel >= 0 { send(event, tick() % 6) } }
    func ask(_ id: Int) -> Bool { print("ask", id); return tick() % 2 == 0 }
    func act(_ id: Int) { print("act", id) }
    func number() -> Int { print("number"); return tick() % 5 }
    func word() -> String { print("word"); return ["a", "b", ""][tick() % 3] }
    func maybe() -> String? { print("maybe"); return tick() % 2 == 0 ? "a" : nil }
    func fire(_ event: String) { print("fire", event); sendIfFuelled(event) }
    func takeInt(_ value: Int) { print("int", value) }
    func takeAmount(_ value: Double) { print("amount", Int(value * 1000)) }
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
        host.send = { [machine] event, n in
            switch event {
            case "go": machine.go()
            case "back": machine.back()
            case "default": machine.default()
            case "logIn": machine.logIn()
            case "nudge": machine.nudge(count: n)
            case "pick": machine.pick(color: colors[n % 3])
            case "enter": machine.enter(text: words[n % 3], count: n)
            default: machine.weigh(amount: Double(n) / 2, flag: n % 2 == 0)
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
    } else {
        driver.perform(parts)
    }
}
