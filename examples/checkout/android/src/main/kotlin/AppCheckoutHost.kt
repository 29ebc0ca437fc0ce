package com.example.checkout

/** What the app has for taking money. It gives a receipt, or null if the bank declines. */
public fun interface Payments {
    public suspend fun charge(lines: List<Checkout.Line>, address: String): String?
}

/** All that the app writes for the flow. The basket, the time limit and what a restart does are in Checkout.sm. */
public class AppCheckoutHost(private val payments: Payments, private val notify: (String) -> Unit) : Checkout.Host {
    override fun confirm(receipt: String): Unit = notify("Order $receipt is on its way")
    override suspend fun charge(lines: List<Checkout.Line>, address: String): String? = payments.charge(lines, address)
}
