// The iOS side of login.sm. In an app, these methods would drive view controllers.
final class LoginImpl {
    func show(_ screen: Screen) { print("show \(screen)") }
    func warn(_ message: String) { print("warn \(message)") }
    func sendCode() { print("send a code") }
    func isValid(_ password: String) -> Bool { password == "open sesame" }
    func needsCode() -> Bool { true }
    func isRight(_ code: Int) -> Bool { code == 1234 }
}

let impl = LoginImpl()
let login = Login()
login.implementations = impl
login.enterInitialState()
login.signIn()
login.submit(password: "guess")
login.submit(password: "open sesame")
print("saved \(login.snapshot())")
login.enter(code: 1234)
