- record: Invoice
  rust: crate::Invoice
  fields:
    - issued: date
    - paid: date?
    - amounts: [decimal]
    - days: u8

- record: Payment
  rust: crate::Payment
  fields:
    - day: date
    - amount: decimal
    - attempt: u8

- record: Due
  fields:
    - day: date
    - amount: decimal

- function: rate_on(day: date) -> decimal
  rust: crate::rate_on

- set:
  - fee: 2.50d
  - opening: date("2026-01-01")

- function: due(invoice: Invoice) -> Due?
  do:
    - set:
      - gross: sum(invoice.amounts) * (1 + rate_on(invoice.issued))
    - return: Due(invoice.issued + invoice.days, round(gross + fee, 2)) if invoice.paid == None else None

- function: settle(inout invoice: Invoice, day: date, amount: decimal)
  do:
    - set:
      - invoice.paid: max(day, opening)
    - call: push(invoice.amounts, -amount)

- function: written(invoice: Invoice) -> string
  do:
    - return: to_json(invoice)

- function: read(json: string) -> Invoice
  do:
    - return: from_json(json, Invoice)

- function: payments(csv: string) -> [Payment]
  do:
    - return: from_csv(csv, Payment)

- function: statement(paid: [Payment]) -> string
  do:
    - return: to_csv(paid)
