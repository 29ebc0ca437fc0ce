version: 1
name: login
sources: Login.sm
outputs:
  - { format: swift, dir: ios/Sources/LoginFlow/generated, support: shared }
  - { format: kotlin, dir: android/src/generated, support: shared }
  - { format: swift-fakes, dir: ios/Tests/LoginTests/generated, module: LoginFlow }
  - { format: kotlin-fakes, dir: android/src/test/generated }
