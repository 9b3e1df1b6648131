Node = dict[str, "Node"]


def with_word(node: Node, word: str, at: int) -> Node:
    if at == len(word):
        node["end"] = {}
    else:
        node[word[at]] = with_word(node.get(word[at], {}), word, at + 1)
    return node


def size(node: Node) -> int:
    return 1 + sum(size(child) for child in node.values())


trie: Node = {}
for i in range(20000):
    trie = with_word(trie, str(i * 7919 % 9999991), 0)
print(size(trie))
