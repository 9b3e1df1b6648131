- function: stock(product: string) -> int
  rust: crate::shop::stock
