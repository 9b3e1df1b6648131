local function build(depth, seed)
  if depth == 0 then
    return seed % 3 == 0 and { case = "input" } or { case = "number", value = seed % 10 }
  end
  local left, right = build(depth - 1, seed * 7 % 1009), build(depth - 1, seed * 11 % 1013)
  return { case = seed % 2 == 0 and "add" or "multiply", left = left, right = right }
end

local function evaluate(expr, x)
  if expr.case == "number" then return expr.value end
  if expr.case == "input" then return x end
  if expr.case == "add" then return (evaluate(expr.left, x) + evaluate(expr.right, x)) % 1000003 end
  return evaluate(expr.left, x) * evaluate(expr.right, x) % 1000003
end

local formula, total = build(12, 5), 0
for x = 0, io.read("*n") - 1 do
  total = total + evaluate(formula, x)
end
print(string.format("%d", total))
