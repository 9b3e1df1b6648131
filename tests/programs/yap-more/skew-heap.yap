// A match hands on either its subject or the parts of it.

- options:
  - precedence: usual
- enum: Heap
  cases:
    - Empty
    - Node(key: int, left: Heap, right: Heap)
- function: merge(a: Heap, b: Heap) -> Heap
  do:
    - match: a
      cases:
        - Empty:
          - return: b
        - Node(x, al, ar):
          - match: b
            cases:
              - Empty:
                - return: a
              - Node(y, bl, br):
                - if: x <= y
                  then:
                    - return: Heap.Node(x, merge(ar, b), al)
                - return: Heap.Node(y, merge(br, a), bl)
- set:
  - h: Heap.Empty
- for: i in range(int(input()))
  do:
    - set:
      - h: merge(h, Heap.Node(i * 7919 % 10007, Heap.Empty, Heap.Empty))
- print: h == Heap.Empty
