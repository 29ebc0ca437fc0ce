// swift-tools-version: 6.0
import PackageDescription

let package = Package(
    name: "Checkout",
    platforms: [.iOS(.v17), .macOS(.v14)],
    products: [.library(name: "Checkout", targets: ["CheckoutFlow", "CheckoutHost"])],
    targets: [
        .target(name: "CheckoutFlow"),
        .target(name: "CheckoutHost", dependencies: ["CheckoutFlow"]),
        .testTarget(name: "CheckoutTests", dependencies: ["CheckoutHost"]),
    ]
)
