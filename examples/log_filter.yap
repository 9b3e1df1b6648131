// Shows the lines of a log that are at or above a level, then counts the lines of each level.
// A line looks like `2026-03-01 09:15:02 WARN disk is 91% full`. After the level, the arguments may
// give the first day to show.
//
//   yap2rs run examples/log_filter.yap ERROR 2026-03-01 < examples/log_filter.in

- record: Entry
  fields:
    - day: date
    - level: int

- set:
  - levels: ["DEBUG", "INFO", "WARN", "ERROR"]

// The position of a level among the levels.
- function: rank(level: string) -> int?
  do:
    - set:
      - position: index_of(levels, upper(level))
    - return: position if position >= 0 else None

- function: entry_of(line: string) -> Entry?
  do:
    - set:
      - parts: captures(line, "^(\S+)\s+[0-9:.]+\s+(\w+)")
    - if: parts == None
      then:
        - return: None
    - set:
      - day: parse_date(parts[1])
      - level: rank(parts[2])
    - return: Entry(day, level) if (day != None) and (level != None) else None

- set:
  - arguments: args()
  - wanted: arguments[0] if len(arguments) > 0 else "WARN"
  - since: date(arguments[1]) if len(arguments) > 1 else date(1, 1, 1)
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
      - entry: entry_of(line)
    // A line with no level, such as part of a stack trace, goes with the line before it.
    - if: entry != None
      then:
        - set:
          - counts[entry.level] += 1
          - showing: (entry.level >= least) and (entry.day >= since)
    - if: showing
      then:
        - print: line

- for: (name, count) in zip(levels, counts)
  do:
    - print: $"{name}: {count}"

- test: "the level follows the day and the time, in any case"
  do:
    - assert: entry_of("2026-03-01 09:15:02 info started") == Entry(date(2026, 3, 1), 1)
    - assert: entry_of("2026-02-30 09:15:02 INFO started") == None
    - assert: entry_of("ERROR") == None
