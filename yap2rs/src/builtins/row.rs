//! What a row of the table holds.

use super::evaluate::Evaluate;
use super::pattern::{Operand, Passing, Pattern};
use crate::operator::{Operator, Overflow};
use crate::runtime::index::Symbol;
use std::fmt;
use std::ops::RangeInclusive;

/// A built-in function, or an operator that a front end defines.
pub struct Builtin {
    pub name: &'static str,
    /// The names of the parameters. One in brackets, such as `[step]`, is optional.
    pub params: &'static [&'static str],
    /// Its entry in the reference, which a test keeps in step, and what an editor shows. It is Markdown.
    pub doc: &'static str,
    /// Inference takes the first that suits the operands.
    pub overloads: &'static [Overload],
    pub effect: Effect,
    /// Whether inference checks the operands against the overloads. If so, an operand that can
    /// never fit is a compile error, and one that may fit is converted under a run-time check.
    /// If not, an overload suits only exact types, and the last must take whatever is left.
    pub checks_operands: bool,
    /// The error if the first operand is null, where that is always one.
    pub on_null: Option<&'static str>,
    /// The row that serves where the last argument is a key, such as `x -> len(x)`.
    pub by_keys: Option<&'static Builtin>,
    /// The row that serves where the last argument is a type, such as `[Order]`.
    pub by_type: Option<&'static Builtin>,
    pub sharing: Sharing,
}

/// What a built-in does to shared data, as far as appending in place depends on it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sharing {
    Other,
    /// `[container, key, value]`: replaces an element.
    Stores,
    /// `[array, value]`: gives a longer array, which is a copy if the operand has another holder.
    Extends,
    /// `[container, key]`: gives a string that it has moved out of the container.
    Takes,
}

/// What a built-in does besides giving a value and changing an operand.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Effect {
    None,
    /// Reads input, or uses files or the environment.
    Io,
    /// Writes to standard output, which must then be flushed at exit.
    Output,
    /// Calls its first operand. Its run-time item takes the depth of the recursion as well.
    CallsOperand,
    /// Ends the run.
    Diverges,
}

/// One way of typing and running a built-in.
pub struct Overload {
    pub operands: &'static [Operand],
    pub result: Pattern,
    pub implementation: Implementation,
    /// Whether the run-time item returns a `Result`.
    pub can_fail: bool,
    pub returns: Returns,
    /// The mode of overflow that it is for, unless it is for both.
    pub overflow: Option<Overflow>,
    /// A string to pass ahead of the operands.
    pub leading_text: Option<&'static str>,
    /// How it takes the elements of its first operand from an iterator, so that no list is built.
    pub streaming: Option<Streaming>,
    /// How it is written if the first operand is an indexed string, a queue, or an array that a loop
    /// has borrowed.
    pub specialised: Option<Spelling>,
    pub text_access: Option<TextAccess>,
}

