//! Short runs of statements that people write together.
//!
//! A script is a pattern, as in `yap::patterns`, of several lines. `@`, `#` and `~` are variables
//! that nothing else uses.

use crate::generate::yap::Generator;
use crate::generate::yap::patterns::Patterns;
use crate::generate::yap::types::Type;

const SCRIPTS: Patterns = &[
    // The previous element, which is None in the first round.
    "\
- set:
  - @: None
- for: # in E
  do:
    - if: @ != None
      then:
        - print: (@, #)
    - set:
      - @: #
- print: @",
    // A search that may find nothing.
    "\
- set:
  - @: None
- for: (#, ~) in enumerate(E)
  do:
    - if: B
      then:
        - set:
          - @: (#, ~)
        - break:
- if: @ != None
  then:
    - set:
      - (#, ~): @
    - print: (~, # + 1)",
    // What a test has shown is forgotten when the variable changes.
    "\
- set:
  - @: parse_int(\"4\")
- if: @ != None
  then:
    - for: # in range(2)
      do:
        - print: @ + #
        - set:
          - @: maybe(B or B, I)",
    "\
- set:
  - @: maybe(True, S)
- if: @ != None and len(take_from(@)) >= 0
  then:
    - print: @ ?? S",
    // A tested value is read, and then replaced, in one statement.
    "\
- set:
  - (@, #): (maybe(B or B, T), maybe(B or B, T))
- if: @ != None and # != None
  then:
    - set:
      - ~: @
    - if: len(str(@)) <= len(str(#))
      then:
        - set:
          - (@, #): (#, @)
      elif: B
      then:
        - set:
          - @: first_or([~, @], #)
        - print: (~, @)
- print: (@, #)",
    // A table of slots that start empty.
    "\
- set:
  - @: repeat(None, 3)
  - @[C]: T
- for: inout # in @
  do:
    - if: # == None and B
      then:
        - set:
          - #: T
- print: @",
    // A memo.
    "\
- set:
  - @: {}
- for: # in [K, K, K]
  do:
    - set:
      - ~: get(@, #)
    - if: ~ == None
      then:
        - set:
          - ~: T
          - @[#]: ~
    - print: ~
- print: @",
    // Counts, and their ranking.
    "\
- set:
  - @: {}
- for: # in [K, K, K]
  do:
    - set:
      - @[#]: get(@, #) ?? 0 + 1
      - @[#] *= 2
- print: sorted(items(@), (#, ~) -> -~)",
    // Each target is set in turn, after the whole value is known.
    "\
- set:
  - @: [T, T, T]
  - #: 0
  - (#, @[#]): (C, @[2])
  - (@[0], @[#]): (@[#], @[0])
- print: (#, @)",
    "\
- set:
  - (@, #): (I, N)
- for: ~ in range(3)
  do:
    - set:
      - (@, #): (#, @ + #)
- print: (@, #)",
    // The value comes first, and then the steps, once.
    "\
- set:
  - @: [I, I, I]
  - #: 0
  - @[bump(#, 1)] += bump(#, 1) + bump(@[2], I)
  - @[noisy(C)] -= noisy(I)
- print: (@, #)",
    // An `inout` target's index is from its own turn, and its value from the start of the call.
    "\
- set:
  - @: [I, I, I]
  - #: 0
- print: bump(@[#], bump(#, 1) + bump(@[0], 5))
- call: extend_by(@, @)
- print: @",
    "\
- set:
  - @: F
  - #: []
  - ~: None
- call: restart(@, #)
- call: tally(~, I)
- print: (@, #, ~)",
    // An untyped function may change the type of its target.
    "\
- set:
  - @: I
- call: replaced(@, A)
- print: @",
    "\
- set:
  - @: [I, I]
- for: inout # in @
  do:
    - set:
      - # *= N
- print: @",
    // A queue of pairs.
    "\
- set:
  - @: [(0, T)]
- while: len(@) > 0
  do:
    - set:
      - (#, ~): pop(@)
    - if: # < 2
      then:
        - call: push(@, (# + 1, ~))
    - print: ~",
    // The loop's source is complete before its body runs.
    "\
- set:
  - @: L
- for: # in [noisy(~) for ~ in @]
  do:
    - call: push(@, #)
    - print: len(@)",
    // A list that stays empty suits every type.
    "- set:\n  - @: []\n- print: (@ + [I], @ + L, first_n(@, 1) + [(I, S)], first_n(W, 1))",
    // A key is taken before its value.
    "- set:\n  - @: I\n- print: {@: bump(@, 1) for # in range(2)}",
    "- call: print_error(T)",
    "- print: (has_input() and input() == S, read_input(), has_input())",
];

/// The subject has an order.
const ORDERED_SCRIPTS: Patterns = &["\
- set:
  - @: None
- for: # in E
  do:
    - if: @ == None or # > @
      then:
        - set:
          - @: #
- print: @ ?? T"];

impl Generator {
    pub(super) fn script(&mut self) {
        let lines = if self.out.chance(8) {
            let subject = self.type_such_that(Type::is_ordered);
            self.pattern(ORDERED_SCRIPTS, &subject, 1)
        } else {
            self.any_pattern(SCRIPTS, 1)
        };
        self.write_script(&lines);
    }

    /// Writes a script whose operands have been filled in.
    pub(super) fn write_script(&mut self, lines: &str) {
        let mut lines = lines.to_owned();
        for (sign, stem) in [('@', "held"), ('#', "each"), ('~', "other")] {
            lines = lines.replace(sign, &self.numbered_name(stem));
        }
        lines.lines().for_each(|line| self.out.line(line));
    }
}
