- record: Order
  rust: crate::shop::Order
  fields:
    - coupon: string?

- function: same(order: Order) -> Order
  do:
    - return: order
