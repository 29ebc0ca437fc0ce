package com.example.login

import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.async
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.runBlocking
import org.junit.Assert.assertEquals
import org.junit.Assert.assertFalse
import org.junit.Assert.assertTrue
import org.junit.Test

object FakeAccounts : Accounts {
    override suspend fun signIn(email: String, password: String) = if (password == "right") Login.Answer.NEEDS_CODE else Login.Answer.REFUSED
    override suspend fun confirm(email: String, code: String) = code == "1234"
    override fun requestCode(email: String) {}
}

class TestClock : Login.Clock {
    private var time = 0L
    private val timers = mutableListOf<Pair<Long, () -> Unit>>()

    override fun now() = time

    override fun schedule(milliseconds: Long, action: () -> Unit): () -> Unit {
        timers.add(time + milliseconds to action)
        return {}
    }

    fun advance(seconds: Long) {
        time += seconds * 1000
        for ((deadline, action) in timers.toList()) if (deadline <= time) action()
    }
}

class LoginTest {
    private val clock = TestClock()
    private fun CoroutineScope.makeLogin() = Login(AppLoginHost(FakeAccounts) {}, this, clock)

    @Test fun signsInWithACode(): Unit = runBlocking {
        val login = makeLogin()
        login.signIn(address = "a@example.com", password = "right")
        login.status.first { it.state == Login.State.SECOND_STEP }
        assertFalse(login.can(Login.Event.Resend))
        clock.advance(seconds = 45)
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
        clock.advance(seconds = 299)
        assertTrue(second.restore(first.snapshot()))
        assertEquals(Login.State.PAUSED, second.status.value.state)
        clock.advance(seconds = 1)
        assertEquals(Login.State.FORM, second.status.value.state)
    }

    @Test fun aCollectorSeesAChange(): Unit = runBlocking {
        val login = makeLogin()
        val seen = async(start = CoroutineStart.UNDISPATCHED) { login.status.first { it.notice != null } }
        login.signIn(address = "nobody", password = "")
        assertEquals(Login.Notice.BAD_EMAIL, seen.await().notice)
    }
}
