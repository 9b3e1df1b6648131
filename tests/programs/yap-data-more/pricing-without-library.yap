// Prices a basket: bulk discounts, a coupon, then tax. All amounts are in cents.

- options:
  - precedence: usual

- record: Item
  fields:
    - product: string
    - quantity: int

// The percentage off, from this many of one product upward.
- record: Bulk
  fields:
    - from: int
    - percent: int

- enum: Coupon
  cases:
    - Fixed(cents: int)
    - Share(percent: int, minimum: int)

- set:
  - catalogue: {"tea": 450, "mug": 1_200, "kettle": 3_900}
  - bulk_rates: [Bulk(from: 10, percent: 15), Bulk(from: 3, percent: 5)]
  - coupons: {"WELCOME": Coupon.Fixed(500), "BIGSPENDER": Coupon.Share(10, minimum: 10_000)}
  - tax_percent: 21

- function: price(item: Item) -> int
  do:
    - set:
      - full: catalogue[item.product] * item.quantity
    - for: rate in bulk_rates
      do:
        - if: item.quantity >= rate.from
          then:
            - return: full - full * rate.percent / 100
    - return: full

- function: coupon_value(code: string, subtotal: int) -> int
  do:
    - match: get(coupons, code)
      cases:
        - Fixed(cents):
          - return: min(cents, subtotal)
        - Share(percent, minimum):
          - return: subtotal * percent / 100 if subtotal >= minimum else 0
        - None:
          - return: 0

- function: euros(cents: int) -> string
  do:
    - return: $"€{cents / 100:,}.{cents % 100:02}"

- set:
  - basket: [Item("tea", 12), Item("mug", 4), Item("kettle", 1)]
- for: item in basket
  do:
    - print: $"{item.quantity} x {item.product}: {euros(price(item))}"

- set:
  - subtotal: sum([price(item) for item in basket])
  - discount: coupon_value("BIGSPENDER", subtotal)
  - tax: round((subtotal - discount) * tax_percent / 100.0)
- print: $"coupon: -{euros(discount)}"
- print: $"tax: {euros(tax)}"
- print: $"to pay: {euros(subtotal - discount + tax)}"

- test: "the bulk discount starts at three"
  do:
    - assert: price(Item("mug", 2)) == 2_400
    - assert: price(Item("mug", 3)) == 3_420

- test: "a coupon is never worth more than the basket"
  do:
    - assert: coupon_value("WELCOME", 450) == 450

- test: "an unknown coupon is worth nothing"
  do:
    - assert: coupon_value("FREE", 450) == 0
