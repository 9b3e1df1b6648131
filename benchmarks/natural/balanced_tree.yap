// A search tree whose nodes are made anew, and rotated, on the way back from an insertion.

- options:
  - precedence: usual

- record: Node
  fields:
    - key: int
    - height: int
    - left: Node?
    - right: Node?

- function: height(tree)
  do:
    - return: 0 if tree == None else tree.height

- function: node(key, left, right)
  do:
    - return: Node(key, 1 + max(height(left), height(right)), left, right)

- function: rotated(tree)
  do:
    - set:
      - pivot: tree.right
    - if: pivot == None
      then:
        - return: tree
    - return: node(pivot.key, node(tree.key, tree.left, pivot.left), pivot.right)

- function: add(tree, key)
  do:
    - if: tree == None
      then:
        - return: Node(key, 1, None, None)
    - if: key < tree.key
      then:
        - set:
          - tree: node(tree.key, add(tree.left, key), tree.right)
      else:
        - set:
          - tree: node(tree.key, tree.left, add(tree.right, key))
    - if: height(tree.right) > height(tree.left) + 1
      then:
        - return: rotated(tree)
    - return: tree

- set:
  - tree: None
- for: key in range(10000)
  do:
    - set:
      - tree: add(tree, key)
- print: height(tree)
