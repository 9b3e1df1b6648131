//! The shapes of expressions, by the type that they give. A capital letter that starts no word
//! stands for an operand:
//!
//! | Letter | Operand |
//! |---|---|
//! | `I` `F` `N` `B` `S` `A` | An int, a float, any number, a bool, a string, anything. |
//! | `T` | A value of the subject type, which is chosen once for the whole pattern. |
//! | `L` `E` | A list of `T` that is full, and one that may be empty. |
//! | `M` `D` `K` | A map to `T` that is full, one that may be empty, and a key of their type. |
//! | `J` `W` | A list of ints, and a list of strings. Both may be empty. |
//! | `C` | A count from 0 to 2. |
//! | `V` | A variable. |
//! | `O` | A `T` or `None`. |
//! | `Q` `P` | A comprehension that gives a full list of `T`, and one whose list may be empty. |
//! | `X` `Y` `Z` | A comprehension of ints, of bools, and of strings. |
//! | `R` | A key, such as `x -> len(x)`, that puts a list of `T` in order. |
//! | `H` | A hole of a template, with a format. |
//!
//! The functions that are not built in come from `helpers`.

pub type Patterns = &'static [&'static str];

/// Each character of a pattern, and whether it stands for an operand. The `N` of `None` does not.
pub fn characters(pattern: &str) -> impl Iterator<Item = (char, bool)> {
    pattern.char_indices().map(|(at, c)| {
        (c, c.is_ascii_uppercase() && !pattern[at + 1..].starts_with(char::is_lowercase))
    })
}

fn has_operand(pattern: &str, letters: &str) -> bool {
    characters(pattern).any(|(letter, is_operand)| is_operand && letters.contains(letter))
}

pub fn uses_maps(pattern: &str) -> bool {
    has_operand(pattern, "MDK") || (pattern.contains('{') && !pattern.contains('$'))
}

pub fn uses_dynamic_values(pattern: &str) -> bool {
    has_operand(pattern, "A") || pattern.contains("copies(") || pattern.contains("keys(D), N")
}

/// Whether the subject or a key may meet a value of another type.
pub fn mixes_types(pattern: &str) -> bool {
    uses_dynamic_values(pattern) || pattern.contains("opaque(") || pattern.contains("(D, I)")
}

pub fn does_input_or_output(pattern: &str) -> bool {
    ["input(", "file_exists(", "args(", "env(", "noisy("].iter().any(|call| pattern.contains(call))
}

#[rustfmt::skip]
pub const INT: Patterns = &[
    "(I + I)", "(I - I * I)", "(I / 3)", "(I % 4)", "(I / (abs(I % 5) + 1))", "(I % -1)", "(-I)",
    "len(E)", "len(S)", "len(D)", "(len(E) - 1)", "abs(I)", "min(I, I)", "max(I, I)", "pow(I, C)",
    "round(min(N % 99, 9.5))", "floor(N % 7)", "ceil(N % 7)", "int(str(I))", "int(N % 9)",
    "index_of(E, T)", "index_of([E, L], [])", "index_of(S, S)", "index_of(keys(D), N)",
    "index_of(E, A)", "sum(J)", "add_up(J)", "add_up(J)", "ord(chars(S + \"é\")[0])",
];

#[rustfmt::skip]
pub const FLOAT: Patterns = &[
    "(F + F)", "(F * N - I)", "(N / 2.0)", "(F / (abs(F) + 1))", "(F % 2)", "(-F)", "sqrt(abs(N))",
    "float(N)", "pow(F, 2)", "min(F, I)", "max(N, F)", "float(str(F))", "halve(N)",
];

#[rustfmt::skip]
pub const NUMBER: Patterns = &[
    "(N + N)", "(N * I)", "(-N)", "abs(N)", "max(N, N)", "(N / 2)", "sum([F, F])", "sum([N, N])",
    "sum(repeat(F, C))", "[I, F][1]", "pow(N, 2)",
];

#[rustfmt::skip]
pub const BOOL: Patterns = &[
    "(I < I)", "(N >= N)", "(F <= I)", "(S < S)", "(S == S)", "(I != I)", "(N == N)", "(E == E)",
    "(E == [])", "(D != D)", "(D == {})", "([T] == [A])", "(B and B)", "(B or B)", "(not B)",
    "(B == B)", "(not N < N)", "(B and B or B)", "(len(E) > 0)", "contains(E, T)", "contains(E, A)",
    "contains(J, N)", "contains([L, E], [])", "contains(D, K)", "contains(D, I)",
    "contains(keys(D), N)", "contains(keys(D), A)", "contains(values(D), T)", "contains(S, S)",
    "contains([\"a\", \"\"], S)", "starts_with(S, S)", "ends_with(S, S)", "has_input()",
    "file_exists(\"notes.txt\")",
];

