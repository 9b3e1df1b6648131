- for: i in range(9223372036854775807)
  do:
    - print: i
    - break:
- print: len(range(9223372036854775807))
