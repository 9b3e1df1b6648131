// With a copy of the rest of the list at each step, this would not finish in time.
- record: Link
  fields:
    - value: int
    - next: Link?

- function: pop_link(inout head: Link?) -> int?
  do:
    - if: head == None
      then:
        - return: None
    - set:
      - value: head.value
      - head: head.next
    - return: value

- function: remove_link(inout head: Link?, unwanted: int)
  do:
    - if: head == None
      then:
        - return:
      elif: head.value == unwanted
      then:
        - set:
          - head: head.next
      else:
        - call: remove_link(head.next, unwanted)

- function: find(head: Link?, wanted: int) -> Link?
  do:
    - while: head != None
      do:
        - if: head.value == wanted
          then:
            - break:
        - set:
          - head: head.next
    - return: head

- function: merge(a: Link?, b: Link?) -> Link?
  do:
    - if: a == None
      then:
        - return: b
    - if: b == None
      then:
        - return: a
    - if: a.value < b.value
      then:
        - set:
          - (a, b): (b, a)
    - set:
      - a.next: merge(a.next, b)
    - return: a

- set:
  - (even, odd): (None, None)
- for: i in range(20_000)
  do:
    - set:
      - even: Link(2 * i, even)
      - odd: Link(2 * i + 1, odd)
- set:
  - all: merge(even, odd)
- print: find(all, 1)
- set:
  - total: 0
- for: i in range(19_999)
  do:
    - set:
      - top: pop_link(all) ?? 0
      - total += top
    - call: remove_link(all, top - 1)
- print: (total, all)
