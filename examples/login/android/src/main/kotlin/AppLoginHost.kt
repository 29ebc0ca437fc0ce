package com.example.login

/** What the app has for talking to its server. */
public interface Accounts {
    public suspend fun signIn(email: String, password: String): Login.Answer
    public suspend fun confirm(email: String, code: String): Boolean
    public fun requestCode(email: String)
}

/** All that the app writes for the flow. The attempts, timers and cancelling are in Login.sm. */
public class AppLoginHost(private val accounts: Accounts, private val analytics: (String) -> Unit) : Login.Host {
    override fun looksLikeEmail(text: String): Boolean = "@" in text
    override fun report(event: String): Unit = analytics(event)
    override fun mailCode(email: String): Unit = accounts.requestCode(email)
    override suspend fun checkPassword(email: String, password: String): Login.Answer = accounts.signIn(email, password)
    override suspend fun checkCode(email: String, code: String): Boolean = accounts.confirm(email, code)
}
