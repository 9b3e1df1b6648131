// A map of events by their time, from which the earliest is taken again and again.
- set:
  - events: {((i * 7919) % 9999991): i for i in range(50000)}
  - check: 0
- while: len(events) > 0
  do:
    - set:
      - time: min(keys(events))
      - check: ((check * 31) + remove(events, time)) % 1000003
- print: check
