// Prices a basket: bulk discounts, a coupon, then tax. All amounts are in cents.

- set:
  - catalogue: {"tea": 450, "mug": 1200, "kettle": 3900}
  // The percentage off, from this many of one product upward.
  - tiers: [{"from": 10, "percent": 15}, {"from": 3, "percent": 5}]
  - tax_percent: 21

- function: line_total(product: string, quantity: int) -> int
  do:
    - set:
      - full: catalogue[product] * quantity
    - for: tier in tiers
      do:
        - if: quantity >= tier.from
          then:
            - return: full - (full * tier.percent / 100)
    - return: full

- function: coupon_value(code: string, subtotal: int) -> int
  do:
    - if: code == "WELCOME"
      then:
        - return: min(500, subtotal)
      elif: code == "BIGSPENDER" and subtotal >= 10000
      then:
        - return: subtotal / 10
      else:
        - return: 0

- function: euros(cents: int) -> string
  do:
    - return: $"€{cents / 100.0:.2}"

- set:
  - basket: [
      {"product": "tea", "quantity": 12},
      {"product": "mug", "quantity": 4},
      {"product": "kettle", "quantity": 1},
    ]
  - subtotal: 0
- for: line in basket
  do:
    - set:
      - amount: line_total(line.product, line.quantity)
      - subtotal: subtotal + amount
    - print: $"{line.quantity} x {line.product}: {euros(amount)}"

- set:
  - discount: coupon_value("BIGSPENDER", subtotal)
  - tax: round((subtotal - discount) * tax_percent / 100.0)
- print: $"coupon: -{euros(discount)}"
- print: $"tax: {euros(tax)}"
- print: $"to pay: {euros(subtotal - discount + tax)}"
