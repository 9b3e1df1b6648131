local function entry(i, j)
  return 1 / ((i + j) * (i + j + 1) * 0.5 + i + 1)
end

local function times(v, transposed)
  local result, n = {}, #v
  for i = 1, n do
    local total = 0
    if transposed then
      for j = 1, n do total = total + entry(j - 1, i - 1) * v[j] end
    else
      for j = 1, n do total = total + entry(i - 1, j - 1) * v[j] end
    end
    result[i] = total
  end
  return result
end

local u, v = {}, nil
for i = 1, io.read("*n") do u[i] = 1 end
for _ = 1, 10 do
  v = times(times(u, false), true)
  u = times(times(v, false), true)
end
local uv, vv = 0, 0
for i = 1, #u do uv, vv = uv + u[i] * v[i], vv + v[i] * v[i] end
print(string.format("%.9f", math.sqrt(uv / vv)))
