// A league table from match results.
- options:
  - precedence: usual

- enum: Outcome
  cases:
    - Win
    - Draw
    - Loss

- record: Team
  fields:
    - name: string
    - results: {Outcome: int}
    - scored: int
    - conceded: int
    - best_win: (string, int)?

- set:
  - POINTS: {Outcome.Win: 3, Outcome.Draw: 1, Outcome.Loss: 0}
  - GAMES: [split(line) for line in ["Ash 3 Birch 1", "Cedar 0 Ash 0", "Birch 2 Cedar 4", "Ash 1 Elm 2", "Elm x Birch 1"]]

- function: outcome(own: int, other: int) -> Outcome
  do:
    - return: Outcome.Win if own > other else Outcome.Draw if own == other else Outcome.Loss

- function: points(team: Team) -> int
  do:
    - return: sum([POINTS[kind] * count for (kind, count) in items(team.results)])

- function: note(inout team: Team, opponent: string, own: int, other: int)
  do:
    - set:
      - kind: outcome(own, other)
      - team.results[kind]: (get(team.results, kind) ?? 0) + 1
      - team.scored += own
      - team.conceded += other
    - if: kind == Outcome.Win and (team.best_win == None or own - other > team.best_win[1])
      then:
        - set:
          - team.best_win: (opponent, own - other)

- function: table() -> {string: Team}
  do:
    - set:
      - teams: {}
    - for: (number, game) in enumerate(GAMES)
      do:
        - set:
          - (home, home_text, away, away_text): game
          - (home_goals, away_goals): (parse_int(home_text), parse_int(away_text))
        - if: home_goals == None or away_goals == None
          then:
            - print: $"game {number + 1} has no score"
            - continue:
        - for: name in [home, away]
          do:
            - if: not contains(teams, name)
              then:
                - set:
                  - teams[name]: Team(name, {}, 0, 0)
        - call: note(teams[home], away, home_goals, away_goals)
        - call: note(teams[away], home, away_goals, home_goals)
    - return: teams

- set:
  - ranked: sorted(values(table()), team -> (-points(team), team.conceded - team.scored, team.name))
- for: (place, team) in enumerate(ranked)
  do:
    - set:
      - (opponent, margin): team.best_win ?? ("nobody", 0)
    - print: $"{place + 1}. {team.name:<6}{points(team):>3}{team.scored - team.conceded:>4}  beat {opponent} by {margin}"
- print: max(ranked, team -> team.conceded).name
- print: {score: [team.name for team in teams] for (score, teams) in items(group(ranked, team -> points(team)))}
- print: any([team.best_win == None for team in ranked])
- print: [(a.name, b.name) for a in ranked for b in ranked if a.name < b.name and points(a) == points(b)]
- print: ranked[0]

- test: "a draw is worth a point"
  do:
    - assert: points(Team("t", {Outcome.Draw: 1}, 0, 0)) == 1
