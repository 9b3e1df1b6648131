// The discount in cents. The cheapest of every three items is free, and members get 5% off the rest.
- function: discount(prices: [int], member: bool) -> int
  do:
    - set:
      - ranked: reversed(sorted(prices))
      - free: 0
    - for: i in range(2, len(ranked), 3)
      do:
        - set:
          - free: free + ranked[i]
    - if: member
      then:
        - return: free + ((sum(prices) - free) * 5 / 100)
    - return: free

- test: "the cheapest of three is free"
  do:
    - assert: discount([900, 2500, 2000], False) == 900

- test: "members get 5% off what is not free"
  do:
    - assert: discount([900, 2500, 1500], True) == 1100
