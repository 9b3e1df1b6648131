// A search tree whose nodes are maps.
- function: grown(node, value)
  do:
    - if: node == None
      then:
        - return: {"value": value, "low": None, "high": None}
    - set:
      - side: "low" if value < node.value else "high"
      - node[side]: grown(node[side], value)
    - return: node

- function: height(node)
  do:
    - return: 0 if node == None else 1 + max(height(node.low), height(node.high))

- set:
  - root: None
  - seed: 7
- for: i in range(20000)
  do:
    - set:
      - seed: (seed * 16807) % 2147483647
      - root: grown(root, seed)
- print: height(root)
