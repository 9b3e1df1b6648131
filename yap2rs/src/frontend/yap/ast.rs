//! The syntax tree of YAP. Names are spans, and operator chains stay flat.

use crate::hir::Format;
use crate::source::Span;

pub type Block = Vec<Stmt>;

#[derive(Debug)]
pub struct Stmt {
    pub kind: StmtKind,
    /// The statement's keyword, an assignment's target, or a whole comment.
    pub span: Span,
}

#[derive(Debug)]
pub enum StmtKind {
    /// A trailing comment ends the line of the statement before it.
    Comment {
        trailing: bool,
    },
    Blank,
    Print(Expr),
    /// One line of a `set` block; the block itself has no meaning. The operator is that of a
    /// compound assignment, such as `+=`.
    Assign {
        target: Expr,
        operator: Option<Span>,
        value: Expr,
    },
    If {
        arms: Vec<(Expr, Block)>,
        otherwise: Block,
    },
    While(Expr, Block),
    /// The pattern is a name or a tuple of patterns.
    For {
        pattern: Expr,
        is_inout: bool,
        source: Expr,
        body: Block,
    },
    Match {
        subject: Expr,
        arms: Vec<Arm>,
    },
    Break,
    Continue,
    Function(Box<Function>),
    Return(Option<Expr>),
    Call(Expr),
    Assert(Expr),
    Test(Box<Test>),
    Import(Span),
    Type(Box<TypeDefinition>),
    /// One line of a `use` block.
    Use(Param),
    Options(Vec<Setting>),
}

#[derive(Debug)]
pub struct Function {
    pub name: Span,
    /// From the name to the end of the body, here and in a test and a type.
    pub whole: Span,
    pub params: Vec<Param>,
    /// Where the `)` ends.
    pub params_end: u32,
    pub result: Option<Type>,
    pub rust: Option<RustPath>,
    /// Whether it has a `do:`, which a function with `rust:` need not.
    pub has_body: bool,
    pub body: Block,
}

#[derive(Debug)]
pub struct Param {
    pub name: Span,
    pub ty: Option<Type>,
    pub is_inout: bool,
}

#[derive(Debug)]
pub struct Test {
    /// Both are string literals, with their quotes.
    pub name: Span,
    pub fails: Option<Span>,
    pub whole: Span,
    pub body: Block,
}

/// One line of an `options` block.
#[derive(Debug)]
pub struct Setting {
    pub name: Span,
    pub value: Span,
}

/// A record or an enum.
#[derive(Debug)]
pub struct TypeDefinition {
    pub name: Span,
    pub whole: Span,
    pub rust: Option<RustPath>,
    pub members: Members,
}

/// The names in the path after `rust:`.
pub type RustPath = Vec<Span>;

#[derive(Debug)]
pub enum Members {
    Fields(Vec<Field>),
    Cases(Vec<Case>),
}

#[derive(Debug)]
pub struct Field {
    /// The field of `Gold(u8)` has none.
    pub name: Option<Span>,
    pub ty: Type,
    /// The comments above it and after it.
    pub comments: Vec<Span>,
}

#[derive(Debug)]
pub struct Case {
    pub name: Span,
    pub fields: Vec<Field>,
    pub comments: Vec<Span>,
}

#[derive(Debug)]
pub struct Arm {
    pub patterns: Vec<Pattern>,
    pub body: Block,
}

#[derive(Debug)]
pub enum Pattern {
    /// A case, `None` or `_`, with the names in its parentheses if it has any.
    Name(Span, Option<Vec<Span>>),
    /// An int, a string or a bool.
    Literal(Expr),
}

