- print: describe()
- set:
  - sizes: [1, 2, 4]
  - middle: sizes[1] * 100 / sizes[2]
  - label: "size" + "s"
  - limits: {"low": middle, "high": 2.5}
- function: describe()
  do:
    - return: $"{label} {sizes} {middle} {limits.high}"
