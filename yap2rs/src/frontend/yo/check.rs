//! Yo's type checker, which lowers to the HIR as it checks.
//!
//! It goes over the program three times: to collect the names of types, to resolve fields and
//! signatures, and to check and lower statements in the order of the source. A type or a function
//! may thus be used above its definition, while a function sees only the globals above it.
//!
//! A variable takes the type of its first assignment, and nothing converts implicitly, so each
//! expression's type follows from its operands. Methods and overloads become direct calls:
//!
//! ```text
//! p = Point(1, 2)        declare p = Point.eval(1, 2)     // allocates `self`, and returns it
//! p.shift(0.5)      =>   Point.shift(p, 0.5)              // the overload for (Point, Double)
//! ```
//!
//! The HIR must be well typed, because later stages report no type errors for Yo. Every variable
//! must also be set before it is read. A call can run a function before a global that it reads has
//! been assigned, so each global that is created after a call reserves its type's default value at
//! the start of the program.

use super::ast::{self, Item, Name, TypeName};
use super::lexer::Lines;
use super::operations::MEMBER;
use crate::diagnostic::{Code, Diagnostic, closest};
use crate::frontend::common::closure_conversion::{NestedFunction, ProgramBuilder, TOP_LEVEL};
use crate::frontend::common::cursor::{Parsed, fault};
use crate::frontend::common::variables;
use crate::frontend::common::{eval, expr, integers, runtime_error};
use crate::hir::{self, Block, ExprKind, FunctionId, Heap, Rules, StmtKind, VarId, Width};
use crate::source::Span;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::fmt;

const RULES: Rules = Rules {
    recursion_limit: 150_000,
    counts_all_calls: false,
    dynamic: hir::Dynamic::Object,
    builtin_named: |_| None,
    reports_faults: false,
    is_typed: true,
};

#[derive(Debug, Clone, PartialEq)]
pub enum Type {
    Int,
    Double,
    Bool,
    String,
    Void,
    Array(Box<Type>),
    /// A user type, named by its full path, such as `Route.Stop`.
    Object(String),
}

#[derive(Clone)]
pub struct Signature {
    pub id: FunctionId,
    pub params: Vec<Type>,
    pub result: Type,
}

#[derive(Clone)]
pub struct Variable {
    pub id: VarId,
    pub ty: Type,
}

/// The function being checked.
pub struct FunctionContext {
    pub id: FunctionId,
    pub result: Type,
    /// The object that a constructor returns unless it says otherwise.
    pub instance: Option<VarId>,
}

pub struct Checker<'a> {
    pub lines: &'a Lines,
    pub builder: ProgramBuilder,
    /// The fields of each user type, by the type's path.
    pub fields: BTreeMap<String, Vec<(Name, Type)>>,
    /// The overloads of each function, by its path: `f`, `Type.method`, or `Type.eval` for a
    /// constructor, whose signature here omits `self`.
    pub functions: BTreeMap<String, Vec<Signature>>,
    /// The full signature of each function, by the span of its name.
    definitions: HashMap<Span, Signature>,
    /// The variables of each open block. At the top level, the first scope holds the globals.
    pub scopes: Vec<HashMap<String, Variable>>,
    /// The globals, which are moved here from `scopes` while a function is checked.
    pub globals: HashMap<String, Variable>,
    /// Every name that follows `global` anywhere, and so may change during any call.
    pub declared_global: HashSet<String>,
    pub context: Option<FunctionContext>,
    /// For each open loop, its counter and the operator, `+` or `-`, that steps it, if it needs an
    /// explicit step.
    pub loops: Vec<Option<(VarId, &'static str)>>,
    /// Whether the top level has called a function yet, which might read a global too early.
    pub has_called: bool,
    pub reservations: Block,
    /// The span of the latest expression statement, whose value is not needed.
    pub discarded_span: Option<Span>,
}

pub fn program(items: &[Item], lines: &Lines) -> Parsed<hir::Program> {
    let (builder, fields, functions, definitions, globals, declared_global, loops, reservations) =
        Default::default();
    let scopes = vec![HashMap::new()];
    let mut checker = Checker {
        lines,
        builder,
        fields,
        functions,
        definitions,
        scopes,
        globals,
        declared_global,
        context: None,
        loops,
        has_called: false,
        reservations,
        discarded_span: None,
    };
    checker.collect_type_names(items, "")?;
    checker.declare(items, "")?;
    let mut body = Block::new();
    checker.define(items, "", &mut body)?;
    body.splice(..0, checker.reservations);
    Ok(checker.builder.finish(NestedFunction { body, ..NestedFunction::default() }, RULES))
}

