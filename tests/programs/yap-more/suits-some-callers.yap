- function: double(v)
  do:
    - return: v * 2
- print: double(4)
- print: double("four")
