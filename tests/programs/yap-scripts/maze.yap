// Reads a maze, and draws the shortest way from S to E by breadth-first search.
//
//   yap2rs run examples/maze.yap < examples/maze.in

- set:
  - moves: [{"x": 1, "y": 0}, {"x": 0, "y": 1}, {"x": -1, "y": 0}, {"x": 0, "y": -1}]

- function: locate(grid, mark)
  do:
    - for: y in range(len(grid))
      do:
        - if: contains(grid[y], mark)
          then:
            - return: {"x": index_of(grid[y], mark), "y": y}
    - call: fail($"the maze has no {mark}")

- function: is_open(grid, x, y)
  do:
    - return: y >= 0 and y < len(grid) and x >= 0 and x < len(grid[y]) and grid[y][x] != "#"

- set:
  - grid: []
  - came_from: []
- while: has_input()
  do:
    - set:
      - row: chars(input())
    - call: push(came_from, repeat(-1, len(row)))
    - call: push(grid, row)

// The queue keeps every cell that was reached, and came_from holds positions in it.
- set:
  - start: locate(grid, "S")
  - goal: locate(grid, "E")
  - queue: [start]
  - came_from[start.y][start.x]: 0
  - head: 0
- while: head < len(queue)
  do:
    - set:
      - cell: queue[head]
    - for: move in moves
      do:
        - set:
          - x: cell.x + move.x
          - y: cell.y + move.y
        - if: is_open(grid, x, y) and came_from[y][x] < 0
          then:
            - set:
              - came_from[y][x]: head
            - call: push(queue, {"x": x, "y": y})
    - set:
      - head: head + 1

- if: came_from[goal.y][goal.x] < 0
  then:
    - print: "There is no way through."
    - call: exit(1)

- set:
  - steps: 1
  - cell: queue[came_from[goal.y][goal.x]]
- while: cell != start
  do:
    - set:
      - grid[cell.y][cell.x]: "."
      - cell: queue[came_from[cell.y][cell.x]]
      - steps: steps + 1
- for: row in grid
  do:
    - print: join(row, "")
- print: $"{steps} steps"
