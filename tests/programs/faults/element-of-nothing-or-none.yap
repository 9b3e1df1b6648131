// No value reaches the conditional, so it is not known to be `None`.
- for: n in []
  do:
    - print: -(n if True else None)
    - print: len(None if False else n)
- print: "done"
