// Prices a basket in exact decimals: bulk discounts, a coupon, then tax.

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
    - Fixed(amount: decimal)
    - Share(percent: int, minimum: decimal)

- set:
  - catalogue: {"tea": 4.50d, "mug": 12.00d, "kettle": 39.00d}
  - bulk_rates: [Bulk(from: 10, percent: 15), Bulk(from: 3, percent: 5)]
  - coupons: {"WELCOME": Coupon.Fixed(5), "BIGSPENDER": Coupon.Share(10, minimum: 100)}
  - tax_percent: 21

// A percentage of an amount, to the nearest cent.
- function: share(amount: decimal, percent: int) -> decimal
  do:
    - return: round(amount * percent / 100, 2)

- function: price(item: Item) -> decimal
  do:
    - set:
      - full: catalogue[item.product] * item.quantity
    - for: rate in bulk_rates
      do:
        - if: item.quantity >= rate.from
          then:
            - return: full - share(full, rate.percent)
    - return: full

- function: coupon_value(code: string, subtotal: decimal) -> decimal
  do:
    - match: get(coupons, code)
      cases:
        - Fixed(amount):
          - return: min(amount, subtotal)
        - Share(percent, minimum):
          - return: share(subtotal, percent) if subtotal >= minimum else 0
        - None:
          - return: 0

- set:
  - basket: [Item("tea", 12), Item("mug", 4), Item("kettle", 1)]
- for: item in basket
  do:
    - print: $"{item.quantity} x {item.product}: €{price(item):,.2}"

- set:
  - subtotal: sum([price(item) for item in basket])
  - discount: coupon_value("BIGSPENDER", subtotal)
  - tax: share(subtotal - discount, tax_percent)
- print: $"coupon: -€{discount:,.2}"
- print: $"tax: €{tax:,.2}"
- print: $"to pay: €{subtotal - discount + tax:,.2}"

- test: "the bulk discount starts at three"
  do:
    - assert: price(Item("mug", 2)) == 24
    - assert: price(Item("mug", 3)) == 34.20d

- test: "half a cent is rounded up"
  do:
    - assert: share(74.85d, 90) == 67.37d

- test: "a coupon is never worth more than the basket"
  do:
    - assert: coupon_value("WELCOME", 4.50d) == 4.50d

- test: "an unknown coupon is worth nothing"
  do:
    - assert: coupon_value("FREE", 4.50d) == 0
