// A recursion hands a list down, and gets it back in a tuple.

- options:
  - precedence: usual
- function: find(parent, x)
  do:
    - if: parent[x] == x
      then:
        - return: (parent, x)
    - set:
      - (parent, r): find(parent, parent[x])
    - set:
      - parent[x]: r
    - return: (parent, r)
- function: union(uf, a, b)
  do:
    - set:
      - (p, ra): find(uf["parent"], a)
    - set:
      - (p, rb): find(p, b)
    - set:
      - uf["parent"]: p
    - if: ra != rb
      then:
        - if: uf["size"][ra] < uf["size"][rb]
          then:
            - set:
              - (ra, rb): (rb, ra)
        - set:
          - uf["parent"][rb]: ra
        - set:
          - uf["size"][ra] += uf["size"][rb]
    - return: uf
- set:
  - n: int(input())
- set:
  - uf: {"parent": range(n), "size": [1 for i in range(n)]}
- for: i in range(n)
  do:
    - set:
      - uf: union(uf, i * 7919 % n, i * i % n)
- print: max(uf["size"])
