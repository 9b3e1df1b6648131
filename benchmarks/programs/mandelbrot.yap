- set:
  - n: int(input())
  - inside: 0
- for: row in range(n)
  do:
    - for: column in range(n)
      do:
        - set:
          - cr: 2.0 * column / n - 1.5
          - ci: 2.0 * row / n - 1.0
          - zr: 0.0
          - zi: 0.0
          - steps: 0
        - while: steps < 100 and (zr * zr) + (zi * zi) <= 4.0
          do:
            - set:
              - next: (zr * zr) - (zi * zi) + cr
              - zi: 2.0 * zr * zi + ci
              - zr: next
              - steps: steps + 1
        - if: steps == 100
          then:
            - set:
              - inside: inside + 1
- print: inside
