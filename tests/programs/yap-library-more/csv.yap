// What is written can be read back.
- enum: Size
  cases:
    - Small
    - Large

- record: Row
  fields:
    - name: string
    - size: Size?
    - weight: float
    - in_stock: bool
    - note: string?
    - row: int?

- set:
  - rows: [Row("a, b", Size.Large, 1.0e21, True, $"two\nlines", -3), Row("", None, -0.5, False)]
- call: write(to_csv(rows))
- print: from_csv(to_csv(rows), Row) == rows
- print: from_csv(to_csv(rows))
- call: write(to_csv([row for row in rows if row.weight == 0]))
- call: write(to_csv([(1, 2.50d, date(2026, 1, 2), Size.Small, "=1", None)]))
- call: write(to_csv([[1, "-x", None, 2.5], [""], ["-1.5", $"\tx"]]))
- print: to_csv([]) == ""
- print: [from_csv(text) for text in ["", $"a\nb", $"1,5;2,5\n3,5;4,5", $"a\tb,c\r1\t2\r", $"sep=|\na|b"]]
- call: write(to_csv(from_json("[[[]]]")))
