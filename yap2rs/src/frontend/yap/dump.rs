//! Prints the syntax tree for `--emit ast`.

use super::ast::{
    Arm, Block, Expr, ExprKind, Field, Members, Param, Pattern, Piece, StmtKind, Type,
    TypeDefinition, TypeKind,
};
use crate::outline::Outline;
use crate::source::SourceFile;

pub fn dump(file: &SourceFile, block: &Block) -> String {
    let mut dumper = Dumper { file, out: Outline::default() };
    dumper.block(block);
    dumper.out.finish()
}

struct Dumper<'a> {
    file: &'a SourceFile,
    out: Outline,
}

impl Dumper<'_> {
    fn block(&mut self, block: &Block) {
        for stmt in block {
            let word = self.file.text(stmt.span);
            match &stmt.kind {
                StmtKind::Blank => {}
                StmtKind::Comment { .. }
                | StmtKind::Break
                | StmtKind::Continue
                | StmtKind::Return(None) => self.out.line(word),
                StmtKind::Print(value)
                | StmtKind::Call(value)
                | StmtKind::Assert(value)
                | StmtKind::Return(Some(value)) => {
                    self.out.line(format!("{word} {}", self.expr(value)));
                }
                StmtKind::Assign { target, operator, value } => {
                    let operator = operator.map_or("=", |operator| self.file.text(operator));
                    self.out.line(format!(
                        "set {} {operator} {}",
                        self.expr(target),
                        self.expr(value)
                    ));
                }
                StmtKind::Match { subject, arms } => {
                    self.out.open(format!("match {}", self.expr(subject)));
                    arms.iter().for_each(|arm| self.arm(arm));
                    self.out.close();
                }
                StmtKind::Test(test) => {
                    let fails = test
                        .fails
                        .map(|text| format!(" fails {}", self.file.text(text)))
                        .unwrap_or_default();
                    self.nested(format!("test {}{fails}", self.file.text(test.name)), &test.body);
                }
                StmtKind::Type(definition) => self.type_definition(word, definition),
                StmtKind::Options(settings) => {
                    for setting in settings {
                        self.out.line(format!(
                            "option {} {}",
                            self.file.text(setting.name),
                            self.file.text(setting.value)
                        ));
                    }
                }
                StmtKind::If { arms, otherwise } => {
                    for (index, (condition, body)) in arms.iter().enumerate() {
                        self.nested(
                            format!(
                                "{} {}",
                                if index == 0 { "if" } else { "elif" },
                                self.expr(condition)
                            ),
                            body,
                        );
                    }
                    if !otherwise.is_empty() {
                        self.nested("else".to_owned(), otherwise);
                    }
                }
                StmtKind::While(condition, body) => {
                    self.nested(format!("while {}", self.expr(condition)), body)
                }
                StmtKind::For { pattern, is_inout, source, body } => {
                    let marker = if *is_inout { "inout " } else { "" };
                    self.nested(
                        format!("for {marker}{} in {}", self.expr(pattern), self.expr(source)),
                        body,
                    );
                }
                StmtKind::Function(function) => {
                    let params: Vec<String> =
                        function.params.iter().map(|param| self.param(param)).collect();
                    let result = function
                        .result
                        .as_ref()
                        .map(|ty| format!(" -> {}", self.ty(ty)))
                        .unwrap_or_default();
                    let name = self.file.text(function.name);
                    self.nested(
                        format!(
                            "function {name}({}){result}{}",
                            params.join(", "),
                            self.rust(function.rust.as_deref())
                        ),
                        &function.body,
                    );
                }
                StmtKind::Import(path) => {
                    self.out.line(format!("import {}", self.file.text(*path)))
                }
                StmtKind::Use(param) => self.out.line(format!("use {}", self.param(param))),
            }
        }
    }

    fn nested(&mut self, header: String, block: &Block) {
        self.out.open(header);
        self.block(block);
        self.out.close();
    }

    fn arm(&mut self, arm: &Arm) {
        let pattern = |pattern: &Pattern| match pattern {
            Pattern::Literal(value) => self.expr(value),
            Pattern::Name(name, None) => self.file.text(*name).to_owned(),
            Pattern::Name(name, Some(bindings)) => {
                let bindings: Vec<&str> =
                    bindings.iter().map(|&name| self.file.text(name)).collect();
                format!("{}({})", self.file.text(*name), bindings.join(", "))
            }
        };
        let patterns: Vec<String> = arm.patterns.iter().map(pattern).collect();
        self.nested(format!("case {}", patterns.join(", ")), &arm.body);
    }

    fn type_definition(&mut self, keyword: &str, definition: &TypeDefinition) {
        let field = |field: &Field| match field.name {
            Some(name) => format!("{}: {}", self.file.text(name), self.ty(&field.ty)),
            None => self.ty(&field.ty),
        };
        let members: Vec<String> = match &definition.members {
            Members::Fields(fields) => fields.iter().map(field).collect(),
            Members::Cases(cases) => {
                let fields = |fields: &[Field]| {
                    fields.iter().map(|each| format!(" {}", field(each))).collect::<String>()
                };
                cases
                    .iter()
                    .map(|case| self.file.text(case.name).to_owned() + &fields(&case.fields))
                    .collect()
            }
        };
        let (name, rust) = (self.file.text(definition.name), self.rust(definition.rust.as_deref()));
        self.out.open(format!("{keyword} {name}{rust}"));
        members.into_iter().for_each(|member| self.out.line(member));
        self.out.close();
    }

    fn rust(&self, path: Option<&[crate::source::Span]>) -> String {
        let names: Vec<&str> =
            path.into_iter().flatten().map(|&name| self.file.text(name)).collect();
        path.map(|_| format!(" rust {}", names.join("::"))).unwrap_or_default()
    }

    fn param(&self, param: &Param) -> String {
        let ty = param.ty.as_ref().map(|ty| format!(": {}", self.ty(ty))).unwrap_or_default();
        format!("{}{}{ty}", if param.is_inout { "inout " } else { "" }, self.file.text(param.name))
    }

    fn ty(&self, ty: &Type) -> String {
        match &ty.kind {
            TypeKind::Named => self.file.text(ty.span).to_owned(),
            TypeKind::List(item) => format!("[{}]", self.ty(item)),
            TypeKind::Map(key, value) => format!("{{{}: {}}}", self.ty(key), self.ty(value)),
            TypeKind::Tuple(parts) => format!(
                "({})",
                parts.iter().map(|part| self.ty(part)).collect::<Vec<_>>().join(", ")
            ),
            TypeKind::Nullable(inner) => format!("{}?", self.ty(inner)),
        }
    }

    fn expr(&self, expr: &Expr) -> String {
        let mut parts = Vec::new();
        expr.for_each_child(&mut |child| parts.push(self.expr(child)));
        let head = match &expr.kind {
            ExprKind::Int(_)
            | ExprKind::Float(_)
            | ExprKind::Decimal(_)
            | ExprKind::Bool(_)
            | ExprKind::String
            | ExprKind::Name => {
                return self.file.text(expr.span).to_owned();
            }
            ExprKind::Group(_) => return parts.concat(),
            ExprKind::Optional(_) => return parts.concat() + "?",
            ExprKind::Broken(_) => unreachable!("only an editor's parse has these"),
            ExprKind::Chain(_, rest) => {
                let links = rest
                    .iter()
                    .zip(&parts[1..])
                    .map(|((op, _), part)| format!(" {} {part})", self.file.text(*op)));
                return format!(
                    "{}{}{}",
                    "(".repeat(rest.len()),
                    parts[0],
                    links.collect::<String>()
                );
            }
            ExprKind::Template(pieces) => {
                let mut holes = std::mem::take(&mut parts).into_iter();
                parts.extend(pieces.iter().filter_map(|piece| match piece {
                    Piece::Text(text) => Some(format!("{text:?}")),
                    Piece::Hole { format, .. } => {
                        holes.next().map(|hole| format!("{hole}{format}"))
                    }
                }));
                "template".to_owned()
            }
            ExprKind::List(_) => "list".to_owned(),
            ExprKind::Map(_) => "map".to_owned(),
            ExprKind::Tuple(_) => "tuple".to_owned(),
            ExprKind::Comprehension(_) => "comprehension".to_owned(),
            ExprKind::Coalesce(..) => "??".to_owned(),
            ExprKind::Conditional(_) => "conditional".to_owned(),
            ExprKind::CaseCall(ty, case, _) => {
                format!("case {}.{}", self.file.text(*ty), self.file.text(*case))
            }
            ExprKind::Named(name, _) => format!("named {}", self.file.text(*name)),
            ExprKind::Key(..) => "key".to_owned(),
            ExprKind::Negate(_) => "negate".to_owned(),
            ExprKind::Not(_) => "not".to_owned(),
            ExprKind::Index(..) => "index".to_owned(),
            ExprKind::Field(_, key) => format!("field {}", self.file.text(*key)),
            ExprKind::Call(name, _) => format!("call {}", self.file.text(*name)),
        };
        parts.insert(0, head);
        format!("({})", parts.join(" "))
    }
}
