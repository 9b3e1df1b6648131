- options:
  - precedence: usual

- enum: Token
  cases:
    - Number(value: int)
    - Name(text: string)
    - Symbol(text: string)

- record: Scanner
  fields:
    - text: string
    - at: int

- function: peek(scanner: Scanner) -> string
  do:
    - return: scanner.text[scanner.at] if scanner.at < len(scanner.text) else ""

- function: next_token(inout scanner: Scanner) -> Token?
  do:
    - while: peek(scanner) == " "
      do:
        - set:
          - scanner.at += 1
    - set:
      - start: scanner.at
    - if: start == len(scanner.text)
      then:
        - return: None
    - if: is_digit(peek(scanner))
      then:
        - while: is_digit(peek(scanner))
          do:
            - set:
              - scanner.at += 1
        - return: Token.Number(int(slice(scanner.text, start, scanner.at)))
    - while: is_letter(peek(scanner))
      do:
        - set:
          - scanner.at += 1
    - if: scanner.at > start
      then:
        - return: Token.Name(slice(scanner.text, start, scanner.at))
    - set:
      - scanner.at += 1
    - return: Token.Symbol(scanner.text[start])

- set:
  - scanner: Scanner(repeat_text("total = (price + 125) * count - 7; ", int(input())), 0)
  - check: 0
- while: True
  do:
    - match: next_token(scanner)
      cases:
        - Number(value):
          - set:
            - check += value
        - Name(text):
          - set:
            - check += len(text)
        - Symbol(text):
          - set:
            - check += ord(text)
        - None:
          - break:
- print: check

// A result that is a part of an argument must outlive a change to that argument.
- set:
  - scanner: Scanner("é 1", 0)
  - before: peek(scanner)
- print: (peek(scanner), next_token(scanner), peek(scanner), before)
- for: c in peek(scanner)
  do:
    - set:
      - scanner.text: peek(scanner) + "xy"
- print: scanner
