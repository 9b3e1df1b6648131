// Shows the lines of a log that are at or above a level, then counts the lines of each level.
// A line looks like `2026-03-01 09:15:02 WARN disk is 91% full`.

- set:
  - levels: ["DEBUG", "INFO", "WARN", "ERROR"]

// The position of a level among the levels.
- function: rank(level: string) -> int?
  do:
    - set:
      - position: index_of(levels, upper(level))
    - return: position if position >= 0 else None

- function: rank_of_line(line: string) -> int?
  do:
    - set:
      - words: split(line)
    - return: rank(words[2]) if len(words) >= 3 else None

- set:
  - wanted: last(args()) if len(args()) > 0 else "WARN"
  - least: rank(wanted)
- if: least == None
  then:
    - call: fail($"{wanted} is not one of {levels}")

- set:
  - counts: repeat(0, len(levels))
  - showing: False
- while: has_input()
  do:
    - set:
      - line: input()
      - level: rank_of_line(line)
    // A line with no level, such as part of a stack trace, goes with the line before it.
    - if: level != None
      then:
        - set:
          - counts[level] += 1
          - showing: level >= least
    - if: showing
      then:
        - print: line

- for: (name, count) in zip(levels, counts)
  do:
    - print: $"{name}: {count}"

- test: "the level is the third word, in any case"
  do:
    - assert: rank_of_line("2026-03-01 09:15:02 info started") == 1
    - assert: rank_of_line("ERROR") == None
