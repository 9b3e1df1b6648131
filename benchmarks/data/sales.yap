- record: Sale
  fields:
    - day: date
    - product: string
    - quantity: int
    - price: decimal
    - weight: float
    - paid: bool
    - note: string?

- set:
  - sales: from_csv(read_input(), Sale)
  - total: 0d
  - weight: 0.0
  - letters: 0
- for: sale in sales
  do:
    - set:
      - weight += sale.weight
      - letters += len(sale.product) + len(sale.note ?? "") + sale.day.day
    - if: sale.paid
      then:
        - set:
          - total += sale.price * sale.quantity
- print: $"{len(sales)} {total} {weight:.1} {letters}"
