version: 1
name: search
sources: Search.sm
outputs:
  - { format: swift, dir: ios/Sources/SearchFlow/generated, support: shared }
  - { format: kotlin, dir: android/src/generated, support: shared }
  - { format: swift-fakes, dir: ios/Tests/SearchTests/generated, module: SearchFlow }
  - { format: kotlin-fakes, dir: android/src/test/generated }
