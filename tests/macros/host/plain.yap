- record: Quote
  rust: super::rules::Quote
  fields:
    - totalCents: int

- function: doubled(quote: Quote) -> int
  do:
    - return: quote.totalCents * 2

- function: weight(parcel: any) -> int
  do:
    - return: parcel["weight"]
