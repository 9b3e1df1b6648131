- function: noisy(n)
  do:
    - print: $"evaluated {n}"
    - return: n
- function: total(xs: [int])
  do:
    - return: sum(xs)
- function: run(v: any)
  do:
    - print: total([v, noisy(2)])
- call: run(1)
- call: run("one")
