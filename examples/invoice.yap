// Prints an invoice with VAT, to be paid in monthly instalments that fall due on working days.

- options:
  - precedence: usual

- record: Line
  fields:
    - what: string
    - quantity: decimal
    - rate: decimal

- record: Instalment
  fields:
    - due: date
    - amount: decimal

- set:
  - vat_rate: 0.19d
  - holidays: [date("2026-04-30"), date("2026-05-01")]

// The day itself, or the next one that is neither at a weekend nor a holiday.
- function: working_day(day: date) -> date
  do:
    - while: day.weekday > 5 or contains(holidays, day)
      do:
        - set:
          - day += 1
    - return: day

// Equal parts, except that the last makes up for the rounding of the others.
- function: instalments(total: decimal, issued: date, count: int) -> [Instalment]
  do:
    - set:
      - part: round(total / count, 2)
      - plan: [Instalment(working_day(add_months(issued, n)), part) for n in range(1, count + 1)]
      - plan[count - 1].amount: total - part * (count - 1)
    - return: plan

- set:
  - issued: date("2026-01-31")
  - lines: [Line("Design, hours", 12.5d, 84.90d), Line("Printing", 2_500, 0.037d), Line("Courier", 1, 18.65d)]

- print: "Invoice of " + format_date(issued, "%-d %B %Y")
- set:
  - net: 0d
- for: line in lines
  do:
    - set:
      - amount: round(line.quantity * line.rate, 2)
      - net += amount
    - print: $"{line.what:<16}{amount:>10,.2}"

- set:
  - vat: round(net * vat_rate, 2)
- print: $"VAT             {vat:>10,.2}"
- print: $"Total           {net + vat:>10,.2}"
- for: instalment in instalments(net + vat, issued, 3)
  do:
    - print: $"Due {instalment.due}  {instalment.amount:>10,.2}  in {instalment.due - issued} days"

- test: "the instalments add up to the total"
  do:
    - assert: [part.amount for part in instalments(100, date(2026, 1, 1), 3)] == [33.33d, 33.33d, 33.34d]

- test: "nothing falls due on a holiday or at a weekend"
  do:
    - assert: working_day(date("2026-04-30")) == date("2026-05-04")
