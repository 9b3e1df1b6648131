from __future__ import annotations


class Node:
    def __init__(self, key: int, left: Node | None, right: Node | None) -> None:
        self.key, self.left, self.right = key, left, right
        self.height: int = 1 + max(height(left), height(right))


def height(tree: Node | None) -> int:
    return 0 if tree is None else tree.height


def rotated(tree: Node) -> Node:
    pivot = tree.right
    if pivot is None:
        return tree
    return Node(pivot.key, Node(tree.key, tree.left, pivot.left), pivot.right)


def add(tree: Node | None, key: int) -> Node:
    if tree is None:
        return Node(key, None, None)
    if key < tree.key:
        tree = Node(tree.key, add(tree.left, key), tree.right)
    else:
        tree = Node(tree.key, tree.left, add(tree.right, key))
    if height(tree.right) > height(tree.left) + 1:
        return rotated(tree)
    return tree


tree: Node | None = None
for key in range(10000):
    tree = add(tree, key)
print(height(tree))
