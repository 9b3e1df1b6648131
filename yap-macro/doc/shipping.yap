- set:
  // Orders of this value or more ship for free.
  - free_from: 50

// The shipping fee for an order.
- function: shipping(prices: [int], country: string) -> int
  do:
    - if: sum(prices) >= free_from
      then:
        - return: 0
      elif: country == "NL"
      then:
        - return: 4
    - return: 9