#[derive(Debug)]
pub struct Type {
    pub kind: TypeKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum TypeKind {
    Named,
    List(Box<Type>),
    Map(Box<Type>, Box<Type>),
    Tuple(Vec<Type>),
    Nullable(Box<Type>),
}

pub type Expr = crate::frontend::syntax::Expr<ExprKind>;

#[derive(Debug)]
pub enum ExprKind {
    Int(i64),
    Float(f64),
    /// The digits and the point of `19.99d`.
    Decimal(String),
    Bool(bool),
    /// The text is the span less its quotes.
    String,
    Template(Vec<Piece>),
    Name,
    List(Vec<Expr>),
    Map(Vec<(Expr, Expr)>),
    Tuple(Vec<Expr>),
    Comprehension(Box<Comprehension>),
    Negate(Box<Expr>),
    Not(Box<Expr>),
    /// Operands and the operators between them, applied from left to right.
    Chain(Box<Expr>, Vec<(Span, Expr)>),
    /// `a ?? b`.
    Coalesce(Box<Expr>, Box<Expr>),
    /// The condition, the value if it holds, and the value if not.
    Conditional(Box<[Expr; 3]>),
    Index(Box<Expr>, Box<Expr>),
    Field(Box<Expr>, Span),
    Call(Span, Vec<Expr>),
    /// `Tier.Gold(10)`: the type, the case and the arguments.
    CaseCall(Span, Span, Vec<Expr>),
    /// `name: value`, as an argument.
    Named(Span, Box<Expr>),
    /// `pattern -> value`, as an argument.
    Key(Box<Expr>, Box<Expr>),
    Group(Box<Expr>),
    /// `T?`, in an argument that is a type. The rest of such a type is parsed as a value would be.
    Optional(Box<Expr>),
    /// For an editor: text with a syntax error, and the operands that can be made out in it.
    Broken(Vec<Expr>),
}

#[derive(Debug)]
pub struct Comprehension {
    /// For a map.
    pub key: Option<Expr>,
    pub value: Expr,
    pub clauses: Vec<Clause>,
}

/// `for pattern in source if condition`.
#[derive(Debug)]
pub struct Clause {
    pub pattern: Expr,
    pub source: Expr,
    pub condition: Option<Expr>,
}

#[derive(Debug)]
pub enum Piece {
    Text(String),
    Hole { value: Expr, format: Format },
}

impl Stmt {
    /// Whether it only stands in for text with a syntax error, which may not have been a statement.
    pub fn is_broken(&self) -> bool {
        matches!(&self.kind, StmtKind::If { arms, .. } if matches!(arms[0].0.kind, ExprKind::Broken(_)))
    }

    pub fn is_trivia(&self) -> bool {
        matches!(self.kind, StmtKind::Comment { .. } | StmtKind::Blank)
    }
}

impl Expr {
    /// Visits the parts in the order in which they are written.
    pub fn for_each_child<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        match &self.kind {
            ExprKind::Int(_)
            | ExprKind::Float(_)
            | ExprKind::Decimal(_)
            | ExprKind::Bool(_)
            | ExprKind::String
            | ExprKind::Name => {}
            ExprKind::Template(pieces) => {
                for piece in pieces {
                    if let Piece::Hole { value, .. } = piece {
                        visit(value);
                    }
                }
            }
            ExprKind::List(items)
            | ExprKind::Tuple(items)
            | ExprKind::Broken(items)
            | ExprKind::Call(_, items)
            | ExprKind::CaseCall(_, _, items) => items.iter().for_each(visit),
            ExprKind::Map(entries) => {
                entries.iter().flat_map(|(key, value)| [key, value]).for_each(visit)
            }
            ExprKind::Comprehension(comprehension) => {
                let Comprehension { key, value, clauses } = &**comprehension;
                key.iter().chain([value]).for_each(&mut *visit);
                for Clause { pattern, source, condition } in clauses {
                    [pattern, source].into_iter().chain(condition).for_each(&mut *visit);
                }
            }
            ExprKind::Negate(inner)
            | ExprKind::Not(inner)
            | ExprKind::Group(inner)
            | ExprKind::Optional(inner)
            | ExprKind::Named(_, inner)
            | ExprKind::Field(inner, _) => visit(inner),
            ExprKind::Chain(first, rest) => {
                visit(first);
                rest.iter().for_each(|(_, operand)| visit(operand));
            }
            ExprKind::Conditional(parts) => {
                [1, 0, 2].into_iter().for_each(|index| visit(&parts[index]))
            }
            ExprKind::Index(first, second)
            | ExprKind::Coalesce(first, second)
            | ExprKind::Key(first, second) => {
                visit(first);
                visit(second);
            }
        }
    }

    /// The variable at the start of a target such as `grid[y][x]` or `order.total`.
    pub fn root(&self) -> Option<Span> {
        match &self.kind {
            ExprKind::Name => Some(self.span),
            ExprKind::Index(base, _) | ExprKind::Field(base, _) => base.root(),
            _ => None,
        }
    }

    /// Visits each target of a pattern that is not itself a tuple.
    pub fn for_each_target<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        match &self.kind {
            ExprKind::Tuple(parts) => parts.iter().for_each(|part| part.for_each_target(visit)),
            _ => visit(self),
        }
    }

    /// The expression inside any parentheses.
    pub fn ungrouped(&self) -> &Self {
        if let ExprKind::Group(inner) = &self.kind { inner.ungrouped() } else { self }
    }
}
