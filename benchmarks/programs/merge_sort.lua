local function merge(a, b)
  local merged, i, j, a_len, b_len = {}, 1, 1, #a, #b
  for k = 1, a_len + b_len do
    if j > b_len or (i <= a_len and a[i] <= b[j]) then
      merged[k], i = a[i], i + 1
    else
      merged[k], j = b[j], j + 1
    end
  end
  return merged
end

local function sort(items, first, last)
  if first == last then return {items[first]} end
  local middle = math.floor((first + last) / 2)
  return merge(sort(items, first, middle), sort(items, middle + 1, last))
end

local items, seed, check = {}, 1, 0
for i = 1, io.read("*n") do
  seed = seed * 48271 % 2147483647
  items[i] = seed
end
for _, item in ipairs(sort(items, 1, #items)) do check = (check * 31 + item) % 1000000007 end
print(check)
