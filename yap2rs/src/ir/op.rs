//! The operations of the IR, and how each takes its operands.

use super::{Arith, Compare, Expr, ExprKind, FunctionId, Overflow, Type};
use crate::builtins::{Builtin, Effect, Overload, Passing, Returns, Spelling};
use std::fmt;

/// What a node means. The types of its operands say which Rust suits it.
///
/// A *place* is a local under any number of `Item`, `Field`, `View`, `Unwrap` and `RequireSet` nodes.
#[derive(Debug, Clone, PartialEq)]
pub enum Op {
    List,
    /// Keys and values in turn.
    Map,
    /// The index of the field that each operand sets.
    Record(Box<[usize]>),
    Tuple,
    /// Makes a value of a declared type. `fields` has the index of the field that each operand sets.
    Construct {
        case: usize,
        fields: Box<[usize]>,
    },
    Some,
    None,
    /// The texts of the operands, joined.
    Format,
    /// The text of a float with this many decimals.
    Fixed(u16),
    /// The text of a string, a bool, an int, a float or a `Fixed`, padded to a width.
    Pad(Padding),
    /// Writes the texts of the operands.
    Print {
        newline: bool,
    },
    Call(FunctionId),

    /// Arithmetic on two operands of the same type. An int or float divisor is a nonzero literal or
    /// is wrapped in `NonZero`.
    Arith(Arith, Overflow),
    Negate(Overflow),
    /// Gives its operand, or fails with a division by zero.
    NonZero,
    Compare(Compare),
    Not,
    And,
    Or,
    /// `[condition, then, otherwise]`: only the chosen side is evaluated.
    Conditional,
    /// `[nullable, default]`: the default is evaluated only for `None`, and has the node's type.
    Coalesce,

    /// Changes the representation of a value to the node's type, and never the value.
    Convert,
    /// Turns a number, which may be nullable, into a float.
    ToFloat,
    /// The value of a `T?`. Unless the node is checked, a test has ruled `None` out.
    Unwrap,
    /// Gives its dynamic operand, or fails if that is neither an int nor a string.
    AsKey,
    /// Unwraps a variable that may be unset. The name is for the error.
    RequireSet(Box<str>),
    /// Unwraps the result of a function that may return nothing. The name is for the error.
    RequireResult(Box<str>),

    /// The host's string, list or map as one of YAP's, without a copy. Its elements keep their host
    /// types.
    View,
    /// The value that YAP sees in a value of a host type. A checked one may copy, and no other does.
    Load,
    /// The reverse of `Load`. The node has the host type.
    Save,
    /// `[BorrowMut]`: an `inout` argument whose place has another type than the parameter, which
    /// is the node's. The value is converted for the call, and converted back afterwards.
    Lend,

    /// An element of a list or a value of a map.
    Item,
    /// A field of a struct, or a part of a tuple.
    Field(usize),
    /// A field of an enum, or of a nullable one, that a `Match` has found to be of this case.
    CaseField {
        case: usize,
        field: usize,
    },
    /// A map's value, as the node's optional or nullable type.
    Find,
    /// `[optional, default]`: the optional's value if it has one, and otherwise the default.
    OrElse,
    /// The list of the items that a loop over a dynamic value visits.
    Members,

