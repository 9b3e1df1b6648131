// Summarises each numeric column of a CSV file on standard input.
//
//   yap2rs run examples/csv_summary.yap < examples/csv_summary.in

// Splits a line at its commas, except for those between double quotes.
- function: fields(line: string) -> [string]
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
              - cell: cell + c
    - return: cells + [trim(cell)]

- function: is_number(text: string) -> bool
  do:
    - if: starts_with(text, "-")
      then:
        - set:
          - text: slice(text, 1, len(text))
    - for: c in text
      do:
        - if: not contains("0123456789.", c)
          then:
            - return: False
    - return: replace(text, ".", "") != "" and len(split(text, ".")) <= 2

- if: not has_input()
  then:
    - call: fail("the input is empty")
- set:
  - columns: []
- for: name in fields(input())
  do:
    - call: push(columns, {"name": name, "numbers": []})

- while: has_input()
  do:
    - set:
      - cells: fields(input())
    - for: i in range(min(len(cells), len(columns)))
      do:
        - if: is_number(cells[i])
          then:
            - call: push(columns[i].numbers, float(cells[i]))

- for: column in columns
  do:
    - set:
      - numbers: sorted(column.numbers)
      - count: len(numbers)
    - if: count > 0
      then:
        - set:
          - mean: sum(numbers) / float(count)
          - median: (numbers[(count - 1) / 2] + numbers[count / 2]) / 2
        - print: $"{column.name}: {count} values from {numbers[0]} to {numbers[count - 1]}"
        - print: $"  mean {mean:.2}, median {median:.2}"
