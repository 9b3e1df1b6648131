- options:
  - precedence: usual

- enum: Expr
  cases:
    - Number(value: int)
    - Input
    - Add(left: Expr, right: Expr)
    - Multiply(left: Expr, right: Expr)

- function: build(depth: int, seed: int) -> Expr
  do:
    - if: depth == 0
      then:
        - return: Expr.Input if seed % 3 == 0 else Expr.Number(seed % 10)
    - set:
      - left: build(depth - 1, seed * 7 % 1009)
      - right: build(depth - 1, seed * 11 % 1013)
    - return: Expr.Add(left, right) if seed % 2 == 0 else Expr.Multiply(left, right)

- function: evaluate(expr: Expr, x: int) -> int
  do:
    - match: expr
      cases:
        - Number(value):
          - return: value
        - Input:
          - return: x
        - Add(left, right):
          - return: (evaluate(left, x) + evaluate(right, x)) % 1000003
        - Multiply(left, right):
          - return: evaluate(left, x) * evaluate(right, x) % 1000003

- set:
  - formula: build(12, 5)
- print: sum([evaluate(formula, x) for x in range(int(input()))])
