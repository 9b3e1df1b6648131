// Each line of the input is a JSON text.
- enum: Suit
  cases:
    - Hearts
    - Spades

- enum: Shape
  cases:
    - Dot
    - Pair(left: Shape, right: Shape?)

- record: Node
  fields:
    - type: string
    - json: any
    - key: (int, float, bool)
    - next: Node?
    - by_suit: {Suit: [decimal]}
    - by_day: {date: int?}
    - by_number: {int: Shape}

- set:
  - node: from_json(input(), Node)
- print: node
- print: to_json(node)
- print: from_json(to_json(node, 4), Node) == node
- print: to_json(([], {}, None, [None], {(1, "a"): Suit.Hearts}), 1)
- print: to_json({"b": 1.0e21, "a": -0.0})
- print: to_json($"\u{1}\u{7f}é\t/")
- while: has_input()
  do:
    - set:
      - text: input()
    - print: (parse_json(text), parse_json(text, int), parse_json(text, float), parse_json(text, decimal?))
- for: depth in [128, 129]
  do:
    - set:
      - nested: repeat_text("[", depth) + "-0" + repeat_text("]", depth)
    - print: parse_json(nested) != None
- print: to_json([sqrt(-1.0)])
