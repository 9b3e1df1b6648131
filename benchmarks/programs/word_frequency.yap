- set:
  - text: ""
  - seed: 1
- for: _count in range(int(input()))
  do:
    - set:
      - seed: seed * 48271 % 2147483647
      - text: text + $"word{seed % (seed % 97 * 100 + 50)} "

- set:
  - counts: {}
- for: _round in range(5)
  do:
    - for: word in split(text)
      do:
        - set:
          - counts[word]: get(counts, word, 0) + 1

- set:
  - best: ""
  - most: 0
- for: word in counts
  do:
    - if: counts[word] > most
      then:
        - set:
          - best: word
          - most: counts[word]
- print: $"{len(counts)} {best} {most}"