    /// `[value, place]`: the value is evaluated first.
    Store,
    /// `[place, key, value]`: sets a key of a map, or an element of a dynamic value.
    Put,
    /// `[place, operand]`: `place = place op operand`, done in place.
    Modify(Arith),
    /// Like `Modify`, for a built-in that is spelled as this Rust operator.
    Compound(&'static str),
    /// `[place, key, initial, operand]`: `Modify` on a map's value, which starts as `initial`.
    Update(Arith),
    /// `[grid, index]`: a row whose absence is an error only when one of its items is used.
    Row {
        is_changed: bool,
    },
    /// `[place]`: a mutable borrow of the place.
    BorrowMut,
    /// `[place, key, default]`: a mutable borrow of a map's value, which is inserted if it is
    /// missing.
    BorrowEntry,
    /// Exchanges the values behind two `BorrowMut`s.
    Swap,
    /// `[place, first, second]`: exchanges two elements of a list.
    SwapItems,
    /// `[place]`: moves the value out of a place that is not read again before it is assigned. The
    /// place may be a `Find`, whose entry is then removed.
    Take,

    /// The operands have the types that the overload needs, and a changed one is a place.
    Builtin(BuiltinCall),
    /// `[start, end, step]`: a list of integers, which a loop visits without building it.
    Range,
    /// `[message]`: ends the run with an error. It appears only in a `Stop`.
    Fail,
    /// `[status]`: ends the run with an exit status. It appears only in a `Stop`.
    Exit,

    /// Null, in the node's type.
    Null,
    IsNull,
    /// Unwraps a nullable value, or fails with this message if it is null.
    RequireNonNull(Box<str>),
    /// Makes a cell, an array, an instance or a table, as the node's type says. A table has names
    /// and values in turn.
    New,
    /// Reads `[cell]`, or the mutable field with this index of `[instance]`.
    LoadShared(Option<usize>),
    /// Writes what `LoadShared` reads. The second operand is the new value.
    StoreShared(Option<usize>),
    /// Appends the second operand to the string that `LoadShared` reads.
    AppendShared(Option<usize>),
    /// Like `LoadShared`, but it leaves an empty value instead of making a copy.
    TakeShared(Option<usize>),
    /// A dynamic function. The operands are the last arguments of each of its calls.
    Closure(FunctionId),
    Native(Native),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Padding {
    /// Without one, zeros are added after the sign.
    pub align: Option<crate::hir::Align>,
    pub width: u16,
}

/// The overload of a built-in that inference has chosen.
#[derive(Clone, Copy)]
pub struct BuiltinCall {
    pub builtin: &'static Builtin,
    pub overload: &'static Overload,
    /// Whether an operand or the result is shared data, which can change between any two reads.
    pub uses_shared_data: bool,
}

impl BuiltinCall {
    pub fn spelling(&self) -> Spelling {
        self.overload.spelling()
    }
}

impl PartialEq for BuiltinCall {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.overload, other.overload)
    }
}

impl fmt::Debug for BuiltinCall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.builtin.fmt(f)
    }
}

/// A built-in function as a dynamic value.
#[derive(Debug, Clone, PartialEq)]
pub struct Native {
    pub name: String,
    /// How it prints.
    pub text: &'static str,
    pub builtin: &'static Builtin,
}

/// What an operation does besides giving a value. See [`Op::behaviour`].
enum Behaviour {
    /// It only reads its operands, which it borrows.
    Reads,
    /// It takes over all its operands.
    Consumes,
    /// It changes the place that is the operand with this index.
    Changes(usize),
    /// It does I/O, runs a function of the program, or uses shared data.
    HasSideEffects,
    /// The built-in's row in the table of built-ins describes it.
    Row(BuiltinCall),
}

impl Op {
    /// Every operation is listed here, so a new one cannot count as pure by accident.
    fn behaviour(&self) -> Behaviour {
        match self {
            Self::None
            | Self::Pad(_)
            | Self::Conditional
            | Self::Coalesce
            | Self::Unwrap
            | Self::CaseField { .. }
            | Self::Swap
            | Self::Format
            | Self::Fixed(_)
            | Self::Arith(..)
            | Self::Negate(_)
            | Self::NonZero
            | Self::Compare(_)
            | Self::Not
            | Self::And
            | Self::Or
            | Self::View
            | Self::Load
            | Self::Lend
            | Self::Convert
            | Self::ToFloat
            | Self::AsKey
            | Self::RequireSet(_)
            | Self::Item
            | Self::Field(_)
            | Self::Find
            | Self::Members
            | Self::Row { is_changed: false }
            | Self::Range
            | Self::Fail
            | Self::Exit
            | Self::Null
            | Self::IsNull
            | Self::RequireNonNull(_)
            | Self::Native(_) => Behaviour::Reads,
            Self::List
            | Self::Tuple
            | Self::Construct { .. }
            | Self::Map
            | Self::Record(_)
            | Self::Some
            | Self::RequireResult(_)
            | Self::Save
            | Self::OrElse => Behaviour::Consumes,
            Self::Store => Behaviour::Changes(1),
            Self::Put
            | Self::Modify(_)
            | Self::Compound(_)
            | Self::Update(_)
            | Self::Row { is_changed: true }
            | Self::BorrowMut
            | Self::BorrowEntry
            | Self::SwapItems
            | Self::Take => Behaviour::Changes(0),
            Self::Print { .. }
            | Self::Call(_)
            | Self::New
            | Self::LoadShared(_)
            | Self::StoreShared(_)
            | Self::AppendShared(_)
            | Self::TakeShared(_)
            | Self::Closure(_) => Behaviour::HasSideEffects,
            Self::Builtin(call) => Behaviour::Row(*call),
        }
    }

