// A conversion checks the values that end up in its operand, after all operands have run.
- function: noisy(n)
  do:
    - print: $"evaluated {n}"
    - return: n
- function: size(m: {string: int})
  do:
    - return: len(m)
- function: count(rows: [[int]])
  do:
    - return: len(rows)
- function: both(xs: [int], n: int)
  do:
    - return: len(xs) + n
- function: run(v: any, mixed: [any])
  do:
    - print: size({"a": v, "a": 1})
    - print: count([repeat(v, 0)])
    - print: contains(keys({1: 2, "b": 3}), mixed[0])
    - print: index_of(keys({1: 2, "b": 3}), True)
    - print: both(mixed, noisy(7))
- call: run("text", [1.0, "b"])
