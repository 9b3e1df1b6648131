// A getter lends the list that it finds.

- options:
  - precedence: usual
- function: neighbours(g, u)
  do:
    - return: get(g, u, [])
- set:
  - n: int(input())
- set:
  - g: {0: range(n)}
- set:
  - t: 0
- for: i in range(n)
  do:
    - set:
      - t += len(neighbours(g, 0))
- print: t

- function: friends(people, name)
  do:
    - return: people[name]
- set:
  - people: {"ann": ["bob", "cy"], "bob": []}
- for: friend in friends(people, "ann")
  do:
    - set:
      - people["ann"]: friends(people, "bob") + [friend]
    - print: friends(people, "ann")
