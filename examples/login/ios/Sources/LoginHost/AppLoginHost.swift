import LoginFlow

/// What the app has for talking to its server.
public protocol Accounts: Sendable {
    func signIn(email: String, password: String) async throws -> Login.Answer
    func confirm(email: String, code: String) async throws -> Bool
    func requestCode(email: String)
}

/// All that the app writes for the flow. The attempts, timers and cancelling are in Login.sm.
@MainActor public struct AppLoginHost: Login.Host {
    let accounts: any Accounts
    let analytics: (String) -> Void

    public init(accounts: any Accounts, analytics: @escaping (String) -> Void) {
        (self.accounts, self.analytics) = (accounts, analytics)
    }

    public func looksLikeEmail(text: String) -> Bool { text.contains("@") }
    public func report(event: String) { analytics(event) }
    public func mailCode(email: String) { accounts.requestCode(email: email) }

    public func checkPassword(email: String, password: String) async throws -> Login.Answer {
        try await accounts.signIn(email: email, password: password)
    }

    public func checkCode(email: String, code: String) async throws -> Bool {
        try await accounts.confirm(email: email, code: code)
    }
}
