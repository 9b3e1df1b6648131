// Each of these once gave a wrong result, or an error.
- record: Series
  fields:
    - points: [float]
- function: opaque(v: any) -> any
  do:
    - return: v
- function: bump(inout n: int) -> int
  do:
    - set:
      - n += 1
    - return: n

// An untyped parameter has the declared type of its target.
- function: add_one(inout xs)
  do:
    - call: push(xs, 1)
    - print: xs
- set:
  - series: Series([])
  - plain: [2.5]
- call: add_one(series.points)
- call: add_one(plain)

// Lists that might hold a part without an order.
- print: max([1.5], [[2.5, None][0]])

- print: items(opaque({"a": 1, 2: "b"}))

// A key is taken before its value.
- set:
  - n: 0
- print: {n: bump(n) for i in range(2)}

// The element type of an empty list is a guess.
- set:
  - nothing: []
- print: (any(nothing), sorted(nothing, x -> x))

// So is that of a list of None.
- function: count(names: [string?]) -> int
  do:
    - return: len(names)
- set:
  - slots: [None]
- print: (count(slots), slots[0] == 1, slots[0] != series)
