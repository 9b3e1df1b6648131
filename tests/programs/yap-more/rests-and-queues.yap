// Strings and queues keep their representations in tuples and fields.

- record: Lexer
  fields:
    - rest: string
    - count: int
- function: word(text)
  do:
    - set:
      - n: 0
    - while: n < len(text) and text[n] != " "
      do:
        - set:
          - n += 1
    - return: (slice(text, 0, n), trim(slice(text, n, len(text))))
- function: skip(inout lexer: Lexer)
  do:
    - set:
      - lexer.rest: slice(lexer.rest, 1, len(lexer.rest))
      - lexer.count += 1
- function: take(queue)
  do:
    - set:
      - first: remove(queue, 0)
    - return: (first, queue)
- function: step(state)
  do:
    - set:
      - (text, at): state
    - return: (text[at], (text, at + 1))
- set:
  - n: int(input())
  - rest: repeat_text("één twee drie ", n)
  - letters: 0
- while: rest != ""
  do:
    - set:
      - (w, rest): word(rest)
      - letters += len(w)
- print: letters
- set:
  - lexer: Lexer(repeat_text("aé", n), 0)
- while: len(lexer.rest) > 1
  do:
    - call: skip(lexer)
- print: lexer
- set:
  - queue: range(n)
  - total: 0
- while: len(queue) > 0
  do:
    - set:
      - (x, queue): take(queue)
      - total += x
- print: total
- set:
  - state: (repeat_text("xé", n), 0)
  - accents: 0
- while: state[1] < len(state[0])
  do:
    - set:
      - (c, state): step(state)
      - accents += 1 if c == "é" else 0
- print: accents
- set:
  - path: []
  - m: {i: i * i for i in range(n)}
- while: len(m) > 1
  do:
    - set:
      - (k, v): items(m)[0]
      - path: [values(m)[0] + v + last(values(m))] + path
    - call: remove(m, k)
- print: path[0]
