// Reads roads such as `Bath Wells 33`, and finds the shortest route from the first town to each
// of the others, by Dijkstra's algorithm.
//
//   yap2rs run examples/shortest_path.yap < examples/shortest_path.in

- record: Road
  fields:
    - to: string
    - km: int

// The best way that is known to a town.
- record: Route
  fields:
    - km: int
    - via: string?

- function: add_road(inout roads: {string: [Road]}, from: string, road: Road)
  do:
    - if: not contains(roads, from)
      then:
        - set:
          - roads[from]: []
    - call: push(roads[from], road)

- function: read_roads(text: string) -> {string: [Road]}
  do:
    - set:
      - roads: {}
    - for: line in lines(text)
      do:
        - set:
          - (a, b, km): split(line)
        - call: add_road(roads, a, Road(b, int(km)))
        - call: add_road(roads, b, Road(a, int(km)))
    - return: roads

// A route to each town that can be reached.
- function: explore(roads: {string: [Road]}, start: string) -> {string: Route}
  do:
    - set:
      - settled: {}
      - open: {start: Route(0)}
    - while: len(open) > 0
      do:
        - set:
          - town: min(keys(open), name -> open[name].km)
          - route: remove(open, town)
        - for: road in roads[town]
          do:
            - set:
              - km: route.km + road.km
              - rival: get(open, road.to)
            - if: not contains(settled, road.to) and (rival == None or km < rival.km)
              then:
                - set:
                  - open[road.to]: Route(km, via: town)
        - set:
          - settled[town]: route
    - return: settled

- function: towns_on_way(routes: {string: Route}, goal: string) -> [string]
  do:
    - set:
      - towns: [goal]
      - via: routes[goal].via
    - while: via != None
      do:
        - call: push(towns, via)
        - set:
          - via: routes[via].via
    - return: reversed(towns)

- set:
  - text: read_input()
  - roads: read_roads(text)
  - routes: explore(roads, split(text)[0])
- for: (town, route) in sorted(items(routes), (_, route) -> route.km)
  do:
    - set:
      - way: join(towns_on_way(routes, town), " > ")
    - print: $"{route.km:>4} km  {way}"
- for: town in roads
  do:
    - if: not contains(routes, town)
      then:
        - print: $"no road leads to {town}"

- test: "two short roads beat a long one"
  do:
    - set:
      - routes: explore(read_roads($"A C 9\nA B 3\nB C 4"), "A")
    - assert: routes["C"] == Route(7, "B")
    - assert: towns_on_way(routes, "C") == ["A", "B", "C"]
