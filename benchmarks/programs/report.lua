local sales, seed = {}, 1
for i = 1, io.read("*n") do
  seed = seed * 48271 % 2147483647
  sales[i] = { region = "region " .. seed % 50, product = "product " .. seed % 997, cents = seed % 10000 }
end

local groups, regions = {}, {}
for _, sale in ipairs(sales) do
  if not groups[sale.region] then
    groups[sale.region] = {}
    regions[#regions + 1] = sale.region
  end
  table.insert(groups[sale.region], sale)
end
table.sort(regions)
for _, region in ipairs(regions) do
  local best, total = groups[region][1], 0
  for _, sale in ipairs(groups[region]) do
    total = total + sale.cents
    if sale.cents > best.cents then best = sale end
  end
  print(string.format("%s %d %d %s", region, #groups[region], total, best.product))
end
