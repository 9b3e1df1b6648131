// Strings that are read by position, wherever they are kept.
- record: Reader
  fields:
    - text: string
    - at: int

- enum: Source
  cases:
    - Inline(text: string)
    - Missing

- set:
  - alphabet: repeat_text("aβc", 50)

- function: at(text, i)
  do:
    - return: text[i]

- function: backwards(text)
  do:
    - set:
      - out: ""
      - i: len(text)
    - while: len(out) < len(text)
      do:
        - set:
          - i -= 1
          - out += at(text, i)
    - return: out

- function: advance(inout reader: Reader) -> string
  do:
    - set:
      - reader.at += 1
    - return: slice(reader.text, reader.at - 1, reader.at)

- function: grow(inout text: string)
  do:
    - for: i in range(2)
      do:
        - set:
          - text += text[i]

- function: every_other(source: Source, spare: string?) -> string
  do:
    - match: source
      cases:
        - Inline(text):
          - return: join([text[i] for i in range(0, len(text), 2)], "")
        - Missing:
          - if: spare != None
            then:
              - return: join([spare[i] for i in range(len(spare))], "-")
    - return: ""

- function: words(rest)
  do:
    - set:
      - found: []
    - while: len(rest) > 0
      do:
        - call: push(found, rest[0])
        - set:
          - rest: trim(slice(rest, 1, len(rest)))
    - return: found

- print: [backwards("abc"), backwards("ab日é"), backwards(""), at("xyz", 1)]
- set:
  - reader: Reader("é1", 0)
  - name: "añ"
- print: [advance(reader), advance(reader)]
- print: (reader, reader == Reader("é1", 2), {"k": reader.text})
- call: grow(name)
- print: (name, every_other(Source.Inline(name), None), every_other(Source.Missing, "ñu"))
- print: join([alphabet[i * 4] for i in range(4)], "")

- set:
  - grid: lines($"#é#\n.x.")
  - plain: {"text": "日本語", "at": 1}
- call: push(grid, "end")
- for: y in range(len(grid))
  do:
    - set:
      - grid[y]: grid[y][y] + grid[y]
- for: (y, row) in enumerate(grid)
  do:
    - print: [row[x] for x in range(y + 1)]
- print: (grid, sorted(grid), last(grid), contains(grid, "dend"), plain.text[plain.at], plain)
- set:
  - line: upper("a é b")
- while: line != ""
  do:
    - call: write(line[0])
    - set:
      - line: slice(line, 1, len(line))
- print: words("a é  b")

// A long dynamic string is indexed too, and must not be taken for what it was before it grew.
- set:
  - mixed: [repeat_text("é", 100), 1]
- print: (len(mixed[0]), mixed[0][99])
- set:
  - mixed[0] += "z"
- print: (len(mixed[0]), mixed[0][100], slice(mixed[0], 99, 101))
- print: advance(reader)
