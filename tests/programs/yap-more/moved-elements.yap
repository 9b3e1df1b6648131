// An element is moved only if nothing can see the gap.
- function: longer(items)
  do:
    - call: push(items, len(items))
    - return: items

- function: both(a, b)
  do:
    - return: len(a) + len(longer(b))

- function: tagged(node, key)
  do:
    - set:
      - child: get(node, key, {})
      - child["seen"]: len(child)
      - node[key]: child
      - node["copy"]: longer([node[key]])
    - return: node

- set:
  - pair: [[1], [2]]
  - shared: [1, [2, 3]]
  - alias: shared
  - index: {"a": [1], "b": [2], "c" + "": []}
- print: (both(pair[0], pair[1]), pair[0])
- print: (longer(shared[1]), shared[0], alias)
- for: key in ["a", "z", "a"]
  do:
    - set:
      - index[key]: longer(get(index, key, []))
      - grown: longer(index["b"])
    - if: key == "z"
      then:
        - continue:
    - set:
      - index["b"]: grown
- print: (index, longer(index.a), longer(index.a), longer(index["b"]))
- print: tagged(tagged({"n": 1}, "x"), "x")

// Arithmetic and indices that are proven to be in range, and some that only look so.
- set:
  - xs: [3, 1, 2]
  - most: 9223372036854775807
- for: i in range(1, len(xs))
  do:
    - set:
      - xs[i] += xs[i - 1] * (i + 1)
- for: i in range(most - 2, most)
  do:
    - print: (i + 1, i + 2, sum([1.5, 2.0]) / 2, sum([x for x in [0.5] if i < 0]))
- for: i in range(len(xs))
  do:
    - print: xs[i]
    - call: pop(xs)
