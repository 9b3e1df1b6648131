- function: both(a, b)
  do:
    - call: push(b, len(a))
    - return: b
- set:
  - xs: [1, 5, 0]
  - xs[xs[0]]: len(xs)
- print: xs
- call: push(xs, pop(xs))
- print: xs + [pop(xs)] + xs
- for: x in xs
  do:
    - set:
      - xs: xs + [x + xs[0]]
- print: both(xs, xs)
- set:
  - names: ["a", "b"]
  - first: names[0]
  - names[0]: names[0] + names[1] + first
  - text: "ab"
- for: c in text
  do:
    - set:
      - text: text + c + text
- print: [first, names, text]
- set:
  - m: {"k": "j", "j": "k"}
  - m[m.j]: m[m.j] + remove(m, "k")
- print: m
