local function flips(deck)
  local count = 0
  while deck[0] ~= 0 do
    local low, high = 0, deck[0]
    while low < high do
      deck[low], deck[high] = deck[high], deck[low]
      low, high = low + 1, high - 1
    end
    count = count + 1
  end
  return count
end

local n = io.read("*n")
local deck, scratch, turns = {}, {}, {}
for k = 0, n - 1 do deck[k], turns[k] = k, 0 end
local most, total, i = 0, 0, 1
while i < n do
  if turns[i] < i then
    local other = i % 2 * turns[i]
    deck[other], deck[i] = deck[i], deck[other]
    for k = 0, n - 1 do scratch[k] = deck[k] end
    local count = flips(scratch)
    most, total = math.max(most, count), total + count
    turns[i], i = turns[i] + 1, 1
  else
    turns[i], i = 0, i + 1
  end
end
print(total .. " " .. most)
