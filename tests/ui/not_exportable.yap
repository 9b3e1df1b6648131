- set:
  - sizes: [1]
  - second: sizes[1]
- function: run()
  do:
- print: "top level"
