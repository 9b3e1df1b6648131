local rows = {}
for i = 0, io.read("*n") - 1 do
  rows[i + 1] = "item" .. i .. "," .. i * 7 % 1000 .. ",  shelf " .. i % 13 .. "\n"
end
local total, parts = 0, {}
for line in table.concat(rows):gmatch("[^\n]+") do
  local name, amount, shelf = line:match("([^,]*),([^,]*),([^,]*)")
  total = total + tonumber(amount)
  if name:sub(-1) == "7" then parts[#parts + 1] = shelf:match("^%s*(.-)%s*$"):upper() .. ";" end
end
local report, ones = table.concat(parts), 0
for i = 1, #report do
  if report:byte(i) == 49 then ones = ones + 1 end
end
print(total .. " " .. #report .. " " .. ones)