#[rustfmt::skip]
pub const STRING: Patterns = &[
    "(S + S)", "(S + S + S)", "str(T)", "str(E)", "upper(S)", "lower(S)", "trim(S)",
    "replace(S, \"a\", S)", "join(W, S)", "join(W, \",\")", "sentence(W)", "slice(S + \"ab\", 0, C)",
    "chr(abs(I % 9) + 97)", "split(S, \" \")[0]", "$\"{V}\"", "$\"<{V}|{V}> {{\\\"\\t\"",
    "$\"{1.5 * len(str(V)):.2}\"",
];

/// These give a `T`, whatever type that is.
#[rustfmt::skip]
pub const SUBJECT: Patterns = &[
    "L[0]", "L[0]", "values(M)[0]", "get(D, K, T)", "get(D, K, T)", "first_or(E, T)",
    "lookup(D, K, T)",
];

/// These give a `T` too, but the compiler cannot tell from the types.
pub const DYNAMIC_SUBJECT: Patterns =
    &["opaque(T)", "[T, A][0]", "[A, T][1]", "get({1: T}, 1, A)", "{\"p\": T, 2: A}.p"];

/// These give a list of `T` that has an element.
#[rustfmt::skip]
pub const FULL_LIST: Patterns = &[
    "(L + E)", "(E + [T])", "([] + L)", "reversed(L)", "repeat(T, 2)", "slice(L, 0, 1)", "values(M)",
    "appended(E, T)", "slice([T, A], 0, 1)",
];

/// These give a list of `T` that may be empty.
#[rustfmt::skip]
pub const LIST: Patterns = &[
    "(E + E)", "reversed(E)", "repeat(T, C)", "slice(L, 0, 0)", "values(D)", "first_n(E, C)",
    "first_n([], C)", "first_n(L, C)", "without(E, T)", "flatten([E, E])", "[[], []][1]", "[[], L][0]",
    "copies(T, C)", "copies(A, 0)", "repeat(opaque(A), 0)", "get({}, K, [])",
];

/// These give a list of `T` that is made from dynamic values, not all of which end up in it.
#[rustfmt::skip]
pub const NARROWED_LIST: Patterns = &[
    "repeat(opaque(A), 0)", "repeat([A, T][0], len(\"\"))", "repeat(opaque(T), C)", "copies(A, 0)",
    "slice([T, A], 0, 1)", "slice([opaque(A)], 0, 0)", "reversed(slice([A, T], 1, 2))", "first_n([T, A], 1)",
    "([opaque(T)] + opaque(E))", "[E, A][0]", "get({1: E}, 1, A)", "first_or([E], A)", "opaque([])",
];

/// Calls of untyped functions, in which `@` stands for a list. Each gives a list of the same type.
pub const UNTYPED_CALLS: Patterns =
    &["first_n(@, 2)", "without(@, 1)", "flatten([@, @])", "first_or([@], [])", "lookup({}, 1, @)"];

pub const SORTED_FULL_LIST: Patterns = &["sorted(L)", "sorted([L, L])[0]"];
pub const SORTED_LIST: Patterns = &["sorted(E)", "sorted([E, E])[0]"];

pub const FULL_INTS: Patterns =
    &["range(1, 4)", "range(I % 3 + 5, 0, -2)", "range(2, -1, -1)", "range(0, 5, len(S) + 2)"];
pub const INTS: Patterns = &["range(C)", "range(len(E))", "range(C, 2)"];

pub const FULL_STRINGS: Patterns =
    &["split(S, \",\")", "chars(S + \"z\")", "lines(S + \"x\")", "split(S, S + \"a\")"];
pub const STRINGS: Patterns = &["split(S)", "chars(S)", "lines(S)", "args()"];

pub const FULL_MAP: Patterns = &["merged(M, D)", "merged(D, M)"];
pub const MAP: Patterns = &["merged(D, D)", "merged({}, D)", "[{}, M][0]"];

pub const ANY: Patterns = &["T", "E", "D", "keys(D)", "sorted([[I, S], [I, S]])"];

/// These may fail, but only because of a value. The compiler must accept them.
#[rustfmt::skip]
pub const RISKY: Patterns = &[
    "F / float(0)", "N % float(C)", "I / (1 - 1)", "I % len(E)", "N / int(0.5)", "N / abs(0)", "L[2]",
    "L[-1]", "L[I]", "M[K]", "int(S)", "float(S)", "int(F)", "chr(I)", "ord(S)", "pow(I, I)",
    "repeat(T, C - 1)", "range(0, 3, C)", "split(S, S)", "slice(S, C, C)", "slice(E, C, C)",
    "read_file(\"notes.txt\")", "add_up(opaque(A))", "sentence(copies(A, C))", "halve(opaque(A))",
    "opaque(A) + N", "opaque(A) + S", "opaque(A) + E",
];

/// These are compile errors.
pub const MISTAKES: Patterns = &["missing", "absent(I)", "len(S, S)", "(I / 0)", "(S + I)"];
