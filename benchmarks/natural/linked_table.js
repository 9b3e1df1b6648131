// Sets that are merged, whose nodes link to each other and are kept in a table.
let nodes = {};
function rootOf(id) {
    if (nodes[id] == null) nodes[id] = {parent: null, size: 1};
    let node = nodes[id];
    while (node.parent != null) node = node.parent;
    return node;
}
let seed = 1;
let merges = 0;
for (let i = 0; i < 500000; i++) {
    seed = seed * 16807 % 2147483647;
    let a = rootOf(seed % 50021);
    let b = rootOf(i % 49999);
    if (a != b) {
        if (a.size < b.size) { a.parent = b; b.size += a.size; } else { b.parent = a; a.size += b.size; }
        merges++;
    }
}
console.log(merges);
