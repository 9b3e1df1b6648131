//! Well-known recursive types, and what people do with them.

use super::declarations::{Case, Declaration};
use crate::generate::yap::Generator;
use crate::generate::yap::patterns::Patterns;
use crate::generate::yap::types::{Fill, Type};

/// In the scripts, `@` is the variable that holds the structure, and `T` is one of its values.
pub struct Structure {
    /// Declares the type for values of the given type.
    pub declaration: fn(Type) -> Declaration,
    /// Whether the variable may be `None`.
    is_optional: bool,
    /// Scripts that set the variable.
    starts: Patterns,
    /// Scripts that read or change it.
    steps: Patterns,
    /// The functions that the scripts call, as in `yap::helpers`.
    pub helpers: &'static str,
}

pub static STRUCTURES: [Structure; 5] = [LINKED_LIST, SEARCH_TREE, EXPRESSION, STACK, TRIE];

impl Generator {
    pub(super) fn use_structure(&mut self) {
        let (structure, value_type) = self.structure.clone().unwrap();
        let name = self.numbered_name("root");
        let write = |this: &mut Self, scripts: Patterns| {
            let lines = this.pattern(scripts, &value_type, 1);
            this.write_script(&lines.replace('@', &name));
        };
        write(self, structure.starts);
        (0..1 + self.out.below(3)).for_each(|_| write(self, structure.steps));
        self.print(&name);
        let ty = Type::Declared(self.declarations[0].name);
        self.bind(&name, if structure.is_optional { ty.optional() } else { ty });
    }
}

const LINKED_LIST: Structure = Structure {
    declaration: |value| {
        Declaration::record(
            "Link",
            vec![("value", value), ("next", Type::Declared("Link").optional())],
        )
    },
    is_optional: true,
    starts: &[
        "- set:\n  - @: None\n- for: # in [T, T, T]\n  do:\n    - set:\n      - @: Link(#, @)",
        "- set:\n  - @: None\n- for: # in E\n  do:\n    - call: append_link(@, #)",
        "- set:\n  - @: maybe(True, Link(T, Link(T)))",
    ],
    steps: &[
        "- call: append_link(@, T)",
        "- print: pop_link(@)",
        "- print: link_count(@)",
        "- call: drop_link(@, T)",
        "- while: @ != None and @.next != None and @.value != @.next.value\n  do:\n    - set:\n      - @.next: @.next.next",
        "- set:\n  - @: turned_round(@)",
        "- set:\n  - #: @\n- while: # != None\n  do:\n    - print: #.value\n    - set:\n      - #: #.next",
        "- set:\n  - #: @\n- while: # != None and #.value != T\n  do:\n    - set:\n      - #: #.next\n      - @: Link(T, @)\n- print: #",
        "- if: @ != None and @.next != None\n  then:\n    - set:\n      - @.next: @.next.next",
        "- if: @ != None\n  then:\n    - set:\n      - @.next: @\n      - @.next.value += T",
        "- if: @ != None\n  then:\n    - print: take_from(@.next)",
        "- set:\n  - #: @\n- call: append_link(#, T)\n- print: (# == @, #)",
    ],
    helpers: "\
- function: append_link(inout head: Link?, value)
  do:
    - if: head == None
      then:
        - set:
          - head: Link(value)
      else:
        - call: append_link(head.next, value)

- function: pop_link(inout head: Link?)
  do:
    - if: head == None
      then:
        - return: None
    - set:
      - value: head.value
      - head: head.next
    - return: value

- function: drop_link(inout head: Link?, unwanted)
  do:
    - if: head == None
      then:
        - return:
      elif: head.value == unwanted
      then:
        - set:
          - head: head.next
      else:
        - call: drop_link(head.next, unwanted)

- function: link_count(head: Link?) -> int
  do:
    - return: 0 if head == None else 1 + link_count(head.next)

- function: turned_round(head: Link?) -> Link?
  do:
    - set:
      - done: None
    - while: head != None
      do:
        - set:
          - rest: head.next
          - head.next: done
          - (done, head): (head, rest)
    - return: done
",
};

