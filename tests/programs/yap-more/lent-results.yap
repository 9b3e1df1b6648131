// Getters lend their results, and a result that must outlast a change is copied.

- options:
  - precedence: usual

- record: Team
  fields:
    - name: string
    - scores: [int]

- function: find(teams, name)
  do:
    - for: t in teams
      do:
        - if: t.name == name
          then:
            - return: t
    - return: None

- function: user(db, name)
  do:
    - return: db["users"][name]

- function: history(db, name)
  do:
    - set:
      - found: user(db, name)
    - return: found["log"]

- function: side(graph, is_reversed)
  do:
    - if: is_reversed
      then:
        - return: graph["in"]
    - return: graph["out"]

- function: oldest(cache)
  do:
    - for: key in cache
      do:
        - return: key
    - return: -1

- set:
  - teams: [Team("a", []), Team("b", [1])]
  - before: find(teams, "b")
- call: push(teams[1].scores, 2)
- print: before
- print: find(teams, "b")
- print: find(teams, "c") ?? Team("nobody", [])
- print: find(teams, "c") == None

- set:
  - db: {"users": {"ann": {"age": 30, "log": [0]}, "bo": {"age": 40, "log": [5]}}, "count": 2}
  - log: history(db, "ann")
- for: entry in history(db, "bo")
  do:
    - call: push(db["users"]["bo"]["log"], entry + len(history(db, "bo")))
- call: push(db["users"]["ann"]["log"], len(log))
- print: (log, history(db, "ann"), history(db, "bo"))

- set:
  - graph: {"in": {1: [2]}, "out": {2: [1, 3]}}
  - edges: side(graph, False)
  - groups: {"odd": {1: True}}
- print: len(edges[2]) + len(side(graph, True)[1])
- print: (contains(get(groups, "odd", {}), 1), get(groups, "even", {}), oldest({7: 0, 3: 0}))
- print: oldest({n: n for n in range(0)})
