// Values that are moved, taken or borrowed in Rust still behave as copies.

- record: Bag
  fields:
    - name: string?
    - items: [string]
    - spare: [string]
    - inner: Bag?

- function: greet(name: string?, times: int?) -> string
  do:
    - if: name == None
      then:
        - set:
          - name: "you"
    - if: times == None
      then:
        - set:
          - times: 1
    - return: repeat_text(name, times)

- function: shift(inout bag: Bag)
  do:
    - set:
      - (bag.items, bag.spare): (bag.spare, bag.items)
      - bag.inner: Bag(bag.name, [], [], bag.inner)

- function: both(inout a: [string], inout b: [string], c: [string])
  do:
    - call: push(a, $"{len(c)}")
    - call: push(b, $"{len(a)}")

- function: mark(inout bag: Bag?)
  do:
    - if: bag != None and bag.inner != None
      then:
        - for: inout item in bag.items
          do:
            - set:
              - item += bag.name ?? "?"
        - call: both(bag.inner.items, bag.inner.spare, bag.inner.items)

- print: greet(None, 2) + greet("me", None)
- set:
  - bag: Bag("b", ["x"], ["y", "z"])
  - before: bag
  - items: bag.items
- call: shift(bag)
- call: both(bag.items, bag.spare, bag.items)
- set:
  - maybe: bag if len(items) > 0 else None
- call: mark(maybe)
- print: before
- print: items
- print: bag
- print: maybe
