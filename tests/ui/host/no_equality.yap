- record: Order
  rust: crate::shop::Order
  fields:
    - coupon: string?

- function: same(a: Order, b: Order) -> bool
  do:
    - return: a == b
