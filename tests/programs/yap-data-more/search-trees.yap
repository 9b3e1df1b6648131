// One search tree written three ways, and a linked list that is reversed in place.
- record: Node
  fields:
    - key: int
    - left: Node?
    - right: Node?

- enum: Tree
  cases:
    - Leaf
    - Fork(left: Tree, key: int, right: Tree)

- record: Link
  fields:
    - name: string
    - next: Link?

- function: added(node: Node?, key: int) -> Node?
  do:
    - if: node == None
      then:
        - return: Node(key)
    - if: key < node.key
      then:
        - set:
          - node.left: added(node.left, key)
      else:
        - set:
          - node.right: added(node.right, key)
    - return: node

- function: add(inout node: Node?, key: int)
  do:
    - if: node == None
      then:
        - set:
          - node: Node(key)
      elif: key < node.key
      then:
        - call: add(node.left, key)
      else:
        - call: add(node.right, key)

- function: grown(tree: Tree, key: int) -> Tree
  do:
    - match: tree
      cases:
        - Leaf:
          - return: Tree.Fork(Tree.Leaf, key, Tree.Leaf)
        - Fork(left, own, right):
          - if: key < own
            then:
              - return: Tree.Fork(grown(left, key), own, right)
          - return: Tree.Fork(left, own, grown(right, key))

- function: has(node: Node?, key: int) -> bool
  do:
    - while: node != None
      do:
        - if: key == node.key
          then:
            - return: True
        - set:
          - node: node.left if key < node.key else node.right
    - return: False

- function: height(node: Node?) -> int
  do:
    - return: 0 if node == None else 1 + max(height(node.left), height(node.right))

- function: collect(tree: Tree, inout keys: [int])
  do:
    - match: tree
      cases:
        - Leaf:
        - Fork(left, key, right):
          - call: collect(left, keys)
          - call: push(keys, key)
          - call: collect(right, keys)

- function: is_mirror(a: Node?, b: Node?) -> bool
  do:
    - if: a == None or b == None
      then:
        - return: a == b
    - return: is_mirror(a.left, b.right) and is_mirror(a.right, b.left)

- function: reversed_links(link: Link?) -> Link?
  do:
    - set:
      - done: None
    - while: link != None
      do:
        - set:
          - rest: link.next
          - link.next: done
          - done: link
          - link: rest
    - return: done

- set:
  - first: None
  - second: None
  - third: Tree.Leaf
- for: key in [50, 30, 70, 20, 40, 60, 80, 10]
  do:
    - set:
      - first: added(first, key)
      - third: grown(third, key)
    - call: add(second, key)
- set:
  - keys: []
- call: collect(third, keys)
- print: (first == second, height(first), has(first, 60), has(second, 65), keys)
- if: first != None and first.right != None
  then:
    - print: is_mirror(first.right.left, first.right.right)

- set:
  - links: None
- for: name in ["a", "b", "c"]
  do:
    - set:
      - links: Link(name, links)
- set:
  - links: reversed_links(links)
  - link: links
- while: link != None
  do:
    - print: link.name
    - set:
      - link: link.next
- print: links
