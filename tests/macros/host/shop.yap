- enum: Tier
  rust: crate::host::shop::Tier
  cases:
    - Basic
    - Silver(u8)
    - Gold(percent: u8, since: string)

- record: Line
  rust: crate::host::shop::Line
  fields:
    - product: string
    - unitCents: u32
    - count: u16

- record: Customer
  rust: crate::host::shop::Customer
  fields:
    - name: string
    - tier: Tier
    - tags: [string]
    - referrer: Customer?

- record: Order
  rust: crate::host::shop::Order
  fields:
    - customer: Customer
    - lines: [Line]
    - coupon: string?
    - size: [f32]
    - place: (i8, string)
    - extras: {string: u64}
    - shelves: {u8: [string]}
    - type: usize

- record: Numbers
  rust: crate::host::shop::Numbers
  fields:
    - a: i8
    - b: i16
    - c: i32
    - d: i64
    - e: isize
    - f: u8
    - g: u16
    - h: u32
    - i: u64
    - j: usize
    - k: f32
    - l: float

- record: Cart
  rust: crate::host::shop::Cart
  fields:
    - lines: [Line]
    - total: u32
    - note: string?
    - counts: {string: u8}

- record: Database
  rust: crate::host::shop::Database

- record: Tree
  rust: crate::host::shop::Tree
  fields:
    - weight: u32
    - children: [Tree]

- record: Chain
  rust: crate::host::shop::Chain
  fields:
    - next: Chain?

// What an order costs.
- record: Quote
  fields:
    - totalCents: int
    - reasons: [string]
    - dearest: Line?

- enum: Verdict
  cases:
    - Accept
    - Hold(int)
    - Refuse(reason: string)

- function: stock(db: Database, product: string) -> u32
  rust: crate::host::shop::stock
  do:
    - return: 100

- function: tick(db: Database)
  rust: crate::host::shop::tick

- function: double(n: u8) -> u64
  rust: crate::host::shop::double
  do:
    - return: n * 2

- function: huge() -> u64
  rust: crate::host::shop::huge

- function: describe(line: Line, words: [string], limit: i32?) -> string
  rust: crate::host::shop::describe

- function: restock(inout line: Line)
  rust: crate::host::shop::restock

- function: sample() -> Line?
  rust: crate::host::shop::sample

- function: percentOff(customer: Customer) -> int
  do:
    - match: customer.tier
      cases:
        - Basic:
          - return: 0
        - Silver(years):
          - return: years
        - Gold(percent, _):
          - return: percent

- function: cents(order: Order) -> int
  do:
    - set:
      - total: sum([line.unitCents * line.count for line in order.lines])
    - if: order.coupon == "TEN" or contains(order.customer.tags, "staff")
      then:
        - set:
          - total: total - 10
    - set:
      - total: total + get(order.extras, "wrapping", 0) + order.type + order.place[0]
    - if: order.customer.referrer != None
      then:
        - set:
          - total: total - len(order.customer.referrer.name)
    - return: total * (100 - percentOff(order.customer)) / 100

- function: quote(order: Order) -> Quote
  do:
    - set:
      - dearest: None
    - if: len(order.lines) > 0
      then:
        - set:
          - dearest: max(order.lines, line -> line.unitCents)
    - return: Quote(cents(order), [$"{name}: {n}" for (name, n) in items(order.extras)], dearest)

- function: show(order: Order) -> string
  do:
    - return: str(order)

- function: volume(order: Order) -> float
  do:
    - return: order.size[0] * order.size[1] * order.size[2]

- function: shelf(order: Order, number: int) -> [string]
  do:
    - return: order.shelves[number]

- function: counts(customers: [Customer], numbers: [Numbers]) -> (int, bool, float)
  do:
    - set:
      - tagged: len([customer for customer in customers if len(customer.tags) > 0])
      - large: len([n for n in numbers if n.i > 5])
    - return: (tagged + large, all([n.j > 0 for n in numbers]), sum([n.k * n.i for n in numbers]))

- function: hasShelf(order: Order, number: int) -> bool
  do:
    - return: contains(order.shelves, number)

- function: judge(db: Database, lines: [Line]) -> Verdict
  do:
    - for: line in lines
      do:
        - call: tick(db)
        - if: stock(db, line.product) < line.count
          then:
            - return: Verdict.Refuse(line.product)
    - if: len(lines) > 1 and lines[0] == lines[1]
      then:
        - return: Verdict.Hold(2)
    - return: Verdict.Accept

- function: sumOf(n: Numbers) -> float
  do:
    - return: n.a + n.b + n.c + n.d + n.e + n.f + n.g + n.h + n.i + n.j + n.k + n.l

- function: fill(inout n: Numbers, whole: int, part: float)
  do:
    - set:
      - n.d: whole
      - n.h: whole
      - n.f: whole
      - n.k: part

- function: add(inout cart: Cart, product: string, count: int)
  do:
    - call: push(cart.lines, Line(product, 250, count))
    - set:
      - cart.total: cart.total + (250 * count)
      - cart.note: $"last: {product}"
      - cart.counts[product]: get(cart.counts, product, 0) + count
    - call: restock(cart.lines[0])

- function: cheaper(line: Line) -> Line
  do:
    - set:
      - copy: line
      - copy.unitCents: line.unitCents - 1
    - return: copy

- function: tierOf(years: int) -> Tier
  do:
    - if: years > 9
      then:
        - return: Tier.Gold(years, "long ago")
    - return: Tier.Silver(years)

- function: calls(n: int) -> string
  do:
    - set:
      - line: sample()
    - if: line == None
      then:
        - return: "none"
    - return: describe(line, ["a", str(double(n))], n)

- function: tooLarge() -> int
  do:
    - return: huge()

- function: either(line: Line?, pair: (Line, string)) -> string
  do:
    - if: line == None
      then:
        - return: pair[1]
    - return: line.product + pair[0].product

- function: weigh(tree: Tree) -> int
  do:
    - return: tree.weight + sum([weigh(child) for child in tree.children])

- function: length(chain: Chain) -> int
  do:
    - if: chain.next == None
      then:
        - return: 1
    - return: 1 + length(chain.next)

- function: countDown(db: Database, n: int) -> int
  do:
    - call: tick(db)
    - if: n == 0
      then:
        - return: 0
    - return: countDown(db, n - 1) + 1

- function: depth(n: int) -> int
  do:
    - if: n == 0
      then:
        - return: 0
    - return: depth(n - 1) + 1

- test: "the stand-in answers"
  do:
    - assert: double(4) == 8
    - assert: percentOff(Customer("Ann", Tier.Silver(3), [], None)) == 3
