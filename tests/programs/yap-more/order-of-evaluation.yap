- function: say(n)
  do:
    - call: write(n)
    - return: n
- set:
  - grid: [[0, 0], [0, 0]]
  - grid[say(1)][say(0)]: say(7)
  - table: {}
  - table[say(2)]: say(3)
- print: ""
- print: say(1) + say(2) * say(3) == 9 or say(4) == 4
- print: get(table, say(2), say(5))
- set:
  - stack: [1, 2, 3]
- while: len(stack) > 0 and stack[len(stack) - 1] + pop(stack) > 2
  do:
    - print: stack
