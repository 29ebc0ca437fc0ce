package com.example.onboarding

/** The app's server. */
public interface Server {
    public suspend fun post(path: String, vararg fields: String): String?
}

/** All that the app writes for both charts. It also serves a [Confirm] that runs alone. */
public class AppOnboardingHost(private val server: Server) : Onboarding.Host {
    override suspend fun sendCode(contact: Account.Contact) { server.post("codes", contact.address) }
    override suspend fun checkCode(contact: Account.Contact, code: String): String? = server.post("proofs", contact.address, code)
    override suspend fun register(emailProof: String, phoneProof: String) { server.post("accounts", emailProof, phoneProof) }
}
