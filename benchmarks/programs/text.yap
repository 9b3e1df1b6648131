- set:
  - table: ""
- for: i in range(int(input()))
  do:
    - set:
      - table: table + $"item{i},{i * 7 % 1000},  shelf {i % 13}\n"

- set:
  - total: 0
  - report: ""
- for: line in lines(table)
  do:
    - set:
      - cells: split(line, ",")
      - total: total + int(cells[1])
    - if: ends_with(cells[0], "7")
      then:
        - set:
          - report: report + upper(trim(cells[2])) + ";"
- set:
  - ones: 0
- for: c in report
  do:
    - if: c == "1"
      then:
        - set:
          - ones: ones + 1
- print: $"{total} {len(report)} {ones}"
