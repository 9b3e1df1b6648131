local function with_key(node, key)
  if not node then return { key = key } end
  if key < node.key then
    node.left = with_key(node.left, key)
  elseif key > node.key then
    node.right = with_key(node.right, key)
  end
  return node
end

local function holds(node, key)
  while node do
    if key == node.key then return true end
    if key < node.key then node = node.left else node = node.right end
  end
  return false
end

local n, tree, seed, count = io.read("*n"), nil, 1, 0
for _ = 1, n do
  seed = seed * 48271 % 2147483647
  tree = with_key(tree, seed % n)
end
for key = 0, n - 1 do
  if holds(tree, key) then count = count + 1 end
end
print(count)
