// Lists the five most common words on standard input.
//
//   yap2rs run examples/word_count.yap < examples/word_count.in

- set:
  - shown: 5

- function: words(text: string) -> [string]
  do:
    - return: split(join([" " if contains(".,;:!?()", c) else c for c in lower(text)], ""))

- set:
  - counts: {}
- for: word in words(read_input())
  do:
    - set:
      - counts[word]: get(counts, word, 0) + 1

// Sorting is stable, so words that are equally common stay in alphabetical order.
- set:
  - ranking: sorted(items(counts), (_, count) -> -count)
- for: (place, (word, count)) in zip(range(1, shown + 1), ranking)
  do:
    - print: $"{place}. {word} ({count})"

- test: "case and punctuation do not count"
  do:
    - assert: words("Well,well (WELL)!") == ["well", "well", "well"]
