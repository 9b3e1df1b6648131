local function peek(scanner)
  return scanner.text:sub(scanner.at, scanner.at)
end

local function take_while(scanner, low, high)
  local start = scanner.at
  while peek(scanner) >= low and peek(scanner) <= high do scanner.at = scanner.at + 1 end
  return scanner.text:sub(start, scanner.at - 1)
end

local function next_token(scanner)
  while peek(scanner) == " " do scanner.at = scanner.at + 1 end
  local first = peek(scanner)
  if first == "" then return nil end
  if first >= "0" and first <= "9" then
    return { case = "number", value = tonumber(take_while(scanner, "0", "9")) }
  elseif first >= "a" and first <= "z" then
    return { case = "name", text = take_while(scanner, "a", "z") }
  end
  scanner.at = scanner.at + 1
  return { case = "symbol", text = first }
end

local scanner = { text = string.rep("total = (price + 125) * count - 7; ", io.read("*n")), at = 1 }
local check = 0
while true do
  local token = next_token(scanner)
  if not token then break end
  check = check + (token.value or token.case == "name" and #token.text or token.text:byte())
end
print(check)
