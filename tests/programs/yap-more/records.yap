- function: older(person)
  do:
    - set:
      - person.age: person.age + 1
    - return: person
- set:
  - ada: {"name": "Ada", "age": 36, "home": {"y": 2.5, "x": 1.0}, "tags": []}
  - people: [ada, older(ada)]
- for: i in range(len(people))
  do:
    - set:
      - person: people[i]
      - person.home.x: person.home.x + i
    - call: push(person.tags, $"n{i}\t")
    - set:
      - people[i]: person
- print: people
- print: ada == {"age": 36, "tags": [], "name": "Ada", "home": {"x": 1, "y": 2.5}}
