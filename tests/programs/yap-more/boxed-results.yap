- options:
  - precedence: usual

- record: Node
  fields:
    - key: int
    - left: Node?
    - right: Node?

- function: with_key(node: Node?, key: int) -> Node
  do:
    - if: node == None
      then:
        - return: Node(key, None, None)
    - if: key < node.key
      then:
        - set:
          - node.left: with_key(node.left, key)
      elif: key > node.key
      then:
        - set:
          - node.right: with_key(node.right, key)
    - return: node

- function: holds(node: Node?, key: int) -> bool
  do:
    - while: node != None
      do:
        - if: key == node.key
          then:
            - return: True
        - set:
          - node: node.left if key < node.key else node.right
    - return: False

- set:
  - n: int(input())
  - tree: None
  - seed: 1
- for: i in range(n)
  do:
    - set:
      - seed: seed * 48271 % 2147483647
      - tree: with_key(tree, seed % n)
- print: len([key for key in range(n) if holds(tree, key)])
