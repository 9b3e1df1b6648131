// A later argument reads the state that an earlier one hands over.

- options:
  - precedence: usual
- record: S
  fields:
    - queue: [int]
    - dist: {int: int}
- function: visit(s, v, d)
  do:
    - if: contains(s.dist, v)
      then:
        - return: s
    - set:
      - s.dist[v]: d
    - call: push(s.queue, v)
    - return: s
- function: step(s, n)
  do:
    - set:
      - u: remove(s.queue, 0)
    - for: v in [u * 2 % n, (u * 2 + 1) % n]
      do:
        - set:
          - s: visit(s, v, s.dist[u] + 1)
    - return: s
- set:
  - n: int(input())
- set:
  - s: S([1], {1: 0})
- while: len(s.queue) > 0
  do:
    - set:
      - s: step(s, n)
- print: sum(values(s.dist))
