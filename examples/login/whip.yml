version: 1
name: login
sources: Login.sm
outputs:
  - { format: swift, dir: ios/Sources/LoginFlow/generated, support: shared }
  - { format: kotlin, dir: android/src/generated, support: shared }
