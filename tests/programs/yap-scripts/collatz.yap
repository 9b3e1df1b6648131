// How many steps it takes to get from n to 1.
- function: steps(n)
  do:
    - set:
      - count: 0
    - while: n != 1
      do:
        - if: n % 2 == 0
          then:
            - set:
              - n: n / 2
          else:
            - set:
              - n: 3 * n + 1
        - set:
          - count: count + 1
    - return: count

- for: start in [6, 27]
  do:
    - print: $"{start} takes {steps(start)} steps"
