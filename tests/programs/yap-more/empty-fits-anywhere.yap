// None of these statements fails on every path, whatever Rust types their lists are given.
- function: same(xs)
  do:
    - return: xs
- function: shout(words: [string])
  do:
    - return: len(words)
- function: each_plus(xs, suffix)
  do:
    - for: x in xs
      do:
        - print: x + suffix
- function: first(rows)
  do:
    - return: rows[0]

- print: same([1])
- print: shout(same([]))
- call: each_plus([1], 1)
- call: each_plus([], "s")
- print: sum(same([])) + sum(first([[], ["a"]]))

- set:
  - later: []
- for: x in reversed(later)
  do:
    - print: x + "s"
- call: push(later, len(join(later, ",")))
- print: later

- set:
  - table: {}
- if: contains(table, 1)
  then:
    - call: remove(table, 1)
- for: key in table
  do:
    - print: key + "s"

- set:
  - record: {"items": []}
- print: record.items + [1.5]
- print: shout(record.items)

- set:
  - stack: [1]
- call: pop(stack)
- print: shout(stack)
- if: len(stack) > 0
  then:
    - print: [1 / int(0), 1 % floor(0), 1 / get({}, "k", 0), sqrt(1.5 / float(0))]
