// A list that is passed on in a tuple moves with it.

- options:
  - precedence: usual
- function: peek(st)
  do:
    - set:
      - (toks, i): st
    - return: toks[i] if i < len(toks) else "eof"
- function: nxt(st)
  do:
    - set:
      - (toks, i): st
    - return: (toks[i], (toks, i + 1))
- set:
  - n: int(input())
- set:
  - st: (split(repeat_text("1 + 2 ; ", n)), 0)
- set:
  - total: 0
- while: peek(st) != "eof"
  do:
    - set:
      - (t, st): nxt(st)
    - if: is_digit(t)
      then:
        - set:
          - total += int(t)
- print: total