const SEARCH_TREE: Structure = Structure {
    declaration: |key| {
        let child = Type::Declared("Tree").optional();
        Declaration::record("Tree", vec![("key", key), ("left", child.clone()), ("right", child)])
    },
    is_optional: true,
    starts: &[
        "- set:\n  - @: None\n- for: # in [T, T, T, T]\n  do:\n    - call: plant(@, #)",
        "- set:\n  - @: None\n- for: # in L + [T]\n  do:\n    - set:\n      - @: with_key(@, #)",
    ],
    steps: &[
        "- call: plant(@, T)",
        "- print: height(@)",
        "- call: mirror(@)",
        "- if: @ != None\n  then:\n    - call: rotate(@)",
        "- if: @ != None\n  then:\n    - call: exchange(@.left, @.right)",
        "- set:\n  - #: []\n- call: in_order(@, #)\n- print: #",
        "- set:\n  - (#, ~): (@, T)\n- while: # != None and #.key != ~\n  do:\n    - set:\n      - #: #.left if ~ < #.key else #.right\n- print: # != None",
        "- set:\n  - #: [@]\n- while: len(#) > 0\n  do:\n    - set:\n      - ~: pop(#)\n    - if: ~ == None\n      then:\n        - continue:\n    - print: ~.key\n    - set:\n      - # += [~.left, ~.right]",
        "- if: @ != None\n  then:\n    - set:\n      - @: @.left ?? @.right ?? @",
    ],
    helpers: "\
- function: plant(inout tree: Tree?, key)
  do:
    - if: tree == None
      then:
        - set:
          - tree: Tree(key)
      elif: key < tree.key
      then:
        - call: plant(tree.left, key)
      else:
        - call: plant(tree.right, key)

- function: with_key(tree: Tree?, key) -> Tree
  do:
    - if: tree == None
      then:
        - return: Tree(key: key)
    - if: key < tree.key
      then:
        - return: Tree(tree.key, with_key(tree.left, key), tree.right)
    - set:
      - tree.right: with_key(tree.right, key)
    - return: tree

- function: height(tree: Tree?) -> int
  do:
    - match: tree
      cases:
        - None:
          - return: 0
        - _:
          - return: 1 + max(height(tree.left), height(tree.right))

- function: mirror(inout tree: Tree?)
  do:
    - if: tree != None
      then:
        - set:
          - (tree.left, tree.right): (tree.right, tree.left)
        - call: mirror(tree.left)
        - call: mirror(tree.right)

- function: rotate(inout tree: Tree)
  do:
    - set:
      - pivot: tree.right
    - if: pivot == None
      then:
        - return:
    - set:
      - tree.right: pivot.left
      - pivot.left: tree
      - tree: pivot

- function: in_order(tree: Tree?, inout found)
  do:
    - if: tree != None
      then:
        - call: in_order(tree.left, found)
        - call: push(found, tree.key)
        - call: in_order(tree.right, found)
",
};

