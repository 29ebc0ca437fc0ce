// swift-tools-version: 6.0
import PackageDescription

let package = Package(
    name: "Onboarding",
    platforms: [.iOS(.v17), .macOS(.v14)],
    products: [.library(name: "Onboarding", targets: ["OnboardingFlow", "OnboardingHost"])],
    targets: [
        .target(name: "OnboardingFlow"),
        .target(name: "OnboardingHost", dependencies: ["OnboardingFlow"]),
        .testTarget(name: "OnboardingTests", dependencies: ["OnboardingHost"]),
    ]
)
