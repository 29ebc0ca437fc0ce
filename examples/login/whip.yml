version: 1
name: login
sources: Login.sm
outputs:
  - { format: swift, dir: ios/Sources/LoginFlow/generated }
  - { format: kotlin, dir: android/src/generated }
