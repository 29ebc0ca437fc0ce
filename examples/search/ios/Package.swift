// swift-tools-version: 6.0
import PackageDescription

let package = Package(
    name: "Search",
    platforms: [.iOS(.v17), .macOS(.v14)],
    products: [.library(name: "Search", targets: ["SearchFlow", "SearchHost"])],
    targets: [
        .target(name: "SearchFlow"),
        .target(name: "SearchHost", dependencies: ["SearchFlow"]),
        .testTarget(name: "SearchTests", dependencies: ["SearchHost"]),
    ]
)
