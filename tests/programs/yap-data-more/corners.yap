// Small uses of many constructs together, several of them on dynamic values.

- record: N
  fields:
    - v: int
    - next: N?
- record: P
  fields:
    - x: float
    - y: float?
    - tags: [string]
    - extra: any
- enum: L
  cases:
    - Nil
    - Cons(head: string, tail: L)
- function: middle(head: N?) -> int?
  do:
    - set:
      - (slow, fast): (head, head)
    - while: fast != None and fast.next != None and slow != None
      do:
        - set:
          - slow: slow.next
          - fast: fast.next.next
    - return: None if slow == None else slow.v
- function: second(n: N?) -> int
  do:
    - if: n == None or n.next == None
      then:
        - return: -1
    - return: n.next.v
- function: length(l: L) -> int
  do:
    - set:
      - n: 0
    - while: True
      do:
        - match: l
          cases:
            - Nil:
              - return: n
            - Cons(_, tail):
              - set:
                - n += 1
                - l: tail
- function: prepend(inout l: L, s: string)
  do:
    - set:
      - l: L.Cons(s, l)
- function: bump(inout x, by)
  do:
    - set:
      - x += by
    - return: x
- function: pair(flag)
  do:
    - if: flag
      then:
        - return: (1, None)
    - return: (2.5, "s")
- function: swap(inout a, inout b)
  do:
    - set:
      - (a, b): (b, a)
- set:
  - h: None
- for: i in range(5)
  do:
    - set:
      - h: N(i, h)
- print: (middle(h), second(h), second(None))
- set:
  - l: L.Nil
- call: prepend(l, "a")
- call: prepend(l, "b")
- print: (length(l), l)
- set:
  - p: P(1, 2, [], None)
  - data: {"n": 1, "s": "x", "xs": [1, 2]}
  - n: 1
- print: [bump(p.x, 1), bump(data.n, 2), n + bump(n, 0.5), n]
- call: push(p.tags, "t")
- set:
  - p.extra: [1, None, "a"]
  - p.y: n
- print: p
- print: [pair(True), pair(False)]
- for: inout v in data.xs
  do:
    - set:
      - v *= 2
- print: data
- set:
  - (k, val): split("a=b", "=")
  - (q, r): [7, 8]
- call: swap(k, val)
- call: swap(q, r)
- print: $"{k}{val}{q}{r} {p.y:>6} {data.n:5}|{255:04x} {-1234567.891:,.2} {k:^4}|{p.y ?? 0:06.1}"
- set:
  - grid: {(x, y): x * y for x in range(2) for y in range(2) if x != y}
  - words: ["bb", "a", "cc"]
- print: (grid, get(grid, (1, 0)), get(grid, (5, 5)), contains(grid, (0, 1)))
- print: sum([len(w) * len(words) for w in words for c in chars(w) if c != "a"])
- print: (min(zip(words, [3, 1, 2])), max(enumerate(words)), sorted([[2, 1], [1, 5]]), min((1, 2.5), (1, 2)))
- for: x in [w + "!" for w in words if w != "a"]
  do:
    - print: x
- match: data.s
  cases:
    - 1, None:
      - print: "one"
    - "x":
      - print: "ex"
    - _:
- set:
  - o: get({"a": "b"}, k)
- match: o
  cases:
    - "b":
      - print: "bee"
    - None:
      - print: type_of(o)
    - _:
      - print: o + "?"
- if: len(words) > 1 and any([w == "a" for w in words]) or all([w == "" for w in words])
  then:
    - print: [[i * j for j in range(2)] for i in range(2)]
- print: grid[(9, 9)]
