- function: wrap(v, n)
  do:
    - if: n == 0
      then:
        - return: v
    - return: wrap([v], n - 1)
- set:
  - x: []
- for: _i in range(3)
  do:
    - set:
      - x: [x]
- print: x
- print: wrap(1, 10)
- set:
  - chain: {}
- for: i in range(200000)
  do:
    - set:
      - chain: {"value": i, "next": chain}
- print: chain == chain
- print: len(str(chain)) > 1000000
