local shops, seed = {}, 1
for i = 0, 999 do
  shops[i + 1] = {name = "shop " .. i, stock = 20, price = 5 + i % 9, till = {sold = 0, cash = 0}}
end
for _ = 1, io.read("*n") do
  for i = 1, #shops do
    seed = seed * 48271 % 2147483647
    local shop = shops[i]
    local sold, till = math.min(shop.stock, seed % 6), shop.till
    shop.stock = shop.stock - sold
    till.sold, till.cash = till.sold + sold, till.cash + sold * shop.price
    if shop.stock < 3 then shop.stock, till.cash = shop.stock + 20, till.cash - 60 end
  end
end
local best = shops[1]
for _, shop in ipairs(shops) do
  if shop.till.cash > best.till.cash then best = shop end
end
print(best.name .. " " .. best.till.sold .. " " .. best.till.cash)
