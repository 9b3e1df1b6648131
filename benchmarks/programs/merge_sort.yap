- function: merge(a, b)
  do:
    - set:
      - merged: []
      - i: 0
      - j: 0
    - while: i < len(a) and j < len(b)
      do:
        - if: a[i] <= b[j]
          then:
            - call: push(merged, a[i])
            - set:
              - i: i + 1
          else:
            - call: push(merged, b[j])
            - set:
              - j: j + 1
    - return: merged + slice(a, i, len(a)) + slice(b, j, len(b))

- function: sort(items)
  do:
    - if: len(items) <= 1
      then:
        - return: items
    - set:
      - middle: len(items) / 2
    - return: merge(sort(slice(items, 0, middle)), sort(slice(items, middle, len(items))))

- set:
  - items: []
  - seed: 1
- for: _count in range(int(input()))
  do:
    - set:
      - seed: seed * 48271 % 2147483647
    - call: push(items, seed)
- set:
  - check: 0
- for: item in sort(items)
  do:
    - set:
      - check: (check * 31 + item) % 1000000007
- print: check
