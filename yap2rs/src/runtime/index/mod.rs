//! Where each item of the run-time library is, and what it refers to.
//!
//! Other code names support code by the constants in [`item`] and [`method`], so a wrong name fails
//! the build. `generated.rs` is written by `cargo run -p runtime-index`; a test of that crate fails
//! when it is stale.

// A symbol is spelled like the item that it stands for.
#![allow(non_upper_case_globals)]

use std::ops::Range;

// Unlike a `mod`, this keeps rustfmt out of the file.
include!("generated.rs");

/// The name of an item or a method of the run-time library.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Symbol {
    /// The type or the trait of a method.
    owner: Option<&'static str>,
    name: &'static str,
}

impl Symbol {
    pub const fn name(self) -> &'static str {
        self.name
    }

    /// The type or the trait that a method belongs to.
    pub fn owner(self) -> Option<Self> {
        self.owner.map(|name| Self { owner: None, name })
    }

    /// Reads the index's spelling, which is `name` or `Owner::name`.
    fn parse(text: &'static str) -> Self {
        match text.split_once("::") {
            Some((owner, name)) => Self { owner: Some(owner), name },
            None => Self { owner: None, name: text },
        }
    }

    /// Reads a list of symbols, which the index separates by spaces.
    fn parse_all(text: &'static str) -> impl Iterator<Item = Self> {
        text.split_ascii_whitespace().map(Self::parse)
    }
}

/// What the generated code runs in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Host {
    /// A process of its own.
    Program,
    /// Someone else's crate.
    Embedded,
}

/// Items of one file that follow each other in generated code.
pub struct Section {
    /// The text of the whole file.
    pub source: &'static str,
    /// The only host that the items suit, if they do not suit both.
    pub host: Option<Host>,
    /// Lines that are left out unless the feature is wanted. With no feature, they always are.
    omissions: &'static [(Range<usize>, Option<&'static str>)],
    pub items: &'static [Item],
}

impl Section {
    /// The lines of the file, with nothing in place of those that are left out.
    pub fn lines(&self, is_wanted: impl Fn(Symbol) -> bool) -> Vec<Option<&'static str>> {
        let mut lines: Vec<_> = self.source.lines().map(Some).collect();
        for (range, feature) in self.omissions {
            if !feature.map(Symbol::parse).is_some_and(&is_wanted) {
                lines[range.clone()].fill(None);
            }
        }
        lines
    }
}

pub struct Item {
    kind: Kind,
    /// Counted from 0, with the comments and attributes.
    pub lines: Range<usize>,
    uses: &'static str,
    /// The methods that may be left out. An `impl` of a trait of `std` has none.
    pub members: &'static [Member],
}

enum Kind {
    /// A function, a type, a trait, a constant or a macro. A macro's name ends in `!`.
    Named(&'static str),
    InherentImpl,
    /// An `impl` of a trait, or a macro call that makes some, with the items that its header names.
    TraitImpl(&'static str),
}

pub struct Member {
    name: &'static str,
    pub lines: Range<usize>,
    uses: &'static str,
}

impl Item {
    /// Nothing for an `impl`.
    pub fn symbol(&self) -> Option<Symbol> {
        match self.kind {
            Kind::Named(name) => Some(Symbol::parse(name)),
            Kind::InherentImpl | Kind::TraitImpl(_) => None,
        }
    }

    /// Whether code that needs the symbols that pass `is_wanted` needs this item.
    ///
    /// A trait's `impl` is needed once all that its header names is: `impl Show for Number` takes
    /// both `Show` and `Number`, and `impl<T: Show> Show for Vec<T>` takes only `Show`.
    pub fn is_needed(&self, is_wanted: impl Fn(Symbol) -> bool) -> bool {
        match self.kind {
            Kind::Named(name) => is_wanted(Symbol::parse(name)),
            Kind::InherentImpl => self.members.iter().map(Member::symbol).any(is_wanted),
            Kind::TraitImpl(conditions) => Symbol::parse_all(conditions).all(is_wanted),
        }
    }

    /// What the item refers to, apart from its members.
    pub fn uses(&self) -> impl Iterator<Item = Symbol> {
        Symbol::parse_all(self.uses)
    }
}

impl Member {
    pub fn symbol(&self) -> Symbol {
        Symbol::parse(self.name)
    }

    pub fn uses(&self) -> impl Iterator<Item = Symbol> {
        Symbol::parse_all(self.uses)
    }
}

/// Each import from `std` or from one of the library's crates, with its `use` line.
pub fn imports() -> impl Iterator<Item = (Symbol, &'static str)> {
    IMPORTS.iter().map(|&(name, line)| (Symbol::parse(name), line))
}
