- function: fee(n: int) -> int
  do:
    - return: 5 + n * 2
