package com.example.onboarding

import java.io.File
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.runBlocking
import org.junit.Assert.assertEquals
import org.junit.Assert.assertTrue
import org.junit.Test

/** The right code is always 123456. */
object FakeServer : Server {
    override suspend fun post(path: String, vararg fields: String) = "proof of ${fields[0]}".takeIf { fields.last() == "123456" }
}

object StoppedClock : Onboarding.Clock {
    override fun now() = 1_000_000L
    override fun schedule(milliseconds: Long, action: () -> Unit) = {}
}

class OnboardingTest {
    private val host = AppOnboardingHost(FakeServer)

    /** The iOS tests write and restore the same text. */
    private val killedInsideTheChild = File("../killed.txt").readText().trim()

    private suspend fun Onboarding.type(code: String) {
        status.first { it.confirm?.isTyping == true }
        confirm(Confirm.Event.Typed(code))
        status.first { it.confirm?.isChecking != true }
    }

    @Test fun aKillInsideTheChildLeavesWhatIosRestores(): Unit = runBlocking {
        val flow = Onboarding(host, this, StoppedClock)
        flow.submit(text = "a@example.com")
        flow.type("123456")
        flow.submit(text = "555")
        flow.type("000000")
        assertEquals(killedInsideTheChild, flow.snapshot())
    }

    @Test fun itGoesOnFromWhatIosLeft(): Unit = runBlocking {
        val flow = Onboarding(host, this, StoppedClock)
        assertTrue(flow.restore(killedInsideTheChild))
        assertEquals(2, flow.status.value.confirm?.triesLeft)
        flow.type("123456")
        val last = flow.status.first { it.finished }
        assertEquals(listOf("proof of a@example.com", "proof of 555"), listOf(last.emailProof, last.phoneProof))
    }

    @Test fun theCodeScreenSeesTheSameAloneAndAsAChild(): Unit = runBlocking {
        val flow = Onboarding(host, this)
        val alone = Confirm(host, this, contact = Account.Contact(Account.Channel.EMAIL, "a@example.com"))
        flow.submit(text = "a@example.com")
        assertEquals(alone.status.value, flow.status.value.confirm)
        flow.stop()
    }
}
