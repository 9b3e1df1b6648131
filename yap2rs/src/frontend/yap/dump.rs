//! Prints the syntax tree for `--emit ast`.

use super::ast::{Block, Expr, ExprKind, Param, Piece, StmtKind, Type};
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
                StmtKind::Print(value) | StmtKind::Call(value) | StmtKind::Return(Some(value)) => {
                    self.out.line(format!("{word} {}", self.expr(value)));
                }
                StmtKind::Assign { target, value } => {
                    self.out.line(format!("set {} = {}", self.expr(target), self.expr(value)));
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
                StmtKind::For { name, source, body } => {
                    self.nested(
                        format!("for {} in {}", self.file.text(*name), self.expr(source)),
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
                        format!("function {name}({}){result}", params.join(", ")),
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

    fn param(&self, param: &Param) -> String {
        let ty = param.ty.as_ref().map(|ty| format!(": {}", self.ty(ty))).unwrap_or_default();
        format!("{}{ty}", self.file.text(param.name))
    }

    fn ty(&self, ty: &Type) -> String {
        match ty {
            Type::Named(name) => self.file.text(*name).to_owned(),
            Type::List(item) => format!("[{}]", self.ty(item)),
            Type::Map(key, value) => format!("{{{}: {}}}", self.file.text(*key), self.ty(value)),
        }
    }

    fn expr(&self, expr: &Expr) -> String {
        let mut parts = Vec::new();
        expr.for_each_child(&mut |child| parts.push(self.expr(child)));
        let head = match &expr.kind {
            ExprKind::Int(_)
            | ExprKind::Float(_)
            | ExprKind::Bool(_)
            | ExprKind::String
            | ExprKind::Name => {
                return self.file.text(expr.span).to_owned();
            }
            ExprKind::Group(_) => return parts.concat(),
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
                    Piece::Hole { decimals: None, .. } => holes.next(),
                    Piece::Hole { decimals: Some(n), .. } => {
                        holes.next().map(|hole| format!("{hole}:.{n}"))
                    }
                }));
                "template".to_owned()
            }
            ExprKind::List(_) => "list".to_owned(),
            ExprKind::Map(_) => "map".to_owned(),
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
