// Rules that are full of things that clippy dislikes.

- set:
  - PI: 3.14
  - HALF: 7 / 2
  - ALWAYS: 1 == 1
  - NAMES: ["a", "b"]

// Takes eight parameters, such as first_one and CamelCase, from https://example.com
- function: eight(a: int, b: int, c: int, d: int, e: bool, f: bool, g: bool, h: bool) -> bool
  do:
    - set:
      - foo: 1
      - foo: a * 1 + 0
    - if: a == a and e or e
      then:
        - return: f or g or h
    - return: (foo + b + c) % d > 0

- function: area(r: float) -> float
  do:
    - if: r == 0.1 or r != r
      then:
        - return: 2.718281828
    - return: 3.14 * r * r + PI

- function: either(value: any, words: [string])
  do:
    - set:
      - point: {"x": 1, "y": len(words)}
      - counts: {}
    - for: word in words
      do:
        - set:
          - counts[word]: get(counts, word, 0) + 1
    - print: point
    - return: [value, counts, point["x"]]

- function: depth(n: int) -> int
  do:
    - if: n == 0
      then:
        - return: HALF
    - return: depth(n - 1) + 1

- print: NAMES[0] + input()
