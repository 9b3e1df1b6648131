// Shows the lines of a log that are at or above a level, then counts the lines of each level.
// A line looks like `2026-03-01 09:15:02 WARN disk is 91% full`.
//
//   yap2rs run examples/log_filter.yap ERROR < examples/log_filter.in

- set:
  - levels: ["DEBUG", "INFO", "WARN", "ERROR"]

- function: rank(level: string) -> int
  do:
    - return: index_of(levels, upper(level))

- set:
  - least: rank("WARN")
- for: arg in args()
  do:
    - set:
      - least: rank(arg)
    - if: least < 0
      then:
        - call: fail($"{arg} is not one of {levels}")

- set:
  - counts: repeat(0, len(levels))
  - showing: False
- while: has_input()
  do:
    - set:
      - line: input()
      - words: split(line)
    // A line with no level, such as part of a stack trace, goes with the line before it.
    - if: len(words) >= 3 and rank(words[2]) >= 0
      then:
        - set:
          - level: rank(words[2])
          - counts[level]: counts[level] + 1
          - showing: level >= least
    - if: showing
      then:
        - print: line

- for: i in range(len(levels))
  do:
    - print: $"{levels[i]}: {counts[i]}"
