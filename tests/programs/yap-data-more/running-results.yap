// Embedded, these comprehensions can fail and so stay loops, which keep a running result.
- options:
  - overflow: trap

- function: noisy(n)
  do:
    - print: n
    - return: n

- set:
  - xs: [4, 0, 9]
  - grid: [[1, 2], [], [3]]
  - total: 100
  - total: sum([total + xs[i] for i in range(3)])
- print: total
- print: len([x for x in xs if xs[x % 3] > 0])
- print: len([x for x in xs if x > 0]) + len([x for x in xs]) + len([x for x in []])
- print: len([row for row in grid for cell in row if cell > 1])
- print: (any([noisy(xs[i]) > 3 for i in range(2)]), all([xs[i] > 3 for i in range(2)]))
- print: (sum([xs[i] * 0.5 for i in range(3)]), sum([xs[i] * 0.5 for i in range(3) if i > 5]))
- print: sum([noisy(n + xs[1]) for n in [9223372036854775807, 1, -2]])
