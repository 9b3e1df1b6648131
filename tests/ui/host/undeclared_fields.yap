- record: Order
  rust: crate::shop::Order
  fields:
    - coupon: string?

- function: fresh() -> Order
  do:
    - return: Order(None)
