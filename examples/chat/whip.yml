version: 1
name: chat
sources: Chat.sm
outputs:
  - { format: swift, dir: ios/Sources/ChatFlow/generated, support: shared }
  - { format: kotlin, dir: android/src/generated, support: shared }
