package com.example.login

import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.async
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.runBlocking
import kotlin.test.Test
import kotlin.test.assertEquals
import kotlin.test.assertFails
import kotlin.test.assertFalse
import kotlin.test.assertTrue

object FakeAccounts : Accounts {
    override suspend fun signIn(email: String, password: String) = if (password == "right") Login.Answer.NEEDS_CODE else Login.Answer.REFUSED
    override suspend fun confirm(email: String, code: String) = code == "1234"
    override fun requestCode(email: String) {}
}

class LoginTest {
    private val clock = LoginFakes.Clock()
    private fun CoroutineScope.makeLogin() = Login(AppLoginHost(FakeAccounts) {}, this, clock)

    @Test fun signsInWithACode(): Unit = runBlocking {
        val login = makeLogin()
        login.signIn(address = "a@example.com", password = "right")
        login.status.first { it.state == Login.State.SECOND_STEP }
        assertFalse(login.can(Login.Event.Resend))
        clock.advance(milliseconds = 45_000)
        assertEquals(Login.Mail.CAN_RESEND, login.status.value.mail)
        login.confirm(code = "1234")
        assertFalse("1234" in login.status.value.toString())
        login.status.first { it.isSignedIn }
    }

    @Test fun aPauseOutlivesTheApp(): Unit = runBlocking {
        val (first, second) = makeLogin() to makeLogin()
        repeat(3) {
            first.signIn(address = "a@example.com", password = "wrong")
            first.status.first { !it.isAsking }
        }
        first.stop()
        clock.advance(milliseconds = 299_000)
        assertTrue(second.restore(first.snapshot()))
        assertEquals(Login.State.PAUSED, second.status.value.state)
        clock.advance(milliseconds = 1_000)
        assertEquals(Login.State.FORM, second.status.value.state)
    }

    @Test fun threeRefusalsAreReportedOnce(): Unit = runBlocking {
        val host = LoginFakes.Host()
        host.answers.looksLikeEmail = { "@" in it }
        val login = LoginFakes.asking(this, host, clock)
        assertEquals(listOf(LoginFakes.Host.Call.checkPassword("ada@example.com", "open sesame")), host.calls)
        val steps = mutableListOf<String>()
        login.onTransition = { steps += "${it.from} ${it.trigger} ${it.to}" }
        repeat(3) {
            host.tasks.checkPassword.succeed(Login.Answer.REFUSED)
            login.signIn(address = "ada@example.com", password = "wrong")
        }
        assertEquals(listOf("Asking checkPassword.done Form", "SignedOut  Paused"), steps.takeLast(2))
        assertEquals(LoginFakes.Host.Call.report("paused"), host.calls.last())
        assertFails { host.tasks.checkPassword.succeed(Login.Answer.ACCEPTED) }
        clock.advance(milliseconds = 300_000)
        assertEquals(Login.State.FORM, login.status.value.state)
        assertEquals("FORM ASKING SECOND_STEP SIGNED_IN FORM PAUSED", LoginFakes.previews.joinToString(" ") { (_, make) -> make(this).status.value.state.name })
    }

    @Test fun aCollectorSeesAChange(): Unit = runBlocking {
        val login = makeLogin()
        val seen = async(start = CoroutineStart.UNDISPATCHED) { login.status.first { it.notice != null } }
        login.signIn(address = "nobody", password = "")
        assertEquals(Login.Notice.BAD_EMAIL, seen.await().notice)
    }
}
