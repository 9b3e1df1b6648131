- function: entry(i, j)
  do:
    - return: 1.0 / ((i + j) * (i + j + 1) / 2 + i + 1)

- function: times(v, transposed)
  do:
    - set:
      - result: []
    - for: i in range(len(v))
      do:
        - set:
          - total: 0.0
        - for: j in range(len(v))
          do:
            - if: transposed
              then:
                - set:
                  - total: total + (entry(j, i) * v[j])
              else:
                - set:
                  - total: total + (entry(i, j) * v[j])
        - call: push(result, total)
    - return: result

- set:
  - u: repeat(1.0, int(input()))
  - v: u
- for: _round in range(10)
  do:
    - set:
      - v: times(times(u, False), True)
      - u: times(times(v, False), True)
- set:
  - uv: 0.0
  - vv: 0.0
- for: i in range(len(u))
  do:
    - set:
      - uv: uv + (u[i] * v[i])
      - vv: vv + (v[i] * v[i])
- print: $"{sqrt(uv / vv):.9}"
