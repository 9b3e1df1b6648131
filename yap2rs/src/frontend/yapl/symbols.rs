//! What the first pass learns about a program.

use super::ast::Stmt;
use super::types::{Struct, Type};
use crate::diagnostic::{Code, Diagnostic};
use crate::frontend::common::cursor::{Parsed, fault};
use crate::source::Span;
use std::collections::HashMap;

/// Static data starts above the addresses that a null pointer reaches.
const STATIC_START: u32 = 256;

pub struct Program {
    pub start: Span,
    pub structs: Vec<Struct>,
    pub symbols: Vec<Symbol>,
    pub functions: Vec<Function>,
    /// The top-level names that start with a capital, which all units share.
    pub public: HashMap<String, Name>,
    /// For each unit, its other top-level names.
    pub private: Vec<HashMap<String, Name>>,
    pub static_end: u32,
    pub warnings: Vec<Diagnostic>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Name {
    Symbol(usize),
    Struct(usize),
    Function(usize),
}

/// A variable, a constant, or a string literal, whose name is empty.
pub struct Symbol {
    pub name: String,
    pub span: Span,
    pub ty: Type,
    pub storage: Storage,
    pub is_constant: bool,
    /// False while only `extern` has declared it.
    pub is_defined: bool,
    /// Whether it lives in the memory, because it is not a scalar or its address is taken.
    pub is_in_memory: bool,
    pub mentions: usize,
    /// The value of a scalar, or the first elements of an array, where that is constant.
    pub values: Vec<i64>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Storage {
    /// A scalar constant takes no storage.
    None,
    Static(u16),
    Local,
}

#[derive(Debug)]
pub struct Function {
    pub name: String,
    pub span: Span,
    pub unit: usize,
    pub param_types: Vec<Type>,
    pub result: Type,
    /// The parameters, then the other variables.
    pub locals: Vec<usize>,
    pub calls: Vec<String>,
    /// This is `None` while only `extern` has declared the function.
    pub body: Option<Vec<Stmt>>,
    pub comments: Vec<String>,
}

pub fn is_public(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_uppercase())
}

impl Program {
    pub fn new(start: Span) -> Self {
        let (structs, symbols, functions, public, private, warnings) = Default::default();
        Self {
            start,
            structs,
            symbols,
            functions,
            public,
            private,
            static_end: STATIC_START,
            warnings,
        }
    }

    pub fn top_level(&self, unit: usize, name: &str) -> Option<Name> {
        if is_public(name) { &self.public } else { &self.private[unit] }.get(name).copied()
    }

    pub fn function(&self, unit: usize, name: &str) -> Option<usize> {
        if let Some(Name::Function(id)) = self.top_level(unit, name) { Some(id) } else { None }
    }

    pub fn add(&mut self, name: String, span: Span, ty: Type, storage: Storage) -> usize {
        let is_in_memory = ty.width().is_none();
        self.symbols.push(Symbol {
            name,
            span,
            ty,
            storage,
            is_constant: false,
            is_defined: true,
            is_in_memory,
            mentions: 0,
            values: Vec::new(),
        });
        self.symbols.len() - 1
    }

    /// Whether two addresses are at the same offset in string literals with the same text.
    pub fn is_same_string_position(&self, first: i64, second: i64) -> bool {
        let place = |address: i64| {
            self.symbols.iter().filter(|symbol| symbol.name.is_empty()).find_map(|text| {
                let Storage::Static(start) = text.storage else { return None };
                let offset = usize::try_from(address - i64::from(start)).ok()?;
                (offset < text.values.len()).then_some((offset, &text.values))
            })
        };
        place(first).is_some() && place(first) == place(second)
    }

    pub fn allocate(&mut self, ty: &Type, span: Span) -> Parsed<Storage> {
        let address = self.static_end.next_multiple_of(ty.alignment(&self.structs));
        self.static_end = address.saturating_add(ty.size(&self.structs));
        match u16::try_from(address).ok().filter(|_| self.static_end <= 1 << 16) {
            Some(address) => Ok(Storage::Static(address)),
            None => fault(
                Code::Limit,
                span,
                "the static data exceeds the limit of 64 KiB of memory",
                "make the arrays smaller",
            ),
        }
    }
}
