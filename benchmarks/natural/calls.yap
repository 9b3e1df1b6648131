- function: gcd(a, b)
  do:
    - if: b == 0
      then:
        - return: a
    - return: gcd(b, a % b)

- set:
  - total: 0
- for: i in range(50000)
  do:
    - set:
      - total += gcd(i, 30030)
- print: total
