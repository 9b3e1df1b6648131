// The program's own `Date` keeps its name in the Rust.
- record: Date
  fields:
    - day: date
    - label: string?

- set:
  - launch: date("2026-03-01")
  - review: launch + 30
  - holidays: [date(2026, 12, 25), date(2026, 1, 1)]

- function: age(day: date) -> int
  do:
    - return: day - launch

- function: milestones()
  do:
    - return: (review, sorted(holidays))

// Nothing calls this, so `day` might be anything.
- function: _next_month(day, other)
  do:
    - return: (add_months(day + 1, 1), launch - other, other - launch, round(day * other, 2))

- print: (age(date(2026, 2, 1)), milestones(), 2 + launch, launch - 1)
- set:
  - due: launch
  - due += 14
  - visits: {launch: 1}
  - visits[due]: 2
  - visits[launch - 365]: 3
- print: (visits, visits[due], contains(visits, due + 1), [day.year for day in visits])
- print: group([due, launch, due + 31], day -> day.month)
- print: {(due, "a"): Date(due)}
- print: $"{due:>12}|{due}|{[due]}|{type_of(due)}"
- print: (due > launch, due == (launch + 14), min([due, launch]), max(due, launch), (due, 1) < (due, 2))
- print: [format_date(date(5, 1, 2), format) for format in ["%Y-%m-%d", "%a %e %b", "%j %U%%", "%F"]]
- print: [parse_date(text) for text in ["20260131", "2026-1-31", "0000-01-01", "2026-01-31T10:00", " 2026-01-31", "0001-01-01"]]
- print: [parse_date(text, "%d.%m.%Y") for text in ["31.1.2026", "31.01.26", "31.01.0026", "31.01.2026 x"]]
- print: parse_date("5 march 2026", "%d %B %Y")
- print: date(9999, 12, 31) - date(1, 1, 1)
- print: date(9999, 12, 31) + len(holidays)
