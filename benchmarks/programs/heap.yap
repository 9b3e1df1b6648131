- options:
  - precedence: usual

- function: add(inout heap: [(int, int)], entry: (int, int))
  do:
    - call: push(heap, entry)
    - set:
      - i: len(heap) - 1
    - while: i > 0 and heap[i] < heap[(i - 1) / 2]
      do:
        - set:
          - parent: (i - 1) / 2
          - (heap[i], heap[parent]): (heap[parent], heap[i])
          - i: parent

- function: take(inout heap: [(int, int)]) -> (int, int)
  do:
    - set:
      - least: heap[0]
      - heap[0]: last(heap)
    - call: pop(heap)
    - set:
      - i: 0
    - while: 2 * i + 1 < len(heap)
      do:
        - set:
          - child: 2 * i + 1
        - if: child + 1 < len(heap) and heap[child + 1] < heap[child]
          then:
            - set:
              - child += 1
        - if: heap[i] <= heap[child]
          then:
            - break:
        - set:
          - (heap[i], heap[child]): (heap[child], heap[i])
          - i: child
    - return: least

- set:
  - heap: [(0, 0)]
  - seed: 1
  - check: 0
- for: id in range(int(input()))
  do:
    - set:
      - seed: seed * 48271 % 2147483647
    - call: add(heap, (seed % 100000, id))
- while: len(heap) > 0
  do:
    - set:
      - (priority, id): take(heap)
      - check: (check * 31 + priority + id) % 1000003
- print: check
