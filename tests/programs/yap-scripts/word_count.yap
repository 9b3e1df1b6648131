// Lists the five most common words on standard input.
//
//   yap2rs run examples/word_count.yap < examples/word_count.in

- set:
  - shown: 5
  - counts: {}
- while: has_input()
  do:
    - set:
      - line: lower(input())
    - for: mark in ".,;:!?()"
      do:
        - set:
          - line: replace(line, mark, " ")
    - for: word in split(line)
      do:
        - set:
          - counts[word]: get(counts, word, 0) + 1

// Words that are equally common stay in alphabetical order.
- set:
  - by_count: {}
- for: word in counts
  do:
    - set:
      - count: counts[word]
      - by_count[count]: get(by_count, count, []) + [word]

- set:
  - place: 0
- for: count in reversed(keys(by_count))
  do:
    - for: word in by_count[count]
      do:
        - set:
          - place: place + 1
        - if: place <= shown
          then:
            - print: $"{place}. {word} ({count})"
