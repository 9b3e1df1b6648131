// Finds words by position, through helpers, in text that is not ASCII.
- function: is_gap(text, at)
  do:
    - return: (at >= len(text)) or (text[at] == " ")

- function: word_end(text, at)
  do:
    - while: not is_gap(text, at)
      do:
        - set:
          - at += 1
    - return: at

- set:
  - text: repeat_text("größe 日本 naïve café ", 20000)
  - at: 0
  - cafes: 0
- while: at < len(text)
  do:
    - set:
      - end: word_end(text, at)
      - cafes += 1 if slice(text, at, end) == "café" else 0
      - at: end + 1
- print: cafes