pub fn path_of(owner: &str, name: &str) -> String {
    if owner.is_empty() { name.to_owned() } else { format!("{owner}.{name}") }
}

fn duplicate<T>((name, span): &Name) -> Parsed<T> {
    fault(Code::Duplicate, *span, format!("`{name}` is already defined"), "rename one of them")
}

impl Checker<'_> {
    fn collect_type_names(&mut self, items: &[Item], owner: &str) -> Parsed<()> {
        let mut functions = Vec::new();
        for item in items {
            let (Item::Type(name, _) | Item::Function(ast::Function { name, .. })) = item else {
                continue;
            };
            let (path, is_built_in) = (
                path_of(owner, &name.0),
                owner.is_empty() && ["String", "Void", "None"].contains(&name.0.as_str()),
            );
            match item {
                _ if is_built_in || self.fields.contains_key(&path) => return duplicate(name),
                Item::Type(..) if functions.contains(&path) => return duplicate(name),
                Item::Type(_, members) => {
                    self.fields.insert(path.clone(), Vec::new());
                    self.collect_type_names(members, &path)?;
                }
                Item::Function(_) => functions.push(path),
                Item::Field(..) | Item::Stmt(_) => {}
            }
        }
        Ok(())
    }

    fn declare(&mut self, items: &[Item], owner: &str) -> Parsed<()> {
        for item in items {
            match item {
                Item::Type((name, _), members) => self.declare(members, &path_of(owner, name))?,
                Item::Field(name, ty) => {
                    let ty = self.resolve(ty, false)?;
                    let fields = self.fields.entry(owner.to_owned()).or_default();
                    if fields.iter().any(|((other, _), _)| *other == name.0) {
                        return duplicate(name);
                    }
                    fields.push((name.clone(), ty));
                }
                Item::Function(function) => self.declare_function(function, owner)?,
                Item::Stmt(_) => {}
            }
        }
        Ok(())
    }

    fn declare_function(&mut self, function: &ast::Function, owner: &str) -> Parsed<()> {
        let params =
            function.params.iter().map(|(_, ty)| self.resolve(ty, false)).collect::<Parsed<_>>()?;
        let mut signature = Signature {
            id: self.builder.new_function(),
            params,
            result: self.resolve(&function.result, true)?,
        };
        ast::walk(&function.body, &mut |stmt| {
            if let ast::Stmt::Global(names) = stmt {
                self.declared_global.extend(names.iter().map(|(name, _)| name.clone()));
            }
        });
        self.definitions.insert(function.name.1, signature.clone());
        if function.name.0 == "eval" {
            let own = Type::Object(owner.to_owned());
            if signature.params.first() != Some(&own) || signature.result != own {
                return fault(
                    Code::TypeMismatch,
                    function.name.1,
                    "this is not a valid constructor",
                    "inside `type T:`, write `func eval(self: T, ...) -> T:`",
                );
            }
            signature.params.remove(0);
        }
        let overloads = self.functions.entry(path_of(owner, &function.name.0)).or_default();
        if overloads.iter().any(|other| other.params == signature.params) {
            return duplicate(&function.name);
        }
        overloads.push(signature);
        Ok(())
    }

    pub fn resolve(&self, name: &TypeName, may_be_void: bool) -> Parsed<Type> {
        let base = match name.path.as_str() {
            "Int" => Type::Int,
            "Double" => Type::Double,
            "Bool" => Type::Bool,
            "String" => Type::String,
            "Void" | "None" if may_be_void && name.dimensions == 0 => Type::Void,
            "Void" | "None" => {
                return fault(
                    Code::UnknownType,
                    name.span,
                    "only a result can be `Void`",
                    "name the type of a value",
                );
            }
            path if self.fields.contains_key(path) => Type::Object(path.to_owned()),
            path => {
                return Err(self.unknown(
                    Code::UnknownType,
                    "type",
                    path,
                    name.span,
                    self.fields
                        .keys()
                        .map(String::as_str)
                        .chain(["Int", "Double", "Bool", "String"]),
                ));
            }
        };
        if name.dimensions > MAX_ARRAY_DIMENSIONS {
            return too_deep(name.span);
        }
        Ok((0..name.dimensions).fold(base, |item, _| Type::Array(Box::new(item))))
    }

    pub fn unknown<'n>(
        &self,
        code: Code,
        what: &str,
        name: &str,
        span: Span,
        known: impl IntoIterator<Item = &'n str>,
    ) -> Box<Diagnostic> {
        if code != Code::UndefinedVariable
            && ["Clip", "Frame", "Pixel", "Attribute"].contains(&name)
        {
            return Box::new(super::video_unsupported(span));
        }
        let help = closest(name, known).map_or_else(
            || "check its spelling, and where it is defined".to_owned(),
            |meant| format!("did you mean `{meant}`?"),
        );
        Box::new(Diagnostic::new(code, span, format!("unknown {what} `{name}`")).help(help))
    }

    fn define(&mut self, items: &[Item], owner: &str, top_level: &mut Block) -> Parsed<()> {
        for item in items {
            match item {
                Item::Type((name, _), members) => {
                    self.define(members, &path_of(owner, name), top_level)?
                }
                Item::Function(function) => self.define_function(function, owner)?,
                Item::Stmt(stmt) if owner.is_empty() => self.stmt(stmt, top_level)?,
                Item::Stmt(_) | Item::Field(..) => {}
            }
        }
        Ok(())
    }

    fn define_function(&mut self, function: &ast::Function, owner: &str) -> Parsed<()> {
        let (Signature { id, params: types, result }, (name, span)) =
            (self.definitions[&function.name.1].clone(), &function.name);
        self.globals = self.scopes.pop().unwrap_or_default();
        self.context = Some(FunctionContext { id, result: result.clone(), instance: None });
        self.scopes.push(HashMap::new());
        let (mut params, mut body) = (Vec::new(), Block::new());
        for ((param, _), ty) in function.params.iter().zip(&types) {
            if self.scopes[0].contains_key(&param.0) {
                return duplicate(param);
            }
            params.push(self.new_variable(&param.0, ty.clone()));
        }
        let instance = (name == "eval").then(|| params.remove(0));
        body.extend(
            instance.map(|instance| variables::declare(instance, self.new_object(owner, *span))),
        );
        self.context = Some(FunctionContext { id, result: result.clone(), instance });
        body.extend(self.block(&function.body)?);
        match instance {
            Some(instance) => body.push(hir::Stmt {
                kind: StmtKind::Return(Some(variables::read(instance, *span))),
                span: *span,
            }),
            None if result == Type::Void => {}
            None => body.push(eval(runtime_error(
                format!("`{name}` ended without returning a value"),
                Vec::new(),
                *span,
            ))),
        }
        (self.context, self.scopes) = (None, vec![std::mem::take(&mut self.globals)]);
        let item = hir::Item {
            name: if instance.is_some() { "new" } else { name }.to_owned(),
            span: *span,
            comments: function.comments.clone(),
            class: (!owner.is_empty()).then(|| owner.to_owned()),
            if_no_receiver: MEMBER.on_null.filter(|_| !owner.is_empty() && instance.is_none()),
            ..hir::Item::default()
        };
        self.builder.define(id, NestedFunction { item, params, body });
        Ok(())
    }

    pub fn function(&self) -> FunctionId {
        self.context.as_ref().map_or(TOP_LEVEL, |context| context.id)
    }

    /// Creates a variable in the innermost block.
    pub fn new_variable(&mut self, name: &str, ty: Type) -> VarId {
        let id = self.builder.new_var(name, self.function());
        self.scopes
            .last_mut()
            .into_iter()
            .for_each(|scope| scope.extend([(name.to_owned(), Variable { id, ty: ty.clone() })]));
        id
    }

    pub fn new_object(&self, class: &str, span: Span) -> hir::Expr {
        let (keys, values) = self.fields[class]
            .iter()
            .map(|((name, span), ty)| (name.clone(), default_value(ty, *span)))
            .unzip();
        expr(
            ExprKind::Heap(
                Heap::NewObject { class: Some(class.to_owned()), keys, general: &MEMBER },
                values,
            ),
            span,
        )
    }
}

/// The most dimensions of an array. rustc cannot compile a type that is nested much deeper.
pub const MAX_ARRAY_DIMENSIONS: usize = 16;

pub fn too_deep<T>(span: Span) -> Parsed<T> {
    fault(
        Code::Limit,
        span,
        format!("this array exceeds the limit of {MAX_ARRAY_DIMENSIONS} dimensions"),
        "put the inner arrays in a type of their own",
    )
}

pub fn default_value(ty: &Type, span: Span) -> hir::Expr {
    let kind = match ty {
        Type::Int => return integers::literal(0, Width::I32, span),
        Type::Double => ExprKind::Float(0.0),
        Type::Bool => ExprKind::Bool(false),
        Type::String => ExprKind::Str(String::new()),
        Type::Array(_) => ExprKind::Heap(Heap::NewArray, Vec::new()),
        Type::Object(_) | Type::Void => ExprKind::Null,
    };
    expr(kind, span)
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Array(item) => write!(f, "{item}[]"),
            Self::Object(path) => f.write_str(path),
            Self::Int | Self::Double | Self::Bool | Self::String | Self::Void => {
                write!(f, "{self:?}")
            }
        }
    }
}
