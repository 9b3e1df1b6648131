// Sums up a table of sales by month. The table comes on standard input, as any spreadsheet saves it:
// with commas, semicolons or tabs, and with the numbers and dates of its country.
//
//   yap2rs run examples/csv_summary.yap < examples/csv_summary.in

- record: Sale
  fields:
    - day: date
    - item: string
    - units: int?
    - unit_price: decimal

// A sale that gives no count is of one unit.
- function: amount(sale: Sale) -> decimal
  do:
    - return: sale.unit_price * (sale.units ?? 1)

- set:
  - sales: from_csv(read_input(), Sale)
- if: len(sales) == 0
  then:
    - call: fail("the table has no sales")

- for: (month, sold) in items(group(sales, sale -> format_date(sale.day, "%Y-%m")))
  do:
    - set:
      - best: max(sold, sale -> amount(sale))
      - total: sum([amount(sale) for sale in sold])
    - print: $"{month}: {len(sold)} sales for {total:,.2}, the largest {best.item}"
- print: $"total: {sum([amount(sale) for sale in sales]):,.2}"

- test: "a German spreadsheet gives the same rows"
  do:
    - set:
      - german: $"Day;Item;Units;Unit price\r\n31.01.2026;Hinges;1.200;2,50\r\n"
    - assert: from_csv(german, Sale) == [Sale(date(2026, 1, 31), "Hinges", 1200, 2.5d)]

- test: "a date that can be read in two ways is refused"
  fails: "day first"
  do:
    - print: from_csv($"day,item,unit price\n03/04/2026,Hinges,2.50", Sale)
