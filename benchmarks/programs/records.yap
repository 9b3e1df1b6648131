- set:
  - shops: []
  - seed: 1
- for: i in range(1000)
  do:
    - call: push(shops, {"name": $"shop {i}", "stock": 20, "price": 5 + (i % 9), "till": {"sold": 0, "cash": 0}})

- for: _day in range(int(input()))
  do:
    - for: i in range(len(shops))
      do:
        - set:
          - seed: seed * 48271 % 2147483647
          - shop: shops[i]
          - sold: min(shop.stock, seed % 6)
          - shop.stock: shop.stock - sold
          - shop.till.sold: shop.till.sold + sold
          - shop.till.cash: shop.till.cash + (sold * shop.price)
        - if: shop.stock < 3
          then:
            - set:
              - shop.stock: shop.stock + 20
              - shop.till.cash: shop.till.cash - 60
        - set:
          - shops[i]: shop

- set:
  - best: shops[0]
- for: shop in shops
  do:
    - if: shop.till.cash > best.till.cash
      then:
        - set:
          - best: shop
- print: $"{best.name} {best.till.sold} {best.till.cash}"
