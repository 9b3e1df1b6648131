- record: Line
  fields:
    - product: string
    - quantity: int
    - price: decimal

- record: Order
  fields:
    - id: int
    - placed: date
    - customer: string
    - weight: float
    - note: string?
    - lines: [Line]

- set:
  - orders: from_json(read_input(), [Order])
  - total: 0d
  - weight: 0.0
  - letters: 0
- for: order in orders
  do:
    - set:
      - weight += order.weight
      - letters += len(order.customer) + len(order.note ?? "") + order.placed.day + order.id
    - for: line in order.lines
      do:
        - set:
          - total += line.price * line.quantity
          - letters += len(line.product)
- print: $"{len(orders)} {total} {weight:.1} {letters}"
