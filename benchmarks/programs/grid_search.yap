- options:
  - precedence: usual

- function: is_open(x: int, y: int, size: int) -> bool
  do:
    - return: x >= 0 and y >= 0 and x < size and y < size and (x * x + 3 * y + x * y) % 7 != 3

- set:
  - size: int(input())
  - distances: {(0, 0): 0}
  - queue: [(0, 0)]
  - total: 0
- while: len(queue) > 0
  do:
    - set:
      - (x, y): remove(queue, 0)
      - distance: distances[(x, y)]
      - total += distance
    - for: (dx, dy) in [(1, 0), (0, 1), (-1, 0), (0, -1)]
      do:
        - set:
          - next: (x + dx, y + dy)
        - if: is_open(x + dx, y + dy, size) and not contains(distances, next)
          then:
            - set:
              - distances[next]: distance + 1
            - call: push(queue, next)
- print: $"{len(distances)} {total}"
