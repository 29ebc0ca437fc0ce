import LoginFlow
import LoginHost
import Observation
import XCTest

struct FakeAccounts: Accounts {
    func signIn(email: String, password: String) async throws -> Login.Answer { password == "right" ? .needsCode : .refused }
    func confirm(email: String, code: String) async throws -> Bool { code == "1234" }
    func requestCode(email: String) {}
}

@MainActor final class TestClock: Login.Clock {
    var time: Int64 = 0
    var timers: [(deadline: Int64, action: @MainActor () -> Void)] = []

    func now() -> Int64 { time }

    func schedule(milliseconds: Int64, action: @escaping @MainActor () -> Void) -> @MainActor () -> Void {
        timers.append((time + milliseconds, action))
        return {}
    }

    func advance(seconds: Int64) {
        time += seconds * 1000
        for timer in timers where timer.deadline <= time { timer.action() }
    }
}

@MainActor func makeLogin(_ clock: TestClock) -> Login {
    Login(host: AppLoginHost(accounts: FakeAccounts()) { _ in }, clock: clock)
}

@MainActor func reach(_ login: Login, where isReached: (Login.Status) -> Bool) async {
    for await status in login.statuses where isReached(status) { return }
}

final class LoginTests: XCTestCase, @unchecked Sendable {
    @MainActor func testSignsInWithACode() async {
        let clock = TestClock()
        let login = makeLogin(clock)
        login.signIn(address: "a@example.com", password: "right")
        await reach(login) { $0.state == .secondStep }
        XCTAssertFalse(login.can(.resend))
        clock.advance(seconds: 45)
        XCTAssertEqual(login.status.mail, .canResend)
        login.confirm(code: "1234")
        XCTAssertFalse("\(login.status)".contains("1234"))
        await reach(login) { $0.isSignedIn }
    }

    @MainActor func testAPauseOutlivesTheApp() async {
        let clock = TestClock()
        let (first, second) = (makeLogin(clock), makeLogin(clock))
        for _ in 1...3 {
            first.signIn(address: "a@example.com", password: "wrong")
            await reach(first) { !$0.isAsking }
        }
        first.stop()
        clock.advance(seconds: 299)
        XCTAssertTrue(second.restore(first.snapshot()))
        XCTAssertEqual(second.status.state, .paused)
        clock.advance(seconds: 1)
        XCTAssertEqual(second.status.state, .form)
    }

    @MainActor func testObservationSeesAChange() async {
        let (login, changed) = (makeLogin(TestClock()), expectation(description: "changed"))
        withObservationTracking { _ = login.status } onChange: { changed.fulfill() }
        login.signIn(address: "nobody", password: "")
        XCTAssertEqual(login.status.notice, .badEmail)
        await fulfillment(of: [changed], timeout: 60)
    }
}
