local function is_open(x, y, size)
  return x >= 0 and y >= 0 and x < size and y < size and (x * x + 3 * y + x * y) % 7 ~= 3
end

-- Lua has no tuples for keys, so a position is packed into one number.
local size, distances, queue, head, total = io.read("*n"), { [0] = 0 }, { { 0, 0 } }, 1, 0
local steps = { { 1, 0 }, { 0, 1 }, { -1, 0 }, { 0, -1 } }
while queue[head] do
  local x, y = queue[head][1], queue[head][2]
  local distance = distances[x * 65536 + y]
  head, total = head + 1, total + distance
  for _, step in ipairs(steps) do
    local nx, ny = x + step[1], y + step[2]
    if is_open(nx, ny, size) and not distances[nx * 65536 + ny] then
      distances[nx * 65536 + ny] = distance + 1
      queue[#queue + 1] = { nx, ny }
    end
  end
end
print(string.format("%d %d", #queue, total))
