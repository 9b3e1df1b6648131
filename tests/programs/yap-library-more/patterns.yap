// A constant is a computed pattern, which is compiled once too.
- set:
  - word: "\p{L}+"
  - name: "Ann"

- function: words(text: string) -> [string]
  do:
    - return: find_all(text, word)

- print: (words("größe 贈り物, x1"), name)
- print: [matches(text, "^\w{3}\t?$") for text in ["één", "ab"]]
- print: matches($"say \"hi\"", $"\"\\w+\"")
- print: replace_all("Ann 5", "(?<name>\w+) (\d)", "${name} pays $$${2}0, $ each")
- print: (find_all("ab", ""), captures("b", "(a)|(b)"), captures("b", "c"))
- for: line in ["k=v", "none"]
  do:
    - set:
      - found: captures(line, "(\w+)=(\w+)")
    - if: found != None
      then:
        - set:
          - (_, key, value): found
        - print: $"{key} is {value}"
- print: replace_all("a", word, "$" + name)
