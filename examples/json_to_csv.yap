// Turns orders in JSON into a table for a spreadsheet, with a row for each line of an order.
//
//   yap2rs run examples/json_to_csv.yap < examples/json_to_csv.in

- record: Order
  fields:
    - id: int
    - placed: date
    - customer: Customer
    - lines: [Line]

- record: Customer
  fields:
    - name: string
    - phone: string?

- record: Line
  fields:
    - product: string
    - quantity: int
    - price: decimal

// The fields give the table its header.
- record: Row
  fields:
    - order: int
    - placed: date
    - customer: string
    - phone: string?
    - product: string
    - amount: decimal

- function: table(orders: [Order]) -> string
  do:
    - set:
      - rows: []
    - for: order in orders
      do:
        - for: line in order.lines
          do:
            - set:
              - who: order.customer
              - amount: line.price * line.quantity
            - call: push(rows, Row(order.id, order.placed, who.name, who.phone, line.product, amount))
    - return: to_csv(rows)

- print: trim(table(from_json(read_input(), [Order])))

- test: "no orders give only the header"
  do:
    - assert: table([]) == $"order,placed,customer,phone,product,amount\n"

- test: "an error names the path to the mistake"
  fails: "[0].id: expected an int"
  do:
    - print: table(from_json($"[{{\"id\": \"one\"}}]", [Order]))
