// Reads a maze, and draws the shortest way from S to E by breadth-first search.
//
//   yap2rs run examples/maze.yap < examples/maze.in

- set:
  - moves: [(1, 0), (0, 1), (-1, 0), (0, -1)]

- function: locate(grid: [[string]], mark: string) -> (int, int)
  do:
    - for: (y, row) in enumerate(grid)
      do:
        - if: contains(row, mark)
          then:
            - return: (index_of(row, mark), y)
    - call: fail($"the maze has no {mark}")

- function: is_open(grid: [[string]], x: int, y: int) -> bool
  do:
    - return: y >= 0 and y < len(grid) and x >= 0 and x < len(grid[y]) and grid[y][x] != "#"

// The cells between S and E on a shortest way, if there is a way.
- function: solve(grid: [[string]]) -> [(int, int)]?
  do:
    - set:
      - start: locate(grid, "S")
      - goal: locate(grid, "E")
      - came_from: {start: start}
      - frontier: [start]
    - while: not contains(came_from, goal)
      do:
        - if: len(frontier) == 0
          then:
            - return: None
        - set:
          - reached: []
        - for: (x, y) in frontier
          do:
            - for: (dx, dy) in moves
              do:
                - set:
                  - next: (x + dx, y + dy)
                - if: is_open(grid, x + dx, y + dy) and not contains(came_from, next)
                  then:
                    - set:
                      - came_from[next]: (x, y)
                    - call: push(reached, next)
        - set:
          - frontier: reached

    - set:
      - way: []
      - cell: came_from[goal]
    - while: cell != start
      do:
        - call: push(way, cell)
        - set:
          - cell: came_from[cell]
    - return: reversed(way)

- set:
  - grid: [chars(line) for line in lines(read_input())]
  - way: solve(grid)
- if: way == None
  then:
    - print: "There is no way through."
    - call: exit(1)

- for: (x, y) in way
  do:
    - set:
      - grid[y][x]: "."
- for: row in grid
  do:
    - print: join(row, "")
- print: $"{len(way) + 1} steps"

- test: "the way leads round a wall"
  do:
    - assert: solve([chars("S#E"), chars("   ")]) == [(0, 1), (1, 1), (2, 1)]

- test: "a wall can close the way"
  do:
    - assert: solve([chars("S#E")]) == None

- test: "a maze needs an end"
  fails: "has no E"
  do:
    - print: solve([chars("S  ")])
