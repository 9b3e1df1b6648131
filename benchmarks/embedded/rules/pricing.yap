- options:
  - precedence: usual

- record: Order
  rust: crate::shop::Order
  fields:
    - customer: Customer
    - address: Address
    - lines: [Line]
    - coupon: string?
    - express: bool

- record: Customer
  rust: crate::shop::Customer
  fields:
    - tier: Tier
    - past_orders: u32
    - tags: [string]

- enum: Tier
  rust: crate::shop::Tier
  cases:
    - Basic
    - Silver
    - Gold(percent: u8)

- record: Address
  rust: crate::shop::Address
  fields:
    - country: string
    - remote: bool

- record: Line
  rust: crate::shop::Line
  fields:
    - product: Product
    - count: u16

- record: Product
  rust: crate::shop::Product
  fields:
    - category: string
    - cents: u32
    - grams: u32
    - sale_percent: u8?

// All in cents.
- record: Price
  fields:
    - goods: int
    - discount: int
    - shipping: int
    - tax: int
    - total: int

- function: line_cents(line: Line) -> int
  do:
    - set:
      - cents: line.product.cents * line.count
    - if: line.product.sale_percent != None
      then:
        - return: cents - cents * line.product.sale_percent / 100
      elif: line.count >= 10
      then:
        - return: cents - cents / 10
    - return: cents

- function: percent_off(customer: Customer) -> int
  do:
    - if: contains(customer.tags, "staff")
      then:
        - return: 30
    - match: customer.tier
      cases:
        - Basic:
          - return: 0
        - Silver:
          - return: min(2 + customer.past_orders, 7)
        - Gold(percent):
          - return: percent

- function: tax_percent(category: string, country: string) -> int
  do:
    - set:
      - reduced: contains(["books", "food"], category)
    - match: country
      cases:
        - "NL":
          - return: 9 if reduced else 21
        - "BE":
          - return: 6 if reduced else 21
        - "DE":
          - return: 7 if reduced else 19
        - _:
          - return: 0

- function: shipping_cents(order: Order, goods: int) -> int
  do:
    - set:
      - country: order.address.country
      - grams: sum([line.product.grams * line.count for line in order.lines])
      - fee: 1995
    - if: country == "NL"
      then:
        - set:
          - fee: 0 if goods >= 5000 else 395
      elif: country == "BE" or country == "DE"
      then:
        - set:
          - fee: 695
    - set:
      - fee += max(0, grams - 2000) / 500 * 40
    - if: order.coupon == "SHIPFREE"
      then:
        - set:
          - fee: 0
    - if: order.address.remote
      then:
        - set:
          - fee += 750
    - return: fee * 2 if order.express else fee

- function: price(order: Order) -> Price
  do:
    - set:
      - percent: percent_off(order.customer)
      - goods: 0
      - discount: 0
      - tax: 0
    - for: line in order.lines
      do:
        - set:
          - cents: line_cents(line)
          - off: 0 if line.product.category == "books" else cents * percent / 100
          - goods += cents
          - discount += off
          - tax += (cents - off) * tax_percent(line.product.category, order.address.country) / 100
    - if: order.coupon == "WELCOME" and order.customer.past_orders == 0
      then:
        - set:
          - discount += min(500, goods - discount)
    - set:
      - shipping: shipping_cents(order, goods - discount)
    - return: Price(goods, discount, shipping, tax, goods - discount + shipping + tax)
