- function: both(inout x, inout x)
  do:
    - print: x
- set:
  - (a, b): (1, 2)
- call: both(a, b)
