- function: half(n)
  do:
    - if: n % 2 == 0
      then:
        - return: n / 2
- call: half(3)
- print: half(4)
- print: half(3)
