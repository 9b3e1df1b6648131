// Borrows that Rust would hold for longer than the program needs them.
- function: first_line(text)
  do:
    - set:
      - text: text + $"\nend"
      - kept: ""
    - for: line in lines(text)
      do:
        - set:
          - kept: line
        - return: [text, kept]
    - return: []
- function: until_b(s)
  do:
    - set:
      - s: s + "!"
      - found: "none"
    - for: ch in chars(s)
      do:
        - if: ch == "b"
          then:
            - set:
              - found: s
            - break:
    - return: found
- print: first_line("a")
- print: until_b("ab")

- set:
  - groups: {"x": [["a"]]}
  - group: get(groups, "y", [])
- call: push(group, ["b", "c"])
- set:
  - inner: group[0]
  - word: inner[1]
  - groups["y"]: group
- print: groups
- print: word + inner[0]

- set:
  - rows: [["a"], []]
- print: [index_of(rows, []), index_of([rows], [[]]), index_of([{"k": rows}], {})]
