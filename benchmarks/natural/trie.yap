// A trie of nested maps, each of which is taken out, changed and put back.
- function: with_word(node, word, at)
  do:
    - if: at == len(word)
      then:
        - set:
          - node["end"]: {}
      else:
        - set:
          - node[word[at]]: with_word(get(node, word[at], {}), word, at + 1)
    - return: node

- function: size(node)
  do:
    - return: 1 + sum([size(child) for child in values(node)])

- set:
  - trie: {}
- for: i in range(20000)
  do:
    - set:
      - trie: with_word(trie, str((i * 7919) % 9999991), 0)
- print: size(trie)
