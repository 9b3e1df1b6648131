// A map has one type of value, even where it is only ever used like a record.
- set:
  - totals: {"count": 3, "sum": 0}
  - totals.sum += 1.5d
- print: totals.count / 2

- record: Person
  fields:
    - name: string
    - share: decimal?

// Each title would do as a header.
- print: from_csv($"Name\nname;share\nAda;1,5E+03", Person)
- print: from_csv($"Sorted by,name\n\nname,share\nAda,8E-02", Person)
- print: from_csv($"share,name\n2, \"Ada\"", Person)
