// Evaluates a formula on each line of standard input. `name = formula` keeps the result.
//
//   yap2rs run examples/formulas.yap < examples/formulas.in

- enum: Formula
  cases:
    - Number(value: float)
    - Name(name: string)
    - Negated(operand: Formula)
    - Binary(left: Formula, operator: string, right: Formula)

- set:
  // How tightly each operator binds.
  - strengths: {"+": 1, "-": 1, "*": 2, "/": 2}

// The tokens in reverse, so that `pop` takes the next one.
- function: tokenize(text: string) -> [string]
  do:
    - set:
      - spaced: [$" {c} " if contains("+-*/()", c) else c for c in text]
    - return: reversed(split(join(spaced, "")))

- function: parse_operand(inout tokens: [string]) -> Formula
  do:
    - if: len(tokens) == 0
      then:
        - call: fail("the formula ends too soon")
    - set:
      - token: pop(tokens)
      - number: parse_float(token)
    - if: token == "-"
      then:
        - return: Formula.Negated(parse_operand(tokens))
      elif: token == "("
      then:
        - set:
          - inner: parse_chain(tokens, 1)
        - if: len(tokens) == 0 or pop(tokens) != ")"
          then:
            - call: fail("a bracket is not closed")
        - return: inner
      elif: is_letter(token)
      then:
        - return: Formula.Name(token)
      elif: number != None
      then:
        - return: Formula.Number(number)
    - call: fail($"unexpected {token}")

// Parses operands for as long as the operators between them have at least this strength.
- function: parse_chain(inout tokens: [string], least: int) -> Formula
  do:
    - set:
      - left: parse_operand(tokens)
    - while: len(tokens) > 0 and get(strengths, last(tokens), 0) >= least
      do:
        - set:
          - operator: pop(tokens)
          - right: parse_chain(tokens, strengths[operator] + 1)
          - left: Formula.Binary(left, operator, right)
    - return: left

- function: parse(text: string) -> Formula
  do:
    - set:
      - tokens: tokenize(text)
      - formula: parse_chain(tokens, 1)
    - if: len(tokens) > 0
      then:
        - call: fail($"unexpected {last(tokens)}")
    - return: formula

- function: apply(a: float, operator: string, b: float) -> float
  do:
    - match: operator
      cases:
        - "+":
          - return: a + b
        - "-":
          - return: a - b
        - "*":
          - return: a * b
        - _:
          - return: a / b

- function: evaluate(formula: Formula, known: {string: float}) -> float
  do:
    - match: formula
      cases:
        - Number(value):
          - return: value
        - Name(name):
          - return: known[name]
        - Negated(operand):
          - return: -evaluate(operand, known)
        - Binary(left, operator, right):
          - return: apply(evaluate(left, known), operator, evaluate(right, known))

- set:
  - known: {}
- while: has_input()
  do:
    - set:
      - line: input()
      - sides: split(line, "=", 2)
      - value: evaluate(parse(last(sides)), known)
    - print: $"{line:<28}{value:>10,.2}"
    - if: len(sides) == 2
      then:
        - set:
          - known[trim(sides[0])]: value

- test: "products bind tighter than sums"
  do:
    - assert: evaluate(parse("2 + 3 * x"), {"x": 4.0}) == 14

- test: "equal operators group from the left"
  do:
    - assert: parse("a - b - c") == parse("(a - b) - c")

- test: "a bracket must be closed"
  fails: "not closed"
  do:
    - print: parse("(1 + 2")
