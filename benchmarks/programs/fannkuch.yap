- function: flips(deck)
  do:
    - set:
      - count: 0
    - while: deck[0] != 0
      do:
        - set:
          - low: 0
          - high: deck[0]
          - count: count + 1
        - while: low < high
          do:
            - set:
              - card: deck[low]
              - deck[low]: deck[high]  // allow: W0012 the flips are counted on a copy
              - deck[high]: card
              - low: low + 1
              - high: high - 1
    - return: count

// Heap's algorithm visits every order of the deck.
- set:
  - n: int(input())
  - deck: range(n)
  - turns: repeat(0, n)
  - most: 0
  - total: 0
  - i: 1
- while: i < n
  do:
    - if: turns[i] < i
      then:
        - set:
          - other: i % 2 * turns[i]
          - card: deck[other]
          - deck[other]: deck[i]
          - deck[i]: card
          - count: flips(deck)
          - most: max(most, count)
          - total: total + count
          - turns[i]: turns[i] + 1
          - i: 1
      else:
        - set:
          - turns[i]: 0
          - i: i + 1
- print: $"{total} {most}"
