//! What a front end tells an editor about a program's names: where each is defined and mentioned.
//!
//! A symbol is identified by the span of its name in its definition. Members that are reached
//! through a value, as in `line.cents`, depend on types, and are left for `analysis` to resolve.

use crate::builtins::Builtin;
use crate::diagnostic::Code;
use crate::hir::VarId;
use crate::source::Span;

#[derive(Default)]
pub struct Symbols {
    pub definitions: Vec<Definition>,
    /// Definitions count as mentions too.
    pub mentions: Vec<Mention>,
    /// The path in each import, and the start of the file that it names.
    pub imports: Vec<(Span, Span)>,
    pub comments: Vec<Span>,
    /// The text that could not be parsed as it stands.
    pub damage: Vec<Span>,
    /// The errors from reading and parsing the files, of which others may be mere consequences.
    pub syntax_errors: Vec<(Span, Code)>,
    /// The keys of map literals that could be written after a dot.
    pub keys: Vec<Span>,
    /// Whether the main file only declares things.
    pub is_library: bool,
    /// A position that the caller sets. If a name is there, `in_scope` gets the variables that it sees.
    pub probe: Option<u32>,
    pub in_scope: Vec<Span>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum SymbolKind {
    Function,
    Test,
    Record,
    Enum,
    Case,
    Field,
    Constant,
    /// A variable of the top level that is not a constant.
    TopLevelVariable,
    Parameter,
    Variable,
}

pub struct Definition {
    pub name: Span,
    pub kind: SymbolKind,
    /// All of a function, a test or a type. For the rest it is the name.
    pub whole: Span,
    /// The type or the case of which it is a member.
    pub owner: Option<Span>,
    /// The type that is written for it, or for the result of a function.
    pub ty: Option<Span>,
    /// The parameters of a function, or the fields of a record or a case.
    pub params: Vec<Parameter>,
    /// Where a function's `)` ends.
    pub params_end: u32,
}

pub struct Parameter {
    /// The field of `Gold(u8)` has none.
    pub name: Option<Span>,
    pub ty: Option<Span>,
    pub is_inout: bool,
}

#[derive(Clone, Copy)]
pub struct Mention {
    pub span: Span,
    pub target: Target,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Target {
    Symbol(Span),
    /// A variable, which is given its value here if `is_set`.
    Variable {
        symbol: Span,
        var: VarId,
        is_set: bool,
    },
    Builtin(&'static Builtin),
    /// The member of this type or case that has the name, if there is one.
    MemberOf(Span),
    /// A field, a key or a case of whatever type the value before it has.
    Member,
}

impl Definition {
    pub fn new(name: Span, kind: SymbolKind) -> Self {
        Self {
            name,
            kind,
            whole: name,
            owner: None,
            ty: None,
            params: Vec::new(),
            params_end: name.end,
        }
    }
}

impl Symbols {
    pub fn define(&mut self, definition: Definition) {
        self.mention(definition.name, Target::Symbol(definition.name));
        self.definitions.push(definition);
    }

    pub fn mention(&mut self, span: Span, target: Target) {
        self.mentions.push(Mention { span, target });
    }
}
