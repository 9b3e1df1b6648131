// An empty list suits a tuple, whatever its other uses suggest.
- function: first_n(xs, n)
  do:
    - return: slice(xs, 0, min(n, len(xs)))
- set:
  - nothing: []
  - table: {}
- print: (first_n(["a"], 1), first_n([], 1) + [(1, 2)])
- print: (nothing + [1], nothing + [(1, 2)], [table, {1: 2}], [table, {(1, 2): 1}])

// Nor does a guess keep it from being a target.
- function: fill(inout numbers: [int])
  do:
    - call: push(numbers, 1)
- set:
  - later: []
- call: write(join(later, ""))
- call: fill(later)
- print: later
