// A game: take one, two or three sticks in turn. Whoever takes the last stick wins.
//
//   yap2rs run examples/nim.yap

- set:
  - most: 3

// Asks until the answer is a move that the rules allow.
- function: ask(sticks: int) -> int
  do:
    - set:
      - allowed: min(most, sticks)
    - while: True
      do:
        - call: write($"{sticks} left. Take how many? ")
        - if: not has_input()
          then:
            - print: "Goodbye."
            - call: exit(0)
        - set:
          - answer: trim(input())
        - for: count in range(1, allowed + 1)
          do:
            - if: answer == str(count)
              then:
                - return: count
        - print: $"Please type a number from 1 to {allowed}."

- set:
  - sticks: 14
- while: True
  do:
    - set:
      - sticks: sticks - ask(sticks)
    - if: sticks == 0
      then:
        - print: "You took the last stick. You win!"
        - break:

    // Leaving a multiple of four wins. Failing that, play for time.
    - set:
      - mine: max(1, sticks % (most + 1))
      - sticks: sticks - mine
    - print: $"I take {mine}."
    - if: sticks == 0
      then:
        - print: "That was the last stick. I win!"
        - break:
