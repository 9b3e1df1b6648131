// Each of these once gave Rust that rustc or clippy refused.
- enum: Mode
  cases:
    - Idle
    - Busy
- set:
  - needle: upper("a")

// A loop's own copy of a part.
- for: (i, n) in enumerate([4])
  do:
    - set:
      - n += 1
    - print: i + n

// A conditional as the subject, and a case that is made only where it is matched.
- match: Mode.Busy if len(needle) > 0 else Mode.Busy
  cases:
    - Idle:
      - print: Mode.Idle == Mode.Busy
    - Busy:
      - print: "busy"

// A comprehension of which only the type is needed, and a key that is one.
- print: type_of(len([n + n for n in [1, 2] if n > 1]))
- print: sorted(["b", "a"], word -> sum([ord(c) for c in word]))

// A computed constant and an `inout` string as what is searched for.
- function: search(inout part: string, inout words: [string])
  do:
    - print: (contains("A", needle), starts_with("ab", part), replace("ab", part, part))
    - for: word in words
      do:
        - set:
          - words[0] += word
- set:
  - (part, words): ("a", ["x", "y"])
- call: search(part, words)
- print: words

// An `inout` string that is never changed, and a borrowed list that is converted.
- function: size(inout text: string) -> int
  do:
    - return: len(text)
- function: padded(names: [string], inout text: string)
  do:
    - print: [names, [None], []]
    - return: size(text)
- print: padded(words, part)

// A result that is always a computed constant.
- function: label()
  do:
    - return: needle
- print: label()

// A choice between two None that becomes dynamic.
- print: [1, "a", None if len(needle) > 0 else None]

// A dynamic key as a step of a target in a declared map.
- record: Index
  fields:
    - pages: {string: [int]}
- set:
  - index: Index({"a": []})
- call: push(index.pages[["a", 1][0]], 7)
- print: index

// Substrings that a loop only copies.
- set:
  - pieces: split("p q")
- for: piece in pieces
  do:
    - print: [piece]
