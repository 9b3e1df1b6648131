- options:
  - precedence: usual

// The ways to write `n` as a sum of parts that are at most `most`.
- function: partitions(n: int, most: int, inout memo: {(int, int): int}) -> int
  do:
    - if: n == 0
      then:
        - return: 1
    - if: n < 0 or most == 0
      then:
        - return: 0
    - set:
      - known: get(memo, (n, most))
    - if: known != None
      then:
        - return: known
    - set:
      - count: (partitions(n - most, most, memo) + partitions(n, most - 1, memo)) % 1000003
      - memo[(n, most)]: count
    - return: count

- set:
  - n: int(input())
  - memo: {}
- print: partitions(n, n, memo)
