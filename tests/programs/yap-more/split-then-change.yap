- set:
  - row: {"name": "a,b", "tags": []}
- for: part in split(row["name"], $"{slice(row.name, 1, 2)}")
  do:
    - set:
      - row: {"name": part, "tags": split(row["name"], $"{part}!")}
- print: row
