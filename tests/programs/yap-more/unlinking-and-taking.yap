// Each of these once gave Rust that did not compile cleanly.

- record: Link
  fields:
    - value: int
    - next: Link?

// The field is replaced while its old value is still in use.
- function: unlink(inout link: Link) -> int
  do:
    - set:
      - second: link.next
    - if: second == None
      then:
        - return: 0
    - set:
      - link.next: second.next
    - return: second.value

- function: touch(link: Link?) -> int
  do:
    - set:
      - link.value: 2  // allow: W0011
      - link.next: link.next  // allow: W0011
    - return: link.value  // allow: W0011

- function: show_either(a: [string]?, b: [string]?, is_first: bool)
  do:
    - print: a if is_first else b

- set:
  - chain: Link(1, Link(2, Link(3)))
- print: unlink(chain)
- print: chain
- print: touch(chain)
- call: show_either(["a"], None, True)
- call: show_either(["a"], None, False)
- set:
  - row: [[word, word] for word in split("x y")][0]
- call: push(row, "z")
- print: row
