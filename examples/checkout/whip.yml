version: 1
name: checkout
sources: Checkout.sm
outputs:
  - { format: swift, dir: ios/Sources/CheckoutFlow/generated }
  - { format: kotlin, dir: android/src/generated }
