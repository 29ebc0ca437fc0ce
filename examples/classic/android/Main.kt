// The Android side of login.sm. In an app, these methods would drive the navigation.
class LoginImpl {
    fun show(screen: Screen) = println("show ${screen.name.lowercase()}")
    fun warn(message: String) = println("warn $message")
    fun sendCode() = println("send a code")
    fun isValid(password: String) = password == "open sesame"
    fun needsCode() = true
    fun isRight(code: Int) = code == 1234
}

fun main() {
    val login = Login(LoginImpl())
    login.enterInitialState()
    login.signIn()
    login.submit("guess")
    login.submit("open sesame")
    println("saved ${login.snapshot()}")
    login.enter(1234)
}