const EXPRESSION: Structure = Structure {
    declaration: |_| {
        let term = || Type::Declared("Term");
        let cases = vec![
            Case { name: "Num", fields: vec![("n", Type::Int)] },
            Case { name: "Var", fields: vec![("name", Type::Str)] },
            Case { name: "Neg", fields: vec![("inner", term())] },
            Case { name: "Mul", fields: vec![("left", term()), ("right", term())] },
            Case { name: "Sum", fields: vec![("terms", Type::list(Fill::MaybeEmpty, &term()))] },
        ];
        Declaration { name: "Term", cases }
    },
    is_optional: false,
    starts: &[
        "- set:\n  - @: Term.Mul(Term.Num(I), Term.Neg(Term.Var(S)))",
        "- set:\n  - @: Term.Sum([Term.Num(#) for # in J] + [Term.Neg(Term.Num(I))])",
        "- set:\n  - @: Term.Var(S)\n- for: # in range(2)\n  do:\n    - set:\n      - @: Term.Neg(@)",
    ],
    steps: &[
        "- print: value_of(@)",
        "- set:\n  - @: simplified(@)",
        "- call: substitute(@, I)",
        "- set:\n  - @: Term.Mul(right: @, left: Term.Sum([@]))",
        "- match: @\n  cases:\n    - Neg(@):\n    - Mul(#, ~):\n      - set:\n        - @: ~\n      - print: #\n    - _:",
    ],
    helpers: "\
- function: value_of(term: Term) -> int?
  do:
    - match: term
      cases:
        - Num(n):
          - return: n
        - Var(name):
          - return: parse_int(name)
        - Neg(inner):
          - set:
            - n: value_of(inner)
          - return: None if n == None else -n
        - Mul(left, right):
          - return: value_of(left) ?? 1 * value_of(right) ?? 1
        - Sum(terms):
          - return: sum([value_of(term) ?? 0 for term in terms])

- function: simplified(term: Term) -> Term
  do:
    - match: term
      cases:
        - Neg(inner):
          - match: simplified(inner)
            cases:
              - Neg(twice):
                - return: twice
              - Num(n):
                - return: Term.Num(-n)
              - _:
        - Mul(left, right):
          - if: left == Term.Num(1)
            then:
              - return: right
          - return: Term.Mul(simplified(left), simplified(right))
        - Num, Var, Sum:
    - return: term

- function: substitute(inout term: Term, n: int)
  do:
    - match: term
      cases:
        - Var(name):
          - set:
            - term: Term.Num(n)
          - print: name
        - Neg(inner):
          - call: substitute(inner, n)
          - set:
            - term: Term.Neg(inner)
        - Sum(terms):
          - for: inout part in terms
            do:
              - call: substitute(part, n)
          - set:
            - term: Term.Sum(terms)
        - Mul(_, right):
          - call: substitute(right, n)
        - Num(_):
",
};

const STACK: Structure = Structure {
    declaration: |value| {
        let cell =
            Case { name: "Cell", fields: vec![("top", value), ("below", Type::Declared("Stack"))] };
        Declaration { name: "Stack", cases: vec![Case { name: "Empty", fields: Vec::new() }, cell] }
    },
    is_optional: false,
    starts: &[
        "- set:\n  - @: Stack.Empty\n- for: # in L\n  do:\n    - set:\n      - @: Stack.Cell(#, @)",
    ],
    steps: &[
        "- set:\n  - @: Stack.Cell(T, @)",
        "- print: pop_cell(@) ?? T",
        "- set:\n  - @: stacked_on(@, @)",
        "- set:\n  - #: @\n- while: True\n  do:\n    - match: #\n      cases:\n        - Empty:\n          - break:\n        - Cell(~, #):\n          - print: ~",
    ],
    helpers: "\
- function: pop_cell(inout stack: Stack)
  do:
    - match: stack
      cases:
        - Empty:
          - return: None
        - Cell(top, below):
          - set:
            - stack: below
    - return: top

- function: stacked_on(upper: Stack, lower: Stack) -> Stack
  do:
    - match: upper
      cases:
        - Empty:
          - return: lower
        - Cell(top, below):
          - return: Stack.Cell(top, stacked_on(below, lower))
",
};

const TRIE: Structure = Structure {
    declaration: |_| {
        let children = Type::map(Fill::MaybeEmpty, &Type::Str, &Type::Declared("Trie"));
        Declaration::record("Trie", vec![("count", Type::Int), ("children", children)])
    },
    is_optional: false,
    starts: &[
        "- set:\n  - @: Trie(0, {})\n- for: # in [S, S, \"ab\"]\n  do:\n    - call: add_word(@, #, 0)",
    ],
    steps: &[
        "- call: add_word(@, S, 0)",
        "- print: word_count(@)",
        "- set:\n  - #: @\n- for: ~ in S\n  do:\n    - set:\n      - #: get(#.children, ~)\n    - if: # == None\n      then:\n        - break:\n- print: #",
        "- set:\n  - @.children[S]: @",
        "- set:\n  - @: get(@.children, S) ?? @",
    ],
    helpers: "\
- function: add_word(inout trie: Trie, word: string, at: int)
  do:
    - if: at == len(word)
      then:
        - set:
          - trie.count += 1
        - return:
    - if: not contains(trie.children, word[at])
      then:
        - set:
          - trie.children[word[at]]: Trie(0, {})
    - call: add_word(trie.children[word[at]], word, at + 1)

- function: word_count(trie: Trie) -> int
  do:
    - return: trie.count + sum([word_count(child) for (_, child) in items(trie.children)])
",
};
