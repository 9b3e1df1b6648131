- import: "zones.yap"

- set:
  // Orders of this many cents or more ship for free.
  - free_from: 5000

// The shipping fee in cents. Each kilogram that is started after the first costs 50.
- function: fee(subtotal: int, grams: int, country: string) -> int
  do:
    - if: not contains(base_fees, country)
      then:
        - call: fail($"we do not ship to {country}")
      elif: subtotal >= free_from
      then:
        - return: 0
    - return: base_fees[country] + (max(0, grams - 1) / 1000 * 50)

- test: "each kilogram that is started after the first costs extra"
  do:
    - assert: fee(1000, 1000, "NL") == 395
    - assert: fee(1000, 1001, "NL") == 445

- test: "other countries are refused, however large the order"
  fails: "we do not ship to FR"
  do:
    - call: fee(free_from, 1000, "FR")
