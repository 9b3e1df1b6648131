- set:
  - grid: [[1, 2]]
- for: j in range(2)
  do:
    - print: j
    - if: j == 1
      then:
        - set:
          - grid[3][j]: 1
