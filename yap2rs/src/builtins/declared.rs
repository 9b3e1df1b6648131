//! The rows that serve the crate which embeds a program: one for each of its functions, made while
//! the program is compiled, and those for its maps.

use super::Returns::Pairs;
use super::evaluate::Evaluate;
use super::{
    Builtin, Effect, Implementation, Overload, Pattern, Spelling, borrow, change, overload,
};
use crate::runtime::common::error::error;
use crate::runtime::index::{Symbol, item, method};
use crate::types::Type;
use std::collections::HashMap;
use std::sync::{LazyLock, Mutex, PoisonError};

/// The evaluator ignores `rust:`, and so is never given these rows.
const UNAVAILABLE: Evaluate =
    |_| Err(error("this exists only in the Rust that embeds the program"));

pub static HOST_ITEMS: Builtin =
    Builtin::unchecked("items", &[of_map(item::entries).returning(Pairs)]);
pub static HOST_KEYS: Builtin = Builtin::unchecked("keys", &[of_map(item::entry_keys)]);
pub static HOST_VALUES: Builtin = Builtin::unchecked("values", &[of_map(item::entry_values)]);

pub static HOST_REMOVE: Builtin = Builtin::unchecked(
    "remove",
    &[overload(
        &[change(Pattern::Map), borrow(Pattern::K)],
        Pattern::T,
        Implementation::Call(Spelling::Method(method::remove_at), UNAVAILABLE),
    )
    .fallible()],
);

const fn of_map(function: Symbol) -> Overload {
    const OPERANDS: &[super::Operand] = &[borrow(Pattern::Map)];
    overload(
        OPERANDS,
        Pattern::LIST,
        Implementation::Call(Spelling::Function(function), UNAVAILABLE),
    )
}

/// A function of the host, as a program declares it.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Declaration {
    pub name: String,
    /// Host types.
    pub params: Vec<Type>,
    pub result: Type,
    /// The Rust path, such as `crate::shop::stock`.
    pub path: String,
}

impl Declaration {
    /// The row for this function. Its operands are borrowed, and it may do anything, so no call
    /// of it is moved or dropped.
    ///
    /// Rows live for ever, like those of the table. Equal declarations share one, so a process
    /// that compiles the same program again and again does not grow.
    pub fn row(&self) -> &'static Builtin {
        static ROWS: LazyLock<Mutex<HashMap<Declaration, &Builtin>>> =
            LazyLock::new(Mutex::default);
        let mut rows = ROWS.lock().unwrap_or_else(PoisonError::into_inner);
        rows.entry(self.clone()).or_insert_with(|| Box::leak(Box::new(self.clone())).new_row())
    }

    fn new_row(&'static self) -> &'static Builtin {
        let operands: Vec<_> = self.params.iter().map(|ty| borrow(Pattern::Declared(ty))).collect();
        let call = Implementation::Call(Spelling::Path(&self.path), UNAVAILABLE);
        let overloads =
            vec![overload(operands.leak(), Pattern::Declared(&self.result), call).fallible()];
        Box::leak(Box::new(Builtin::unchecked(&self.name, overloads.leak()).effect(Effect::Io)))
    }
}
