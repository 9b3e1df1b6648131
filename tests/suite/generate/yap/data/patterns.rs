//! The shapes of expressions that use structured data. The letters are those of `yap::patterns`.

use crate::generate::yap::patterns::Patterns;

#[rustfmt::skip]
pub const INT: Patterns = &[
    "sum(X)", "sum(X)", "len(P)", "bit_and(I, I)", "bit_or(I, 0xf0)", "bit_xor(I, I)", "shift_left(I, C)",
    "shift_left(I, 63)", "shift_right(I, C)", "(parse_int(S) ?? I)", "(I + parse_int(S) ?? 2 * I)",
    "(parse_int(str(I)) + 1)", "(-(I if True else None))", "max(J + [I])", "len(items(D))",
    "last(enumerate(L))[0]", "len(zip(E, W))", "index_of([None, T], O)",
];

#[rustfmt::skip]
pub const FLOAT: Patterns = &[
    "exp(N % 5)", "log(abs(N))", "sin(N)", "cos(N)", "atan2(N, N)", "(parse_float(S) ?? F)",
    "min([F, log(N)])", "max([log(N), F])",
];

#[rustfmt::skip]
pub const NUMBER: Patterns = &[
    "(I if B else F)", "(parse_float(S) ?? I)", "(parse_int(S) ?? F)", "min([I, F])", "max([N, N, N])",
    "sum([each * F for each in J])",
];

#[rustfmt::skip]
pub const BOOL: Patterns = &[
    "any(Y)", "all(Y)", "any([B, B])", "all(repeat(B, C))", "is_digit(S)", "is_letter(S)", "is_space(S)",
    "(O == None)", "(None != O)", "(T == None)", "(A != None)", "contains([None, T], O)",
    "(type_of(O) == \"None\")", "(env(\"no_such_variable\") == None)", "(env(\"nor_this\") != S)",
    "((I, F) == (F, I))", "((N, S) <= (N, S))", "([I, F] < [N])",
];

/// These are well typed only under `precedence: usual`.
pub const USUAL_BOOL: Patterns =
    &["(I + I < I * 2 - I)", "(S + S == S + S)", "(not I % 2 == I % 3)"];

/// The subject is a type whose values can be compared for equality.
pub const EQUALITY: Patterns = &["(T == T)", "(T != T)", "(O == T)", "(T != O)", "(O == O)"];

/// The subject has an order.
pub const COMPARISON: Patterns =
    &["(T < T)", "(T <= T)", "(T > T)", "(T >= T)", "(E < E)", "((T, B) >= (T, B))"];

#[rustfmt::skip]
pub const STRING: Patterns = &[
    "$\"H\"", "$\"[H|H]\"", "join(Z, S)", "join(Z, \",\")", "(S + \"aé\")[1]", "repeat_text(S, C)",
    "pad_left(S, I % 9)", "pad_right(S, 4)", "type_of(T)", "type_of(A)", "last(split(S, \"a\", C + 1))",
    "split(S, \" \", 2)[0]", "(env(\"no_such_variable\") ?? S)",
];

/// These give a `T`, whatever type that is.
#[rustfmt::skip]
pub const SUBJECT: Patterns = &[
    "(T if B else T)", "(T if B else T if B else T)", "(O ?? T)", "(O ?? O ?? T)", "(get(D, K) ?? T)",
    "noisy(T)", "last(L)", "min(L, R)", "max(L, R)", "(T, I)[0]", "items(M)[0][1]",
];

/// These give a `T` that has an order.
pub const ORDERED_SUBJECT: Patterns =
    &["min(L)", "max(L)", "min(Q)", "max(Q)", "min(T, T)", "max(T, T)", "sorted(L)[0]"];

/// These give a `T` or `None`.
#[rustfmt::skip]
pub const OPTIONAL: Patterns = &[
    "T", "(T if B else None)", "(None if B else T)", "maybe(B, T)", "get(D, K)", "(O ?? O)", "[None, T][1]",
    "first_or(E, None)",
];

pub const FULL_LIST: Patterns = &["Q", "Q", "sorted(L, R)"];
pub const LIST: Patterns =
    &["P", "P", "P", "sorted(E, R)", "sorted(P, R)", "[x for x in [O, O] if x != None]"];

/// Each of these is new with structured data, whatever its operands are.
#[rustfmt::skip]
pub const PRINTED: Patterns = &[
    "$\"[H]\"", "$\"H H\"", "P", "P", "(T, O)", "T if B else T", "O ?? T", "sorted(E, R)", "enumerate(E)",
    "zip(L, W)", "items(D)", "sum(X)", "any(Y)", "all(Y)", "join(Z, \"+\")", "[T, None]", "type_of(T)",
    "max(enumerate(L), (i, x) -> i % 2)", "min(zip([I, I], [S, S]))", "max(items(M), (k, v) -> len(str(v)))",
];

/// Conditions that hold.
pub const TRUE: Patterns =
    &["len(E) >= 0", "B or True", "len(str(T)) != -1", "not (S + \"a\" == \"\")", "[T] != []"];

/// Statements that may fail, but only because of a value. They are scripts, as in `scripts`.
#[rustfmt::skip]
pub const RISKY: Patterns = &[
    "- assert: B", "- assert: I < I", "- assert: [T] == [T]", "- assert: opaque(A)", "- print: S[I]",
    "- print: min(J)", "- print: max(X)", "- print: min(E, R)", "- print: last(E)", "- print: shift_left(I, I)",
    "- print: shift_right(I, I)", "- print: repeat_text(S, C - 1)", "- print: split(S, \",\", C)",
    "- print: parse_int(S) + I", "- print: get(M, K) ?? T", "- print: [opaque(A)] < [opaque(A)]",
    "- print: (I, opaque(A)) <= (I, opaque(A))", "- print: sorted([opaque(A), opaque(A)])",
    "- print: min(opaque(A), opaque(A))", "- print: max([I, I], x -> opaque(A))", "- print: any([B, opaque(A)])",
    "- print: opaque(A)[0]", "- print: enumerate(opaque(A))", "- print: items(opaque(A))",
    "- print: [x for x in opaque(A)]",
    "- print: sum([parse_int(x) for x in W])", "- print: [noisy(7 / x) for x in J]",
    "- print: any([7 / x > 0 for x in J + [0]])",
    "- set:\n  - @: opaque(A)\n- print: $\"{@:,} {noisy(1)} {@:x}\"", "- set:\n  - (@, #): E",
    "- set:\n  - (@, #): opaque(A)", "- for: (@, #) in [L, E]\n  do:\n    - print: @",
    "- set:\n  - @: {\"a\": 1}\n  - @[noisy(S)] += noisy(I)", "- set:\n  - @: I\n  - @ /= abs(C)",
    "- set:\n  - @: [[I]]\n- print: bump(@[C][noisy(0)], noisy(I))",
    "- set:\n  - @: parse_int(S)\n- print: bump(@, noisy(I))",
    "- set:\n  - @: opaque(A)\n- print: bump(@, noisy(I))",
];

/// These are compile errors.
pub const MISTAKES: Patterns = &["(None + I)", "None[0]", "(not None)", "len((I, S))"];
