// swift-tools-version: 6.0
import PackageDescription

let package = Package(
    name: "Chat",
    platforms: [.iOS(.v17), .macOS(.v14)],
    products: [.library(name: "Chat", targets: ["ChatFlow", "ChatHost"])],
    targets: [
        .target(name: "ChatFlow"),
        .target(name: "ChatHost", dependencies: ["ChatFlow"]),
        .testTarget(name: "ChatTests", dependencies: ["ChatHost"]),
    ]
)
