package com.example.checkout

import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.runBlocking
import org.junit.Assert.assertEquals
import org.junit.Assert.assertTrue
import org.junit.Test

class CheckoutTest {
    private val notes = mutableListOf<String>()
    private fun CoroutineScope.makeCheckout() = Checkout(AppCheckoutHost({ lines, _ -> "R${lines.size}" }, notes::add), this)

    private fun CoroutineScope.readyToPay() = makeCheckout().apply {
        add(Checkout.Line(sku = "tea", cents = 450, count = 2))
        proceed()
        deliver(to = "1 High Street")
    }

    @Test fun paysAndFinishes(): Unit = runBlocking {
        val checkout = readyToPay()
        checkout.pay()
        assertEquals(Checkout.State.PAID, checkout.status.first { it.finished }.state)
        assertEquals(listOf("Order R1 is on its way"), notes)
    }

    @Test fun resumesAfterEditingTheBasket(): Unit = runBlocking {
        val checkout = readyToPay()
        checkout.edit()
        checkout.add(Checkout.Line(sku = "cup", cents = 100, count = 1))
        checkout.proceed()
        assertEquals(Checkout.State.REVIEW to 1000, checkout.status.value.run { state to total })
        checkout.stop()
    }

    @Test fun aPaymentIsNotRepeatedAfterARestart(): Unit = runBlocking {
        val (killed, checkout) = readyToPay() to makeCheckout()
        killed.pay()
        killed.stop()
        assertTrue(checkout.restore(killed.snapshot()))
        assertEquals(Checkout.State.REVIEW to Checkout.Trouble.UNKNOWN_OUTCOME, checkout.status.value.run { state to trouble })
        checkout.stop()
    }
}
