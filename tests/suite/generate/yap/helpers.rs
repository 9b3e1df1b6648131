//! Small functions that the patterns call. Most are untyped, so that one program calls them with
//! several types, and with both empty and full collections.

use super::Generator;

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

- function: noisy(v)
  do:
    - call: write($\"<{v}>\")
    - return: v

- function: maybe(is_there, v)
  do:
    - if: is_there
      then:
        - return: v
    - return: None

- function: exchange(inout a, inout b)
  do:
    - set:
      - (a, b): (b, a)

- function: replaced(inout place, v)
  do:
    - set:
      - old: place
      - place: v
    - return: old

- function: take_from(inout place)
  do:
    - set:
      - old: place
      - place: None
    - return: old

- function: extend_by(inout xs, more)
  do:
    - for: x in more
      do:
        - call: push(xs, x)

- function: bump(inout n: int, by: int) -> int
  do:
    - set:
      - n += by
    - return: n

- function: tally(inout total: int?, n: int)
  do:
    - set:
      - total: total ?? 0 + n

- function: restart(inout level: float, inout history: [float])
  do:
    - call: push(history, 1)
    - set:
      - history[0]: 2
      - level: 3
";

impl Generator {
    /// Adds the definition of each helper that the program calls. A helper may call later ones.
    pub(super) fn append_helpers(&mut self) {
        let mut of_structure = self.structure.as_ref().map_or("", |(it, _)| it.helpers).to_owned();
        if self.out.chance(25) {
            of_structure = of_structure.split_inclusive('\n').map(without_types).collect();
        }
        for definition in of_structure.split_terminator("\n\n").chain(HELPERS.split("\n\n")) {
            let (name, _) = definition.trim_start_matches("- function: ").split_once('(').unwrap();
            if self.out.text.contains(&format!("{name}(")) {
                self.out.line(definition.trim_end());
            }
        }
    }
}

/// Takes the types out of a line that is a function's header. None of them may hold a comma.
fn without_types(line: &str) -> String {
    let Some(header) = line.strip_prefix("- function: ") else { return line.to_owned() };
    let (parameters, _) = header.split_once(')').unwrap();
    let names: Vec<_> = parameters.split(", ").map(|it| it.split(':').next().unwrap()).collect();
    format!("- function: {})\n", names.join(", "))
}
