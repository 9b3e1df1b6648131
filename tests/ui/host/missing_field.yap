- record: Order
  rust: crate::shop::Order
  fields:
    - voucher: string?

- function: code(order: Order) -> string
  do:
    - return: order.voucher ?? ""
