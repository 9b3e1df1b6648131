// A list and a tree a million levels deep are copied, compared, printed and dropped.

- record: Link
  fields:
    - next: Link?

- enum: Tree
  cases:
    - Leaf
    - One(child: Tree)
    - Many(children: [Tree])

- set:
  - list: None
  - tree: Tree.Leaf
- for: level in range(1_000_000)
  do:
    - set:
      - list: Link(list)
      - tree: Tree.One(tree) if (level % 2) == 0 else Tree.Many([tree])
- set:
  - copies: (list, tree)
- print: (copies[0] == list, copies[1] == tree)
- print: (len(str(list)), len(str(tree)))
- set:
  - list: None
  - tree: Tree.Leaf
  - copies: (list, tree)
- print: copies
