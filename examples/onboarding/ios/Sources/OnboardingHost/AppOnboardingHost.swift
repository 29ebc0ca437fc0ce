import OnboardingFlow

/// The app's server.
public protocol Server: Sendable {
    func post(_ path: String, _ fields: [String]) async throws -> String?
}

/// All that the app writes for both charts. It also serves a `Confirm` that runs alone.
@MainActor public struct AppOnboardingHost: Onboarding.Host {
    let server: any Server

    public init(server: any Server) { self.server = server }

    public func sendCode(contact: Account.Contact) async throws { _ = try await server.post("codes", [contact.address]) }
    public func checkCode(contact: Account.Contact, code: String) async throws -> String? { try await server.post("proofs", [contact.address, code]) }
    public func register(emailProof: String, phoneProof: String) async throws { _ = try await server.post("accounts", [emailProof, phoneProof]) }
}
