version: 1
name: search
sources: Search.sm
outputs:
  - { format: swift, dir: ios/Sources/SearchFlow/generated, support: shared }
  - { format: kotlin, dir: android/src/generated, support: shared }
