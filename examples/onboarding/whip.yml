version: 1
name: onboarding
sources: "*.sm"
outputs:
  - { format: swift, dir: ios/Sources/OnboardingFlow/generated, support: shared }
  - { format: kotlin, dir: android/src/generated, support: shared }
  - { format: swift-fakes, dir: ios/Tests/OnboardingTests/generated, module: OnboardingFlow }
  - { format: kotlin-fakes, dir: android/src/test/generated }
