// Ints become decimals where the two meet, and not before.
- options:
  - precedence: usual

- record: Line
  fields:
    - price: decimal
    - rebate: decimal?
    - parts: [decimal]

- set:
  - vat: 0.21d
  - bands: [(0, 0d), (100, 2.5d)]
  - yearly: 9.99d * 12
  - sample: Line(5, None, [1, 2.5d])
  - fee_by_zone: {"eu": 4.95d, "us": 12}

- function: gross(net: decimal) -> decimal
  do:
    - return: round(net * (1 + vat), 2)

- function: fee(net)
  do:
    - if: net >= 50
      then:
        - return: 0
    - return: fee_by_zone["eu"]

- function: constants()
  do:
    - return: (bands, yearly, sample)

- function: halve(inout amount: decimal)
  do:
    - set:
      - amount /= 2

- print: (gross(10), gross(-0.02d), fee(49.99d), fee(50))
- print: constants()

- set:
  - total: 7
- print: (total / 2, type_of(total))
- for: price in [0.5d, 1]
  do:
    - set:
      - total += price
- print: (total, total / 2, total % 2, -total, type_of(total))
- call: halve(total)
- print: total

- set:
  - counts: [1, 2]
  - mixed: counts + [0.5d]
  - line: Line(len(counts), 3, counts)
  - spent: {}
- call: push(line.parts, 4)
- print: (mixed, line, contains(mixed, 2), index_of(mixed, 0.50d), mixed == [1, 2, 0.5d])
- for: (name, amount) in [("ann", 1.10d), ("bo", 2), ("ann", 2.20d)]
  do:
    - set:
      - spent[name]: get(spent, name, 0) + amount
- print: (spent, get(spent, "cy", 0), get({"a": 1}, "b", 0.5d), sum(values(spent)))
- print: sorted(items(spent), (_, amount) -> -amount)
- print: (min(mixed), max(mixed), sorted(mixed), 1 if total > 100 else 0.5d, line.rebate ?? 0, line.rebate == 3)

// Formats.
- for: x in [1234567.891d, -0.004d, -5d]
  do:
    - print: $"[{x:>14,.2}] [{x:012.1}] [{x:<13}] [{x:.0}] [{x:,}] [{x:13}]"
- print: $"{1d / 3:.30} {line.rebate:5} {sample.rebate:5}|"

// The ends of the range.
- print: [79228162514264337593543950335d, -0.0000000000000000000000000001d, 1_000.50d, 0d * -1]
- print: [parse_decimal(text) for text in ["+1.0", ".5", "5.", "1_000", "1e3", "", "-", "79228162514264337593543950336"]]
- print: (float(0.1d + 0.2d), int(-2.9d), decimal(9223372036854775807) + 1)
- set:
  - data: from_json("[3]")
- print: 1.5d * data[0]
- print: 79228162514264337593543950335d + len(counts)
