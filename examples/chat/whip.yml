version: 1
name: chat
sources: Chat.sm
outputs:
  - { format: swift, dir: ios/Sources/ChatFlow/generated, support: shared }
  - { format: kotlin, dir: android/src/generated, support: shared }
  - { format: swift-fakes, dir: ios/Tests/ChatTests/generated, module: ChatFlow }
  - { format: kotlin-fakes, dir: android/src/test/generated }
