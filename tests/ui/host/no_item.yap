- record: Basket
  rust: crate::shop::Basket

- function: price() -> int
  rust: crate::shop::price
