// A name that is never read gets an underscore in Rust, where it must not meet the user's own `_x`.
- enum: Shape
  cases:
    - Box(width: int, height: int)

- function: second(x: int, _x: int) -> int
  do:
    - return: _x

- function: first(_x: int, x: int) -> int
  do:
    - return: _x

- function: height(shape: Shape) -> int
  do:
    - match: shape
      cases:
        - Box(x, _x):
          - return: _x

- print: second(1, 2)
- print: first(1, 2)
- print: height(Shape.Box(3, 4))
- for: (y, _y) in [(5, 6)]
  do:
    - print: _y
