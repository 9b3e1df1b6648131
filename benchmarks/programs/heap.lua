local function less(a, b)
  return a[1] < b[1] or a[1] == b[1] and a[2] < b[2]
end

local function add(heap, entry)
  local i = #heap + 1
  heap[i] = entry
  while i > 1 and less(heap[i], heap[math.floor(i / 2)]) do
    local parent = math.floor(i / 2)
    heap[i], heap[parent] = heap[parent], heap[i]
    i = parent
  end
end

local function take(heap)
  local least, size = heap[1], #heap - 1
  heap[1] = heap[size + 1]
  heap[size + 1] = nil
  local i = 1
  while 2 * i <= size do
    local child = 2 * i
    if child < size and less(heap[child + 1], heap[child]) then child = child + 1 end
    if not less(heap[child], heap[i]) then break end
    heap[i], heap[child] = heap[child], heap[i]
    i = child
  end
  return least
end

local heap, seed, check = { { 0, 0 } }, 1, 0
for id = 0, io.read("*n") - 1 do
  seed = seed * 48271 % 2147483647
  add(heap, { seed % 100000, id })
end
while #heap > 0 do
  local entry = take(heap)
  check = (check * 31 + entry[1] + entry[2]) % 1000003
end
print(check)
