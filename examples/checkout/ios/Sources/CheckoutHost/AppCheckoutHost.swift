import CheckoutFlow

/// What the app has for taking money. It gives a receipt, or nil if the bank declines.
public protocol Payments: Sendable {
    func charge(lines: [Checkout.Line], address: String) async throws -> String?
}

/// All that the app writes for the flow. The basket, the time limit and what a restart does are in Checkout.sm.
@MainActor public struct AppCheckoutHost: Checkout.Host {
    let payments: any Payments
    let notify: (String) -> Void

    public init(payments: any Payments, notify: @escaping (String) -> Void) {
        (self.payments, self.notify) = (payments, notify)
    }

    public func confirm(receipt: String) { notify("Order \(receipt) is on its way") }

    public func charge(lines: [Checkout.Line], address: String) async throws -> String? {
        try await payments.charge(lines: lines, address: address)
    }
}
