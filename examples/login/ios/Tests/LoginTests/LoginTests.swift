import LoginFlow
import LoginHost
import Observation
import XCTest

struct FakeAccounts: Accounts {
    func signIn(email: String, password: String) async throws -> Login.Answer { password == "right" ? .needsCode : .refused }
    func confirm(email: String, code: String) async throws -> Bool { code == "1234" }
    func requestCode(email: String) {}
}

@MainActor func makeLogin(_ clock: LoginFakes.Clock) -> Login {
    Login(host: AppLoginHost(accounts: FakeAccounts()) { _ in }, clock: clock)
}

@MainActor func reach(_ login: Login, where isReached: (Login.Status) -> Bool) async {
    for await status in login.statuses where isReached(status) { return }
}

final class LoginTests: XCTestCase, @unchecked Sendable {
    @MainActor func testSignsInWithACode() async {
        let clock = LoginFakes.Clock()
        let login = makeLogin(clock)
        login.signIn(address: "a@example.com", password: "right")
        await reach(login) { $0.state == .secondStep }
        XCTAssertFalse(login.can(.resend))
        clock.advance(milliseconds: 45_000)
        XCTAssertEqual(login.status.mail, .canResend)
        login.confirm(code: "1234")
        XCTAssertFalse("\(login.status)".contains("1234"))
        await reach(login) { $0.isSignedIn }
    }

    @MainActor func testAPauseOutlivesTheApp() async {
        let clock = LoginFakes.Clock()
        let (first, second) = (makeLogin(clock), makeLogin(clock))
        for _ in 1...3 {
            first.signIn(address: "a@example.com", password: "wrong")
            await reach(first) { !$0.isAsking }
        }
        first.stop()
        clock.advance(milliseconds: 299_000)
        XCTAssertTrue(second.restore(first.snapshot()))
        XCTAssertEqual(second.status.state, .paused)
        clock.advance(milliseconds: 1_000)
        XCTAssertEqual(second.status.state, .form)
    }

    @MainActor func testThreeRefusalsAreReportedOnce() async throws {
        let (host, clock) = (LoginFakes.Host(), LoginFakes.Clock())
        host.answers.looksLikeEmail = { $0.contains("@") }
        let login = LoginFakes.asking(host: host, clock: clock)
        XCTAssertEqual(host.calls, [.checkPassword(email: "ada@example.com", password: "open sesame")])
        var steps: [String] = []
        login.onTransition = { steps.append("\($0.from) \($0.trigger) \($0.to)") }
        for _ in 1...3 {
            try host.tasks.checkPassword.succeed(.refused)
            login.signIn(address: "ada@example.com", password: "wrong")
        }
        XCTAssertEqual(steps.suffix(2), ["Asking checkPassword.done Form", "SignedOut  Paused"])
        XCTAssertEqual(host.calls.last, .report(event: "paused"))
        XCTAssertThrowsError(try host.tasks.checkPassword.succeed(.accepted))
        clock.advance(milliseconds: 300_000)
        XCTAssertEqual(login.status.state, .form)
        XCTAssertEqual(LoginFakes.previews.map { $0.make().status.state }, [.form, .asking, .secondStep, .signedIn, .form, .paused])
    }

    @MainActor func testObservationSeesAChange() async {
        let (login, changed) = (makeLogin(LoginFakes.Clock()), expectation(description: "changed"))
        withObservationTracking { _ = login.status } onChange: { changed.fulfill() }
        login.signIn(address: "nobody", password: "")
        XCTAssertEqual(login.status.notice, .badEmail)
        await fulfillment(of: [changed], timeout: 60)
    }
}
