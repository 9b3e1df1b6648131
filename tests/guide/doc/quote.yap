// quote.yap

- enum: Tier
  rust: crate::shop::Tier
  cases:
    - Basic
    - Gold(percent: u8)

- record: Order
  rust: crate::shop::Order
  fields:
    - product: string
    - boxCounts: [u32]
    - tier: Tier

- function: unitPrice(product: string) -> u32
  rust: crate::shop::unit_price
  do: // stands in for the Rust function outside the crate
    - return: 100

// What an order costs, in cents.
- function: quote(order: Order) -> int
  do:
    - set:
      - cents: sum(order.boxCounts) * unitPrice(order.product)
    - match: order.tier
      cases:
        - Basic:
          - return: cents
        - Gold(percent):
          - return: cents - ((cents * percent) / 100)

- test: "gold customers pay less"
  do:
    - assert: quote(Order("tea", [1, 1], Tier.Gold(10))) == 180
