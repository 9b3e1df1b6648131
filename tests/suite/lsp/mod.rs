//! The language server, driven through the command as an editor would.

mod completion;
mod diagnostics;
mod editor;
mod navigation;
mod protocol;
mod robustness;
mod text;
mod types;

/// A file that most of the tests ask about.
const SHOP: &str = r#"- options:
  - precedence: usual

// One product on an order.
- record: Line
  fields:
    - product: string
    - cents: int  // before tax

- enum: Tier
  cases:
    - Guest
    - Trade(percent: int)

// The usual rate, in [percent] of *all*.
- set:
  - vat: 20

// Adds a value to itself.
- function: twice(value)
  do:
    - return: value + value

- function: price(line: Line, tier: Tier) -> int
  do:
    - set:
      - gross: line.cents + line.cents * vat / 100
    - match: tier
      cases:
        - Guest:
          - return: gross
        - Trade(off):
          - return: gross - gross * off / 100

- set:
  - lines: [Line("tea", cents: 450)]
- print: sum([price(each, Tier.Trade(percent: 10)) for each in lines])
- print: twice(len(lines))
- print: twice("ab")

- test: "guests pay tax"
  do:
    - assert: price(Line("tea", 100), Tier.Guest) == 120
"#;

/// The same, with a syntax error in a function, another in the top level, and an unfinished line.
fn broken_shop() -> String {
    let broken = SHOP
        .replace("    - match: tier\n", "    - print: gross * (1 +\n    - match: tier\n")
        .replace(
            "- print: twice(\"ab\")\n",
            "- print: twice(\"ab\")\n- if: len(lines) >\n  then:\n    - print: 1\n- pri\n",
        );
    assert_eq!(broken.lines().count(), SHOP.lines().count() + 5);
    broken
}

/// Runs a test on the sound file and on the broken one, each open as `shop.yap`.
fn on_both(test: impl Fn(&mut editor::Editor)) {
    for text in [SHOP.to_owned(), broken_shop()] {
        let mut editor = editor::Editor::start();
        editor.open("shop.yap", &text);
        test(&mut editor);
    }
}
