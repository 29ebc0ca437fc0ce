import OnboardingFlow
import OnboardingHost
import XCTest

/// The right code is always 123456.
struct FakeServer: Server {
    func post(_ path: String, _ fields: [String]) -> String? { fields.last == "123456" ? "proof of \(fields[0])" : nil }
}

struct StoppedClock: Onboarding.Clock {
    func now() -> Int64 { 1_000_000 }
    func schedule(milliseconds: Int64, action: @escaping @MainActor () -> Void) -> @MainActor () -> Void { {} }
}

extension Onboarding {
    func until(_ isReached: (Status) -> Bool) async {
        for await status in statuses where isReached(status) { break }
    }

    func type(_ code: String) async {
        await until { $0.confirm?.isTyping == true }
        confirm(.typed(text: code))
        await until { $0.confirm?.isChecking != true }
    }
}

final class OnboardingTests: XCTestCase, @unchecked Sendable {
    /// The Android tests write and restore the same text.
    func killedInsideTheChild() throws -> String {
        try String(contentsOfFile: "../killed.txt", encoding: .utf8).trimmingCharacters(in: .newlines)
    }

    @MainActor func testAKillInsideTheChildLeavesWhatAndroidRestores() async throws {
        let flow = Onboarding(host: AppOnboardingHost(server: FakeServer()), clock: StoppedClock())
        flow.submit(text: "a@example.com")
        await flow.type("123456")
        flow.submit(text: "555")
        await flow.type("000000")
        XCTAssertEqual(flow.snapshot(), try killedInsideTheChild())
    }

    @MainActor func testItGoesOnFromWhatAndroidLeft() async throws {
        let flow = Onboarding(host: AppOnboardingHost(server: FakeServer()), clock: StoppedClock())
        XCTAssertTrue(flow.restore(try killedInsideTheChild()))
        XCTAssertEqual(flow.status.confirm?.triesLeft, 2)
        await flow.type("123456")
        await flow.until { $0.finished }
        XCTAssertEqual([flow.status.emailProof, flow.status.phoneProof], ["proof of a@example.com", "proof of 555"])
    }

    @MainActor func testTheCodeScreenSeesTheSameAloneAndAsAChild() async {
        let host = AppOnboardingHost(server: FakeServer())
        let (flow, alone) = (Onboarding(host: host), Confirm(host: host, contact: .init(channel: .email, address: "a@example.com")))
        flow.submit(text: "a@example.com")
        XCTAssertEqual(flow.status.confirm, alone.status)
    }
}
