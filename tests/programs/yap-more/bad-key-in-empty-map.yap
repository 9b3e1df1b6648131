- function: look(key: any)
  do:
    - return: get({}, key, 0)
- print: look("a")
- print: look(1.5)
