version: 1
name: checkout
sources: Checkout.sm
outputs:
  - { format: swift, dir: ios/Sources/CheckoutFlow/generated }
  - { format: kotlin, dir: android/src/generated }
  - { format: swift-fakes, dir: ios/Tests/CheckoutTests/generated, module: CheckoutFlow }
  - { format: kotlin-fakes, dir: android/src/test/generated }
