- function: stock(product: int) -> u32
  rust: crate::shop::stock
