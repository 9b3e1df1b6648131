- record: Order
  rust: crate::shop::Order
  fields:
    - quantities: [int]

- function: total(order: Order) -> int
  do:
    - return: sum(order.quantities)
