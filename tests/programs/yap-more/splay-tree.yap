// Rotations move subtrees, whether or not a test has ruled out `None`.

- options:
  - precedence: usual
- record: Node
  fields:
    - key: int
    - left: Node?
    - right: Node?
- function: rot_r(x)
  do:
    - set:
      - y: x.left
    - set:
      - x.left: y.right
    - set:
      - y.right: x
    - return: y
- function: rot_l(x)
  do:
    - set:
      - y: x.right
    - set:
      - x.right: y.left
    - set:
      - y.left: x
    - return: y
- function: splay(t, k)
  do:
    - if: t == None or t.key == k
      then:
        - return: t
    - if: k < t.key
      then:
        - if: t.left == None
          then:
            - return: t
        - if: k < t.left.key
          then:
            - set:
              - t.left.left: splay(t.left.left, k)
            - set:
              - t: rot_r(t)
          else:
            - if: k > t.left.key
              then:
                - set:
                  - t.left.right: splay(t.left.right, k)
                - if: t.left.right != None
                  then:
                    - set:
                      - t.left: rot_l(t.left)
        - return: t if t.left == None else rot_r(t)
    - if: t.right == None
      then:
        - return: t
    - if: k > t.right.key
      then:
        - set:
          - t.right.right: splay(t.right.right, k)
        - set:
          - t: rot_l(t)
      else:
        - if: k < t.right.key
          then:
            - set:
              - t.right.left: splay(t.right.left, k)
            - if: t.right.left != None
              then:
                - set:
                  - t.right: rot_r(t.right)
    - return: t if t.right == None else rot_l(t)
- function: ins(t, k)
  do:
    - if: t == None
      then:
        - return: Node(k, None, None)
    - set:
      - t: splay(t, k)
    - set:
      - m: Node(k, None, None)
    - if: k < t.key
      then:
        - set:
          - m.left: t.left
        - set:
          - t.left: None
        - set:
          - m.right: t
      else:
        - set:
          - m.right: t.right
        - set:
          - t.right: None
        - set:
          - m.left: t
    - return: m
- set:
  - t: None
- set:
  - s: 1
- for: i in range(int(input()))
  do:
    - set:
      - s: s * 48271 % 2147483647
    - set:
      - t: ins(t, s)
- print: t.key
