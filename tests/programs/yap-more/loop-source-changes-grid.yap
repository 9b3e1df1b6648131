- set:
  - grid: [[1, 2], [3, 4], [0, 1]]
  - seen: []
- for: column in pop(grid)
  do:
    - call: push(seen, grid[0][column])
- print: seen
