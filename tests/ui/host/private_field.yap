- record: Order
  rust: crate::shop::Order
  fields:
    - secret: int
