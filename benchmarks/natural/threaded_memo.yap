// A memo that goes into each call and comes back with the answer.
- function: stairs(n, seen)
  do:
    - if: n < 3
      then:
        - return: [n, seen]
    - if: contains(seen, n)
      then:
        - return: [seen[n], seen]
    - set:
      - short: stairs(n - 1, seen)
      - long: stairs(n - 3, short[1])
      - seen: long[1]
      - seen[n]: (short[0] + long[0]) % 99991
    - return: [seen[n], seen]

- print: stairs(10000, {})[0]
