// Summarises each numeric column of a CSV file on standard input.

- record: Column
  fields:
    - name: string
    - numbers: [float]

// Splits a line at its commas, except for those between double quotes.
- function: split_cells(line: string) -> [string]
  do:
    - set:
      - cells: []
      - cell: ""
      - quoted: False
    - for: c in line
      do:
        - if: c == $"\""
          then:
            - set:
              - quoted: not quoted
          elif: c == "," and not quoted
          then:
            - call: push(cells, trim(cell))
            - set:
              - cell: ""
          else:
            - set:
              - cell += c
    - call: push(cells, trim(cell))
    - return: cells

- function: median(numbers: [float]) -> float
  do:
    - set:
      - ordered: sorted(numbers)
      - count: len(ordered)
    - return: (ordered[(count - 1) / 2] + ordered[count / 2]) / 2

- if: not has_input()
  then:
    - call: fail("the input is empty")
- set:
  - columns: [Column(name, []) for name in split_cells(input())]

- while: has_input()
  do:
    - for: (i, cell) in enumerate(split_cells(input()))
      do:
        - set:
          - number: parse_float(cell)
        - if: number != None and i < len(columns)
          then:
            - call: push(columns[i].numbers, number)

- for: column in columns
  do:
    - set:
      - numbers: column.numbers
      - count: len(numbers)
    - if: count > 0
      then:
        - print: $"{column.name}: {count} values from {min(numbers)} to {max(numbers)}"
        - print: $"  mean {sum(numbers) / float(count):.2}, median {median(numbers):.2}"

- test: "a comma between quotes stays in its cell"
  do:
    - assert: split_cells($"a, \"b, c\",") == ["a", "b, c", ""]

- test: "the median of an even count lies halfway"
  do:
    - assert: median([9.0, 1.0, 2.0, 4.0]) == 3.0
