//! Decides which faults are compile errors.
//!
//! The inference that builds the IR chooses Rust types, and those can claim more than is true.
//! An empty list takes its element type from a later use, a call with `[]` shares the
//! specialisation made for `[1]`, and all assignments to one Rust variable share a type:
//!
//! ```text
//! - set:
//!   - rows: [[], []]
//! - print: rows[0] + [1]      // makes `rows` a `Vec<Vec<i64>>`
//! - for: word in rows[1]
//!   do:
//!     - print: word + "x"     // looks like int + string, but no path gives `word` a value
//! ```
//!
//! That is harmless in the IR, since no value of a guessed type ever exists. It proves nothing,
//! though. So when that inference finds faults, it is run again in [`Purpose::Proof`], where it
//! guesses nothing and each read has the type of just the assignments that reach it. A fault is
//! reported only if both runs find it.
//!
//! A list whose elements have the wrong type still fits when it is empty. The proof therefore
//! also tracks [`Emptiness`], and where an empty literal may reach, the fault is only a warning.

use super::builder::Builder;
use crate::builtins::Returns;
use crate::diagnostic::{Code, Diagnostic};
use crate::hir::{Kinds, Type};
use crate::ir::{Expr, ExprKind, Op};
use std::ops::BitOr;

/// What a run of inference is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Choosing the Rust type of every value.
    Representation,
    /// The same, but an empty literal is converted at each use instead of being given a type. It
    /// is for a program in which a guess may have caused a fault, or a clash with a type that is
    /// never dynamic.
    RepresentationWithoutGuesses,
    /// Confirming faults. The IR is thrown away.
    Proof,
}

/// Where in a value a list or a map is empty on some path.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Emptiness {
    /// The value itself, as in `[]`.
    pub outer: bool,
    /// Something inside it, as in `[[1], []]`.
    pub inner: bool,
}

impl Emptiness {
    pub fn anywhere(self) -> bool {
        self.outer || self.inner
    }
}

impl BitOr for Emptiness {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self { outer: self.outer || other.outer, inner: self.inner || other.inner }
    }
}

impl Builder<'_, '_> {
    pub(super) fn is_proving(&self) -> bool {
        self.inference.purpose == Purpose::Proof
    }

    /// Where the value may be empty. Outside a proof, the answer is always "nowhere".
    pub(super) fn emptiness(&self, value: &Expr) -> Emptiness {
        if !self.is_proving() || !value.ty.kinds().meets(Kinds::LIST | Kinds::MAP) {
            return Emptiness::default();
        }
        let operands = || value.args().iter().map(|operand| self.emptiness(operand));
        let in_any_operand = || operands().any(Emptiness::anywhere);
        match &value.kind {
            ExprKind::Local(local, _) => {
                self.read_emptiness.get(&(*local, value.span)).copied().unwrap_or_default()
            }
            ExprKind::Constant(id) | ExprKind::Op(Op::Call(id), _) => {
                self.inference.instances[id.0].result_emptiness
            }
            ExprKind::Op(Op::List | Op::Map, items) => {
                Emptiness { outer: items.is_empty(), inner: in_any_operand() }
            }
            ExprKind::Op(Op::Arith(..), _) => {
                let (left, right) =
                    (self.emptiness(&value.args()[0]), self.emptiness(&value.args()[1]));
                Emptiness { outer: left.outer && right.outer, inner: left.inner || right.inner }
            }
            ExprKind::Op(Op::Convert | Op::RequireSet(_) | Op::RequireResult(_), args) => {
                self.emptiness(&args[0])
            }
            ExprKind::Op(Op::Item, args) => self.element_emptiness(&args[0]),
            // Only values decide whether a slice has elements.
            _ if value.returns(Returns::Slice) => {
                self.emptiness(&value.args()[0]) | Emptiness { outer: true, inner: false }
            }
            // Any other operation may move an empty part of an operand to any depth of its result.
            _ => {
                let may_be_empty = in_any_operand();
                Emptiness { outer: may_be_empty, inner: may_be_empty }
            }
        }
    }

    /// Where an element of the collection may be empty.
    pub(super) fn element_emptiness(&self, collection: &Expr) -> Emptiness {
        let inner = self.emptiness(collection).inner;
        Emptiness { outer: inner, inner }
    }

    /// Deals with a `fault` that says that `value` is not of the `wanted` type.
    ///
    /// If no such value can pass, the fault is returned, for the caller to raise. If only the
    /// elements are wrong, an empty collection passes: the fault is recorded here, and the caller
    /// goes on to emit a run-time check.
    pub(super) fn unavoidable_fault(
        &mut self,
        fault: Diagnostic,
        value: &Expr,
        wanted: &Type,
    ) -> Option<Diagnostic> {
        if !value.ty.kinds().meets(wanted.kinds()) {
            return Some(fault);
        }
        let emptiness = self.emptiness(value);
        let holds_collections =
            value.ty.inner().zip(wanted.inner()).is_some_and(|(held, wanted)| {
                (held.kinds() & wanted.kinds()).meets(Kinds::LIST | Kinds::MAP)
            });
        self.faults.push(if emptiness.outer || emptiness.inner && holds_collections {
            let code = Code::FitsOnlyWhenEmpty;
            let message = format!("{}, so this fails unless it is empty", fault.message);
            Diagnostic { code, severity: code.severity(), message, ..fault }
        } else {
            fault
        });
        None
    }
}
