// Keeps words in a binary search tree, then lists them in order and draws the tree on its side.

- record: Node
  fields:
    - word: string
    - count: int
    - left: Node?
    - right: Node?

- function: add(inout tree: Node?, word: string)
  do:
    - if: tree == None
      then:
        - set:
          - tree: Node(word, 1)
      elif: word < tree.word
      then:
        - call: add(tree.left, word)
      elif: word > tree.word
      then:
        - call: add(tree.right, word)
      else:
        - set:
          - tree.count += 1

- function: plant(text: string) -> Node?
  do:
    - set:
      - tree: None
    - for: word in split(text)
      do:
        - call: add(tree, word)
    - return: tree

- function: count_of(tree: Node?, word: string) -> int
  do:
    - if: tree == None
      then:
        - return: 0
    - if: word == tree.word
      then:
        - return: tree.count
    - return: count_of(tree.left, word) if word < tree.word else count_of(tree.right, word)

- function: height(tree: Node?) -> int
  do:
    - if: tree == None
      then:
        - return: 0
    - return: 1 + max(height(tree.left), height(tree.right))

// Adds the tree's words to a list, in order.
- function: collect(tree: Node?, inout words: [string])
  do:
    - if: tree != None
      then:
        - call: collect(tree.left, words)
        - call: push(words, tree.word)
        - call: collect(tree.right, words)

- function: draw(tree: Node?, indent: string)
  do:
    - if: tree != None
      then:
        - call: draw(tree.right, indent + "    ")
        - print: $"{indent}{tree.word} ({tree.count})"
        - call: draw(tree.left, indent + "    ")

- set:
  - tree: plant("oak elm pine ash oak fir yew elm oak")
  - words: []
- call: collect(tree, words)
- print: join(words, " ")
- print: $"height {height(tree)}"
- for: word in ["elm", "larch"]
  do:
    - print: $"{word}: {count_of(tree, word)}"
- call: draw(tree, "")

- test: "a repeated word gets no new node"
  do:
    - assert: plant("ash ash") == Node("ash", 2)

- test: "words that come in order make a chain"
  do:
    - assert: height(plant("a b c d")) == 4
    - assert: height(plant("b a c")) == 2
