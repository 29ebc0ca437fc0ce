import CheckoutFlow
import CheckoutHost
import XCTest

struct FakePayments: Payments {
    func charge(lines: [Checkout.Line], address: String) async throws -> String? { "R\(lines.count)" }
}

@MainActor func readyToPay(notify: @escaping (String) -> Void = { _ in }) -> Checkout {
    let checkout = Checkout(host: AppCheckoutHost(payments: FakePayments(), notify: notify))
    checkout.add(line: Checkout.Line(sku: "tea", cents: 450, count: 2))
    checkout.proceed()
    checkout.deliver(to: "1 High Street")
    return checkout
}

final class CheckoutTests: XCTestCase, @unchecked Sendable {
    @MainActor func testPaysAndFinishes() async {
        var (notes, states) = ([String](), [Checkout.State]())
        let checkout = readyToPay { notes.append($0) }
        checkout.pay()
        for await status in checkout.statuses { states.append(status.state) }
        XCTAssertEqual(states, [.paying, .paid])
        XCTAssertEqual(notes, ["Order R1 is on its way"])
    }

    @MainActor func testResumesAfterEditingTheBasket() async {
        let checkout = readyToPay()
        checkout.edit()
        checkout.add(line: Checkout.Line(sku: "cup", cents: 100, count: 1))
        checkout.proceed()
        XCTAssertEqual(checkout.status.state, .review)
        XCTAssertEqual(checkout.status.total, 1000)
    }

    @MainActor func testAPaymentIsNotRepeatedAfterARestart() async {
        let killed = readyToPay()
        killed.pay()
        killed.stop()
        let checkout = Checkout(host: AppCheckoutHost(payments: FakePayments()) { _ in })
        XCTAssertTrue(checkout.restore(killed.snapshot()))
        XCTAssertEqual(checkout.status.state, .review)
        XCTAssertEqual(checkout.status.trouble, .unknownOutcome)
    }
}
