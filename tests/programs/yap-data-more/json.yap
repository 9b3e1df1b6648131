// Parses JSON into an enum, changes it, and prints it back.
- options:
  - precedence: usual

- enum: Json
  cases:
    - Null
    - Flag(value: bool)
    - Number(value: int)
    - Text(value: string)
    - Array(items: [Json])
    - Object(members: [(string, Json)])

- record: Parser
  fields:
    - text: [string]
    - at: int

- function: peek(parser: Parser) -> string?
  do:
    - return: parser.text[parser.at] if parser.at < len(parser.text) else None

- function: skip_spaces(inout parser: Parser)
  do:
    - while: is_space(peek(parser) ?? "")
      do:
        - set:
          - parser.at += 1

- function: eat(inout parser: Parser, wanted: string) -> bool
  do:
    - call: skip_spaces(parser)
    - if: peek(parser) != wanted
      then:
        - return: False
    - set:
      - parser.at += 1
    - return: True

- function: word(inout parser: Parser) -> string
  do:
    - set:
      - word: ""
      - c: peek(parser)
    - while: c != None and (is_letter(c) or is_digit(c))
      do:
        - set:
          - word += c
          - parser.at += 1
          - c: peek(parser)
    - return: word

- function: parse(inout parser: Parser) -> Json?
  do:
    - if: eat(parser, "[")
      then:
        - set:
          - items: []
        - while: not eat(parser, "]")
          do:
            - set:
              - item: parse(parser)
            - if: item == None
              then:
                - return: None
            - call: push(items, item)
            - call: eat(parser, ",")
        - return: Json.Array(items)
    - if: eat(parser, "{")
      then:
        - set:
          - members: []
        - while: not eat(parser, "}")
          do:
            - call: skip_spaces(parser)
            - set:
              - name: word(parser)
            - if: not eat(parser, ":")
              then:
                - return: None
            - call: push(members, (name, parse(parser) ?? Json.Null))
            - call: eat(parser, ",")
        - return: Json.Object(members)
    - set:
      - text: word(parser)
    - match: text
      cases:
        - "":
          - return: None
        - "null":
          - return: Json.Null
        - "true", "false":
          - return: Json.Flag(text == "true")
        - _:
          - set:
            - number: parse_int(text)
          - return: Json.Text(text) if number == None else Json.Number(number)

- function: render(json: Json) -> string
  do:
    - match: json
      cases:
        - Null:
          - return: "null"
        - Flag(value):
          - return: str(value)
        - Number(value):
          - return: $"{value:,}"
        - Text(value):
          - return: $"'{value}'"
        - Array(items):
          - return: "[" + join([render(item) for item in items], ", ") + "]"
        - Object(members):
          - set:
            - entries: [$"{name}: {render(value)}" for (name, value) in sorted(members, (name, _) -> name)]
          - return: "{" + join(entries, ", ") + "}"

- function: total(json: Json) -> int
  do:
    - match: json
      cases:
        - Number(n):
          - return: n
        - Array(items):
          - return: sum([total(item) for item in items])
        - Object(members):
          - return: sum([total(value) for (_, value) in members])
        - _:
          - return: 0

- for: source in ["{b: [1, 2000, true], a: {x: null, y: hi}}", "[1, ?]"]
  do:
    - set:
      - parser: Parser(chars(source), 0)
      - json: parse(parser)
    - if: json == None
      then:
        - print: $"bad JSON at {parser.at}"
        - continue:
    - print: render(json)
    - print: total(json)
    - print: json
