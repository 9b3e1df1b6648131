// A function that only walks up a chain borrows it.

- options:
  - precedence: usual
- record: Env
  fields:
    - vars: {string: int}
    - parent: Env?
- function: lookup(env, name)
  do:
    - set:
      - e: env
    - while: e != None
      do:
        - if: contains(e.vars, name)
          then:
            - return: e.vars[name]
        - set:
          - e: e.parent
    - return: 0
- function: call(env, x)
  do:
    - set:
      - local: Env({"x": x}, env)
    - return: lookup(local, "x") + lookup(local, "g" + str(x))
- set:
  - n: int(input())
- set:
  - g: Env({"g" + str(i): i for i in range(n)}, None)
- set:
  - total: 0
- for: i in range(n)
  do:
    - set:
      - total += call(g, i)
- print: total
