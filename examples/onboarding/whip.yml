version: 1
name: onboarding
sources: "*.sm"
outputs:
  - { format: swift, dir: ios/Sources/OnboardingFlow/generated, support: shared }
  - { format: kotlin, dir: android/src/generated, support: shared }
