// Copies of a parser's state share its text.

- options:
  - precedence: usual
- record: P
  fields:
    - src: string
    - pos: int
- function: peek(p)
  do:
    - if: p.pos >= len(p.src)
      then:
        - return: ""
    - return: p.src[p.pos]
- function: accept(p, tok)
  do:
    - if: slice(p.src, p.pos, min(p.pos + len(tok), len(p.src))) == tok
      then:
        - return: P(p.src, p.pos + len(tok))
    - return: None
- function: number(p)
  do:
    - set:
      - v: 0
    - while: is_digit(peek(p))
      do:
        - set:
          - v: v * 10 + int(peek(p))
        - set:
          - p: P(p.src, p.pos + 1)
    - return: (v, p)
- set:
  - n: int(input())
- set:
  - p: P(repeat_text("12×34−", n) + "1", 0)
- set:
  - total: 0
- while: p.pos < len(p.src)
  do:
    - set:
      - (v, p): number(p)
    - set:
      - total += v
    - for: op in ["×", "−"]
      do:
        - set:
          - q: accept(p, op)
        - if: q != None
          then:
            - set:
              - p: q
- print: total
