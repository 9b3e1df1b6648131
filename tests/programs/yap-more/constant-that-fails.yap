- print: "before"
- set:
  - zero: 0
  - ratio: 10 / zero
- function: scaled(n)
  do:
    - return: n * ratio
- print: scaled(1)