/// For a read of an element of shared data, the rows that serve with no copy if that is a string.
#[derive(Clone, Copy)]
pub struct TextAccess {
    /// Gives the text of the element, and leaves an empty string.
    pub take: &'static Builtin,
    /// Says whether the read would give null.
    pub lacks: Option<&'static Builtin>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Streaming {
    /// `rt::name(iterator, rest...)`. It must take every element, even if it is going to fail.
    Function(Symbol),
    /// `iterator.fold(0, i64::wrapping_add)`.
    WrappingSum,
    /// `iterator.any(test)` or `iterator.all(test)`. It stops early, so the test must be pure.
    Search(&'static str),
}

#[derive(Clone, Copy)]
pub enum Implementation {
    /// Inference builds other nodes of the IR instead of a call.
    Rewrite(Rewrite),
    /// A call, as codegen prints it and as the evaluator makes it.
    Call(Spelling, Evaluate),
}

/// The nodes that stand in for a call.
#[derive(Debug, Clone, Copy)]
pub enum Rewrite {
    /// The first operand.
    Identity,
    Constant(bool),
    Operator(Operator),
    /// `^`, in the call's mode of overflow.
    Power,
    Negate,
    /// The text that `print` shows.
    Text,
    Write,
    Fail,
    Exit,
    Range,
    /// A map's value for a key, or else the third operand, or `None` if there is no third.
    GetOr,
    /// The name of the operand's type.
    TypeName,
    /// Applies these built-ins in turn to the first operand.
    Chain(&'static [&'static Builtin]),
    /// Applies a built-in to each of two operands, and then the operator to the results.
    Coerced(&'static Builtin, Operator),
    /// Whether the operand with this index is null.
    IsNull(usize),
    IsNotNull,
}

/// How a call is written in Rust.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Spelling {
    /// `rt::name(a, b)`.
    Function(Symbol),
    /// `a.name(b)`, for a method of the run-time library.
    Method(Symbol),
    /// `a.name(b)`, for a method of `std` or of another crate.
    StdMethod(&'static str),
    /// `path(a, b)`, for a function outside the run-time library, such as `crate::shop::stock`.
    Path(&'static str),
    Infix(&'static str),
    Prefix(&'static str),
    /// `a as T`.
    Cast,
    Handwritten(Handwritten),
    /// A call whose code follows from the type that it reads or writes.
    Codec(Codec),
    /// The evaluator alone runs it, for the REPL.
    None,
}

/// The calls that `codegen::codecs` generates code for, and that `eval::codecs` runs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Codec {
    FromJson,
    /// Like `FromJson`, with `None` for an error.
    ParseJson,
    ToJson,
    FromCsv,
    ToCsv,
}

/// The calls that `codegen::handwritten` spells out, because a person would not call a helper.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Handwritten {
    /// `text.chars().count()`
    CharCount,
    /// `rt::no_overflow(n.checked_abs())`
    CheckedAbs,
    /// `number.rounded(f64::name)`
    Rounded(&'static str),
    /// `list.contains(&value)`
    ListContains,
    /// `rt::index_of(&list, &value)`
    ListIndexOf,
    /// `map.contains_key(&key)`
    ContainsKey,
    /// `list.join(separator)`
    Join,
    /// `list.push(value)`
    Push,
    /// `(0_i64..).zip(&list)`
    Enumerate,
    /// `a.iter().zip(&b)`
    Zip,
    /// `rt::identical(&a, &b)`. It suits only references that have a type in common.
    Identical,
    /// `rt::dec(1999, 2)`
    DecimalLiteral,
    /// `Date::constant(2026, 1, 31)`
    DateLiteral,
    /// `Decimal::from(n)`
    DecimalFromInt,
    /// `PATTERN.is_match(text)`
    IsMatch,
    /// `i64::from(date.name())`
    DatePart(&'static str),
}

/// The Rust form in which the run-time item gives its result.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Returns {
    Owned,
    /// A `&T` into the first operand.
    Reference,
    /// A `&str` or a `&[T]` into the first operand.
    Slice,
    /// An iterator of `&str`, which may borrow from every operand.
    Substrings,
    /// Something to iterate over, whose items are pairs of references into the operands. The
    /// index of [`Handwritten::Enumerate`] is a value.
    Pairs,
    /// A `usize`. If the result is a bool, it says whether the count is above zero.
    Count,
    /// A `char`.
    Char,
    /// Something that displays as the text.
    Display,
}

impl Builtin {
    /// A function that programs call by name, and whose operands are checked.
    pub const fn new(
        name: &'static str,
        params: &'static [&'static str],
        overloads: &'static [Overload],
    ) -> Self {
        Self {
            name,
            params,
            doc: "",
            overloads,
            effect: Effect::None,
            checks_operands: true,
            on_null: None,
            by_keys: None,
            by_type: None,
            sharing: Sharing::Other,
        }
    }

    /// An operation whose operands its front end has checked, or its last overload checks at run
    /// time. The name shows only in dumps of the IR.
    pub const fn unchecked(name: &'static str, overloads: &'static [Overload]) -> Self {
        Self { checks_operands: false, ..Self::new(name, &[], overloads) }
    }

    pub const fn doc(self, doc: &'static str) -> Self {
        Self { doc, ..self }
    }

    pub const fn effect(self, effect: Effect) -> Self {
        Self { effect, ..self }
    }

    pub const fn on_null(self, message: &'static str) -> Self {
        Self { on_null: Some(message), ..self }
    }

    pub const fn sharing(self, sharing: Sharing) -> Self {
        Self { sharing, ..self }
    }

    pub const fn by_keys(self, row: &'static Self) -> Self {
        Self { by_keys: Some(row), ..self }
    }

    pub const fn by_type(self, row: &'static Self) -> Self {
        Self { by_type: Some(row), ..self }
    }

    pub fn arity(&self) -> RangeInclusive<usize> {
        self.params.iter().filter(|name| !name.starts_with('[')).count()..=self.params.len()
    }

    /// The name of a parameter, in a call with `count` arguments.
    pub fn param_name(&self, index: usize, count: usize) -> &'static str {
        let mut optional_given = count.saturating_sub(*self.arity().start());
        let mut given = self.params.iter().filter(|name| {
            let is_given = !name.starts_with('[') || optional_given > 0;
            optional_given -= usize::from(is_given && name.starts_with('['));
            is_given
        });
        given.nth(index).map_or("", |name| name.trim_matches(['[', ']']))
    }

    /// Such as `range([start], end, [step])`.
    pub fn signature(&self) -> String {
        format!("{}({})", self.name, self.params.join(", "))
    }

    /// Whether the first argument is a target, which the call changes.
    pub fn changes_in_place(&self) -> bool {
        self.overloads.iter().any(|overload| overload.passing(0) == Passing::Change)
    }
}

pub const fn overload(
    operands: &'static [Operand],
    result: Pattern,
    implementation: Implementation,
) -> Overload {
    Overload {
        operands,
        result,
        implementation,
        can_fail: false,
        returns: Returns::Owned,
        overflow: None,
        leading_text: None,
        streaming: None,
        specialised: None,
        text_access: None,
    }
}

impl Overload {
    pub const fn fallible(self) -> Self {
        Self { can_fail: true, ..self }
    }

