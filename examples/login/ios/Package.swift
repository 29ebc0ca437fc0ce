// swift-tools-version: 6.0
import PackageDescription

let package = Package(
    name: "Login",
    platforms: [.iOS(.v17), .macOS(.v14)],
    products: [.library(name: "Login", targets: ["LoginFlow", "LoginHost"])],
    targets: [
        .target(name: "LoginFlow"),
        .target(name: "LoginHost", dependencies: ["LoginFlow"]),
        .testTarget(name: "LoginTests", dependencies: ["LoginHost"]),
    ]
)
