//! The text that YARTBML prints for a function: its parameters and a condensed form of its body.

use crate::frontend::common::script::{Expr, ExprKind, Stmt};
use crate::source::Sources;

pub fn function(params: &[String], body: &[Stmt], sources: &Sources) -> String {
    format!("fn({}) {{\n{}\n}}", params.join(", "), block(body, sources))
}

fn block(stmts: &[Stmt], sources: &Sources) -> String {
    let stmt = |stmt: &Stmt| match stmt {
        Stmt::Let(name, value) => format!("let {name} = {};", expr(value, sources)),
        Stmt::Return(value) => format!("return {};", expr(value, sources)),
        Stmt::Eval(value) => expr(value, sources),
        Stmt::Trivia(_) => String::new(),
        // Only Yeep has these statements.
        Stmt::Print(_)
        | Stmt::Block(_)
        | Stmt::While { .. }
        | Stmt::Break(_)
        | Stmt::Continue(_) => String::new(),
    };
    stmts.iter().map(stmt).collect()
}

fn expr(node: &Expr, sources: &Sources) -> String {
    let all = |parts: &[Expr]| parts.iter().map(|part| expr(part, sources)).collect::<Vec<_>>();
    match &node.kind {
        ExprKind::Str(text) => text.clone(),
        ExprKind::Array(items) => format!("[{}]", all(items).join(", ")),
        ExprKind::Call(parts) => {
            format!("{}({})", expr(&parts[0], sources), all(&parts[1..]).join(", "))
        }
        ExprKind::Function(function) => {
            format!("fn({}) {}", function.params.join(", "), block(&function.body, sources))
        }
        ExprKind::If(condition, then, otherwise) => {
            let otherwise =
                otherwise.as_ref().map(|otherwise| format!("else {}", block(otherwise, sources)));
            format!(
                "if{} {}{}",
                expr(condition, sources),
                block(then, sources),
                otherwise.unwrap_or_default()
            )
        }
        ExprKind::Operator(symbol, operands) => match (*symbol, all(operands).as_slice()) {
            ("{}", entries) => format!(
                "{{{}}}",
                entries.chunks(2).map(|entry| entry.join(":")).collect::<Vec<_>>().join(", ")
            ),
            ("key", key) => key.concat(),
            ("[]", [base, index]) => format!("({base}[{index}])"),
            (_, [left, right]) => format!("({left} {symbol} {right})"),
            (_, operand) => format!("({symbol}{})", operand.concat()),
        },
        ExprKind::Int(_) | ExprKind::Bool(_) | ExprKind::Name(_) => {
            sources.text(node.span).to_owned()
        }
        // Only Yeep has these expressions.
        ExprKind::Float(_)
        | ExprKind::Null
        | ExprKind::Object(..)
        | ExprKind::Field(..)
        | ExprKind::Assign { .. } => String::new(),
    }
}