    pub fn has_side_effects(&self) -> bool {
        match self.behaviour() {
            Behaviour::HasSideEffects => true,
            Behaviour::Row(call) => call.uses_shared_data || call.builtin.effect != Effect::None,
            Behaviour::Reads | Behaviour::Consumes | Behaviour::Changes(_) => false,
        }
    }

    pub fn mutates_local(&self) -> bool {
        self.changed_operand().is_some()
    }

    /// The index of the operand that is changed in place, if there is one.
    pub fn changed_operand(&self) -> Option<usize> {
        match self.behaviour() {
            Behaviour::Changes(index) => Some(index),
            Behaviour::Row(call) => {
                call.overload.operands.iter().position(|operand| operand.passing == Passing::Change)
            }
            Behaviour::Reads | Behaviour::Consumes | Behaviour::HasSideEffects => None,
        }
    }

    /// How operand `index` is taken. For a `Call`, the callee's parameter decides instead.
    pub fn passing(&self, index: usize, operand: &Expr) -> Passing {
        match self.behaviour() {
            Behaviour::Row(call) => return call.overload.passing(index),
            Behaviour::Consumes => return Passing::Own,
            Behaviour::Changes(changed) if changed == index => return Passing::Change,
            Behaviour::Changes(_) | Behaviour::Reads | Behaviour::HasSideEffects => {}
        }
        let is_list = matches!(operand.ty, Type::List(_));
        // Borrowing is the safe default: an operand that is needed after all is cloned.
        match (self, index) {
            (Self::Store | Self::Call(_) | Self::New | Self::Closure(_), _)
            | (Self::Put | Self::Update(_) | Self::BorrowEntry, 2)
            | (Self::StoreShared(_), 1) => Passing::Own,
            (Self::Put, 1) if !operand.ty.is_dyn() => Passing::Own,
            (Self::Conditional, 1 | 2) | (Self::Coalesce, _) => Passing::Reuse,
            (Self::Convert, _) if !operand.ty.is_dyn() && operand.ty != Type::IndexedStr => {
                Passing::Reuse
            }
            (Self::Arith(..) | Self::Format, 0) => Passing::Reuse,
            (Self::Arith(..) | Self::Modify(_) | Self::Update(_), _) if is_list => Passing::Reuse,
            _ => Passing::Borrow,
        }
    }
}

impl Expr {
    /// A call of a built-in that has one overload, with the type and the span of `like`.
    pub fn builtin(builtin: &'static Builtin, args: Vec<Self>, like: &Self) -> Self {
        let overload = &builtin.overloads[0];
        let call = BuiltinCall { builtin, overload, uses_shared_data: false };
        Self::op(Op::Builtin(call), args, like.ty.clone(), like.span).checked_if(overload.can_fail)
    }

