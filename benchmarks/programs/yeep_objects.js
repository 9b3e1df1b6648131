function grow(depth) {
  if (depth === 0) return null;
  return {weight: depth, left: grow(depth - 1), right: grow(depth - 1)};
}
function visit(node) {
  if (node === null) return 0;
  node.weight += 1;
  return node.weight + visit(node.left) + visit(node.right);
}
let total = 0;
for (let round = 0; round < 100; round++) {
  let tree = grow(16);
  for (let pass = 0; pass < 4; pass++) total += visit(tree);
}
console.log(total);
