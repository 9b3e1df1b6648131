local words, seed = {}, 1
for i = 1, io.read("*n") do
  seed = seed * 48271 % 2147483647
  words[i] = "word" .. seed % (seed % 97 * 100 + 50)
end
local text, counts = table.concat(words, " "), {}
for _ = 1, 5 do
  for word in text:gmatch("%S+") do counts[word] = (counts[word] or 0) + 1 end
end
local distinct, best, most = 0, "", 0
for word, count in pairs(counts) do
  distinct = distinct + 1
  if count > most or (count == most and word < best) then best, most = word, count end
end
print(distinct .. " " .. best .. " " .. most)