    /// The operands that this node's value may borrow from, rather than being a value of its own.
    pub fn borrowed_operands(&self) -> &[Self] {
        let Some((op, args)) = self.as_op() else { return &[] };
        match op {
            Op::Builtin(call) => match call.overload.returns {
                Returns::Substrings | Returns::Pairs => args,
                Returns::Reference | Returns::Slice => &args[..1],
                Returns::Owned | Returns::Count | Returns::Char | Returns::Display => &[],
            },
            Op::Item
            | Op::Field(_)
            | Op::RequireSet(_)
            | Op::RequireNonNull(_)
            | Op::Unwrap
            | Op::CaseField { .. }
            | Op::AsKey
            | Op::Row { .. }
            | Op::BorrowMut
            | Op::BorrowEntry
            | Op::View
            | Op::Find => &args[..1],
            Op::Load
                if !self.is_checked
                    && matches!(self.ty, Type::Nullable(_))
                    && !self.ty.is_copy() =>
            {
                args
            }
            Op::OrElse if self.is_found_or_empty() => &args[..1],
            Op::Call(_) => {
                self.lender.map_or(&[], |index| std::slice::from_ref(&args[index as usize]))
            }
            Op::Convert if self.is_view_of_operand() => args,
            Op::Conditional if args[1..].iter().all(Self::can_be_borrowed) => &args[1..],
            Op::Coalesce if args.iter().all(Self::can_be_borrowed) && args[1].is_pure() => args,
            Op::List
            | Op::Tuple
            | Op::Construct { .. }
            | Op::Pad(_)
            | Op::Conditional
            | Op::Coalesce
            | Op::Swap
            | Op::SwapItems
            | Op::Map
            | Op::Record(_)
            | Op::Some
            | Op::None
            | Op::Format
            | Op::Fixed(_)
            | Op::Print { .. }
            | Op::Arith(..)
            | Op::Negate(_)
            | Op::NonZero
            | Op::Compare(_)
            | Op::Not
            | Op::And
            | Op::Or
            | Op::Load
            | Op::Save
            | Op::Lend
            | Op::Convert
            | Op::ToFloat
            | Op::RequireResult(_)
            | Op::OrElse
            | Op::Members
            | Op::Store
            | Op::Put
            | Op::Modify(_)
            | Op::Compound(_)
            | Op::Update(_)
            | Op::Take
            | Op::Range
            | Op::Fail
            | Op::Exit
            | Op::Null
            | Op::IsNull
            | Op::New
            | Op::LoadShared(_)
            | Op::StoreShared(_)
            | Op::AppendShared(_)
            | Op::TakeShared(_)
            | Op::Closure(_)
            | Op::Native(_) => &[],
        }
    }

    /// Whether this gives the string or the list inside a dynamic value or an indexed string, which
    /// takes no copy.
    pub fn is_view_of_operand(&self) -> bool {
        self.operands_of(&Op::Convert)
            .is_some_and(|args| args[0].ty.is_dyn() || args[0].ty == Type::IndexedStr)
            && (self.ty == Type::Str || matches!(&self.ty, Type::List(item) if item.is_dyn()))
    }

    /// Whether a reference to the value outlives the expression, because it makes no temporary.
    pub fn can_be_borrowed(&self) -> bool {
        let is_lasting = match self.borrowed_operands() {
            [] => {
                matches!(self.kind, ExprKind::Local(..) | ExprKind::Str(_) | ExprKind::Constant(_))
            }
            lenders => {
                !self.is_lazy_list()
                    && lenders.iter().all(|lender| {
                        lender.ty.is_copy() && lender.root().is_some() || lender.can_be_borrowed()
                    })
            }
        };
        is_lasting && !self.ty.is_copy()
    }

    /// Whether the value is a list whose items can be visited without building it.
    pub fn is_lazy_list(&self) -> bool {
        self.is_substrings() || self.returns(Returns::Pairs)
    }

    /// Whether this is `get(map, key, [])` or `get(map, key, {})`, which can borrow what it finds.
    pub fn is_found_or_empty(&self) -> bool {
        let Some((Op::OrElse, [found, default])) = self.as_op() else { return false };
        let is_empty_map =
            default.is(&Op::Map) && matches!(self.ty, Type::Map(..)) && !self.ty.holds_host_item();
        found.is(&Op::Find) && default.args().is_empty() && (default.is(&Op::List) || is_empty_map)
    }

    /// Whether this is a call of a built-in that gives its result in this form.
    pub fn returns(&self, form: Returns) -> bool {
        self.as_builtin().is_some_and(|call| call.overload.returns == form)
    }

    /// Whether the value is a list of pieces of a string, which can be visited without building it.
    pub fn is_substrings(&self) -> bool {
        self.returns(Returns::Substrings)
    }

    /// Visits the leaves that this value borrows from, or the node itself if it borrows nothing.
    pub fn for_each_root<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        match self.borrowed_operands() {
            [] => visit(self),
            lenders => lenders.iter().for_each(|lender| lender.for_each_root(visit)),
        }
    }
}
