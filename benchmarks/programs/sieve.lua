local n = io.read("*n")
local is_prime, count = {}, 0
for i = 1, n do is_prime[i] = true end
for i = 2, n do
  if is_prime[i] then
    count = count + 1
    for multiple = i * i, n, i do is_prime[multiple] = false end
  end
end
print(count)