    pub const fn returning(self, returns: Returns) -> Self {
        Self { returns, ..self }
    }

    /// Makes it the overload for `--overflow trap` alone.
    pub const fn trapping(self) -> Self {
        Self { overflow: Some(Overflow::Trap), can_fail: true, ..self }
    }

    pub const fn leading_text(self, text: &'static str) -> Self {
        Self { leading_text: Some(text), ..self }
    }

    pub const fn streaming(self, streaming: Streaming) -> Self {
        Self { streaming: Some(streaming), ..self }
    }

    pub const fn specialised(self, spelling: Spelling) -> Self {
        Self { specialised: Some(spelling), ..self }
    }

    pub const fn text_access(
        self,
        take: &'static Builtin,
        lacks: Option<&'static Builtin>,
    ) -> Self {
        Self { text_access: Some(TextAccess { take, lacks }), ..self }
    }

    /// How many operands come before any [`Pattern::Rest`].
    pub fn fixed_operands(&self) -> usize {
        self.operands.iter().take_while(|operand| !matches!(operand.pattern, Pattern::Rest)).count()
    }

    pub fn takes_count(&self, count: usize) -> bool {
        let fixed = self.fixed_operands();
        count == fixed || count > fixed && fixed < self.operands.len()
    }

    pub fn pattern(&self, index: usize) -> Pattern {
        self.operands.get(index).map_or(Pattern::Rest, |operand| operand.pattern)
    }

    pub fn passing(&self, index: usize) -> Passing {
        self.operands.get(index).map_or(Passing::Own, |operand| operand.passing)
    }

    pub fn spelling(&self) -> Spelling {
        match self.implementation {
            Implementation::Call(spelling, _) => spelling,
            Implementation::Rewrite(_) => Spelling::None,
        }
    }
}

/// Rows refer to each other, so printing their overloads might never end.
impl fmt::Debug for Builtin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

impl PartialEq for Builtin {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}
