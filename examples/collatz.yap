- options:
  - precedence: usual

// How many steps it takes to get from start to 1.
- function: steps(start: int) -> int
  do:
    - set:
      - n: start
      - count: 0
    - while: n != 1
      do:
        - set:
          - n: n / 2 if n % 2 == 0 else 3 * n + 1
          - count += 1
    - return: count

- for: start in [6, 27]
  do:
    - print: $"{start} takes {steps(start)} steps"

- test: "a power of two is only halved"
  do:
    - assert: steps(1) == 0
    - assert: steps(1024) == 10
