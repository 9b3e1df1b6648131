//! Rows that are made while a program is compiled, for functions that the program declares.

use super::evaluate::Evaluate;
use super::{Builtin, Effect, Implementation, Pattern, Spelling, borrow, overload};
use crate::types::Type;
use std::collections::HashMap;
use std::sync::{LazyLock, Mutex, PoisonError};

/// A Rust function outside the run-time library, as a program declares it.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Declaration {
    pub name: String,
    pub params: Vec<(String, Type)>,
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
        let names: Vec<&str> = self.params.iter().map(|(name, _)| name.as_str()).collect();
        let operands: Vec<_> =
            self.params.iter().map(|(_, ty)| borrow(Pattern::Declared(ty))).collect();
        let unavailable: Evaluate = |_| {
            Err(crate::runtime::common::error::error(
                "this function exists only in the Rust that embeds the program",
            ))
        };
        let call = Implementation::Call(Spelling::Path(&self.path), unavailable);
        let overloads = vec![overload(operands.leak(), Pattern::Declared(&self.result), call)];
        Box::leak(Box::new(
            Builtin::new(&self.name, names.leak(), overloads.leak()).effect(Effect::Io),
        ))
    }
}
