- options:
  - precedence: usual

- record: Sale
  fields:
    - region: string
    - product: string
    - cents: int

- set:
  - sales: []
  - seed: 1
- for: i in range(int(input()))
  do:
    - set:
      - seed: seed * 48271 % 2147483647
    - call: push(sales, Sale($"region {seed % 50}", $"product {seed % 997}", seed % 10000))

- for: (region, sold) in items(group(sales, sale -> sale.region))
  do:
    - set:
      - best: max(sold, sale -> sale.cents)
    - print: $"{region} {len(sold)} {sum([sale.cents for sale in sold])} {best.product}"
