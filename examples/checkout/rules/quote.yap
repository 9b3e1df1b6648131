- options:
  - precedence: usual
  - overflow: trap

- record: Cart
  rust: crate::shop::Cart
  fields:
    - tier: Tier
    - lines: [Line]

- enum: Tier
  rust: crate::shop::Tier
  cases:
    - Guest
    - Trade(percent: u8)

- record: Line
  rust: crate::shop::Line
  fields:
    - product: string
    - unit_cents: u32
    - count: u16

- record: Warehouse
  rust: crate::shop::Warehouse

- function: stock(warehouse: Warehouse, product: string) -> u32
  rust: crate::shop::Warehouse::stock
  do:  // stands in for the Rust in the tests below
    - return: 10

// What a cart costs, and which of its products must wait for new stock.
- record: Quote
  fields:
    - cents: int
    - delayed: [string]

// Prices a cart. Trade customers get their agreed discount.
- function: quote(cart: Cart, warehouse: Warehouse) -> Quote
  do:
    - set:
      - cents: sum([line.unit_cents * line.count for line in cart.lines])
      - delayed: [line.product for line in cart.lines if line.count > stock(warehouse, line.product)]
    - match: cart.tier
      cases:
        - Guest:
          - return: Quote(cents, delayed)
        - Trade(percent):
          - return: Quote(cents - cents * percent / 100, delayed)

- test: "trade customers get their discount"
  do:
    - set:
      - cart: Cart(Tier.Trade(20), [Line("tea", 450, 2)])
    - assert: quote(cart, Warehouse()) == Quote(720, [])

- test: "more than we have in stock is delayed"
  do:
    - set:
      - cart: Cart(Tier.Guest, [Line("tea", 450, 10), Line("mug", 900, 11)])
    - assert: quote(cart, Warehouse()) == Quote(14400, ["mug"])
