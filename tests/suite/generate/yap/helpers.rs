//! Small functions that the patterns call. Most are untyped, so that one program calls them with
//! several types, and with both empty and full collections.

const HELPERS: &str = "\
- function: opaque(v: any) -> any
  do:
    - return: v

- function: copies(v: any, n: int)
  do:
    - return: repeat(v, n)

- function: add_up(xs: [int])
  do:
    - return: sum(xs)

- function: sentence(words: [string]) -> string
  do:
    - return: join(words, \" \")

- function: halve(x: float) -> float
  do:
    - return: x / 2

- function: first_n(xs, n)
  do:
    - return: slice(xs, 0, min(n, len(xs)))

- function: first_or(xs, fallback)
  do:
    - for: x in xs
      do:
        - return: x
    - return: fallback

- function: appended(xs, x)
  do:
    - call: push(xs, x)
    - return: xs

- function: without(xs, unwanted)
  do:
    - set:
      - kept: []
    - for: x in xs
      do:
        - if: [x] == [unwanted]
          then:
            - continue:
        - call: push(kept, x)
    - return: kept

- function: flatten(rows)
  do:
    - set:
      - all: []
    - for: row in rows
      do:
        - set:
          - all: all + row
    - return: all

- function: merged(base, extra)
  do:
    - for: key in extra
      do:
        - set:
          - base[key]: extra[key]
    - return: base

- function: lookup(table, key, fallback)
  do:
    - if: contains(table, key)
      then:
        - return: table[key]
    - return: fallback
";

/// Adds the definition of each helper that the program calls.
pub fn append_those_called(mut program: String) -> String {
    for definition in HELPERS.split("\n\n") {
        let (name, _) = definition.trim_start_matches("- function: ").split_once('(').unwrap();
        if program.contains(&format!("{name}(")) {
            program = format!("{program}{}\n", definition.trim_end());
        }
    }
    program
}
