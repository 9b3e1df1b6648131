- function: double(v)
  do:
    - return: v * 2
- print: double("four")
