- function: make(n, seed)
  do:
    - set:
      - rows: repeat(repeat(0.0, n), n)
    - for: i in range(n)
      do:
        - for: j in range(n)
          do:
            - set:
              - rows[i][j]: (i * seed + j) % 17 / 16.0
    - return: rows

- function: multiply(a, b, n)
  do:
    - set:
      - c: repeat(repeat(0.0, n), n)
    - for: i in range(n)
      do:
        - for: k in range(n)
          do:
            - for: j in range(n)
              do:
                - set:
                  - c[i][j]: c[i][j] + (a[i][k] * b[k][j])
    - return: c

- set:
  - n: int(input())
  - c: multiply(make(n, 3), make(n, 5), n)
  - trace: 0.0
- for: i in range(n)
  do:
    - set:
      - trace: trace + c[i][i]
- print: $"{trace:.8}"
