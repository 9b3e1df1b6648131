-- Lua has no tuples for keys, so a pair is packed into one number.
local function partitions(n, most, memo)
  if n == 0 then return 1 end
  if n < 0 or most == 0 then return 0 end
  local known = memo[n * 65536 + most]
  if known then return known end
  local count = (partitions(n - most, most, memo) + partitions(n, most - 1, memo)) % 1000003
  memo[n * 65536 + most] = count
  return count
end

local n = io.read("*n")
print(partitions(n, n, {}))
