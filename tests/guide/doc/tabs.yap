// tabs.yap

- enum: Size
  cases:
    - Small
    - Large

// What a table has ordered so far.
- record: Tab
  fields:
    - drinks: [Size]
    - voucher: int?

// Adds a drink, and gives the amount that is now due.
- function: order(inout tab: Tab, size: Size) -> int
  do:
    - call: push(tab.drinks, size)
    - set:
      - total: sum([5 if drink == Size.Large else 3 for drink in tab.drinks])
    - return: max(0, total - (tab.voucher ?? 0))
