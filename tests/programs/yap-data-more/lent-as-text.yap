// A template of one part, which a function lends, is that part as text whatever its type.
- record: Team
  fields:
    - name: string
    - scores: [int]
    - seats: {string: int}
    - captain: Player
    - coach: Player?

- record: Player
  fields:
    - name: string

- function: name(team: Team) -> string
  do:
    - return: team.name

- function: first_scores(team: Team, n: int) -> [int]
  do:
    - return: slice(team.scores, 0, n)

- function: seats(team: Team) -> {string: int}
  do:
    - return: team.seats

- function: captain(team: Team) -> Player
  do:
    - return: team.captain

- function: coach(team: Team) -> Player?
  do:
    - return: team.coach

- set:
  - team: Team("Reds", [3, 1, 2], {"a": 1}, Player("Al"), None)
  - texts: [$"{name(team)}", $"{first_scores(team, 2)}", $"{seats(team)}", $"{captain(team)}", $"{coach(team)}"]
- for: text in texts
  do:
    - print: text
- print: $"{first_scores(team, 1):>6}|{name(team):>6}"
