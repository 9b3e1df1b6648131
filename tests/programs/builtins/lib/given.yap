// The tests also run the programs with `given(value: any) -> any`.
- function: given(value)
  do:
    - return: value
