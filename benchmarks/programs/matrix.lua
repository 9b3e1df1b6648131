local function make(n, seed)
  local rows = {}
  for i = 1, n do
    rows[i] = {}
    for j = 1, n do rows[i][j] = ((i - 1) * seed + j - 1) % 17 / 16 end
  end
  return rows
end

local function multiply(a, b, n)
  local c = {}
  for i = 1, n do
    local row = {}
    for j = 1, n do row[j] = 0 end
    for k = 1, n do
      local x, b_row = a[i][k], b[k]
      for j = 1, n do row[j] = row[j] + x * b_row[j] end
    end
    c[i] = row
  end
  return c
end

local n = io.read("*n")
local c, trace = multiply(make(n, 3), make(n, 5), n), 0
for i = 1, n do trace = trace + c[i][i] end
print(string.format("%.8f", trace))
