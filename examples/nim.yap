// A game: take one, two or three sticks in turn. Whoever takes the last stick wins.
//
//   yap2rs run examples/nim.yap

- set:
  - most: 3

// Asks until the answer is a move that the rules allow, or the input ends.
- function: ask(sticks: int) -> int?
  do:
    - set:
      - allowed: min(most, sticks)
    - while: True
      do:
        - call: write($"{sticks} left. Take how many? ")
        - if: not has_input()
          then:
            - return: None
        - set:
          - count: parse_int(input()) ?? 0
        - if: count >= 1 and count <= allowed
          then:
            - return: count
        - print: $"Please type a number from 1 to {allowed}."

// Leaving a multiple of four wins. Failing that, play for time.
- function: best_move(sticks: int) -> int
  do:
    - return: max(1, sticks % (most + 1))

- set:
  - sticks: 14
- while: True
  do:
    - set:
      - yours: ask(sticks)
    - if: yours == None
      then:
        - print: "Goodbye."
        - break:
    - set:
      - sticks -= yours
    - if: sticks == 0
      then:
        - print: "You took the last stick. You win!"
        - break:

    - set:
      - mine: best_move(sticks)
      - sticks -= mine
    - print: $"I take {mine}."
    - if: sticks == 0
      then:
        - print: "That was the last stick. I win!"
        - break:

- test: "the best move leaves a multiple of four"
  do:
    - assert: [best_move(sticks) for sticks in range(5, 9)] == [1, 2, 3, 1]
