from typing import Any

Node = dict[str, Any] | None


def grown(node: Node, value: int) -> Node:
    if node is None:
        return {"value": value, "low": None, "high": None}
    side = "low" if value < node["value"] else "high"
    node[side] = grown(node[side], value)
    return node


def height(node: Node) -> int:
    return 0 if node is None else 1 + max(height(node["low"]), height(node["high"]))


root, seed = None, 7
for _ in range(20000):
    seed = seed * 16807 % 2147483647
    root = grown(root, seed)
print(height(root))
