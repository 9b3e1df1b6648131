//! Prints the IR for `--emit ir`. A `!` marks a node that can fail.

use super::{Expr, ExprKind, Function, LocalId, Op, Pattern, Program, Role, Stmt, Type};
use crate::outline::Outline;

pub fn dump(program: &Program) -> String {
    let mut out = Outline::default();
    for function in &program.functions {
        let dumper = Dumper { program, function };
        let params: Vec<String> =
            function.params.iter().map(|&param| dumper.typed(param)).collect();
        let head = match function.role {
            Role::Function => format!("function {}", function.item.name),
            Role::Constant => format!("constant {}", function.item.name),
            Role::TopLevel => "top level".to_owned(),
        };
        dumper.nested(
            &mut out,
            format!("{head}({}) -> {}", params.join(", "), function.result),
            &function.body,
        );
    }
    out.finish()
}

struct Dumper<'a> {
    program: &'a Program,
    function: &'a Function,
}

impl Dumper<'_> {
    fn nested(&self, out: &mut Outline, header: String, block: &[Stmt]) {
        out.open(header);
        block.iter().for_each(|stmt| self.stmt(out, stmt));
        out.close();
    }

    fn stmt(&self, out: &mut Outline, stmt: &Stmt) {
        match stmt {
            Stmt::Trivia(_) | Stmt::Declare(_) => {}
            Stmt::Let(local, value) | Stmt::Assign(local, value) => {
                out.line(format!("{} = {}", self.typed(*local), self.expr(value)))
            }
            Stmt::Eval(expr) | Stmt::Stop(expr) => out.line(self.expr(expr)),
            Stmt::If(arms, otherwise) => {
                for (index, (condition, body)) in arms.iter().enumerate() {
                    self.nested(
                        out,
                        format!(
                            "{} {}",
                            if index == 0 { "if" } else { "else if" },
                            self.expr(condition)
                        ),
                        body,
                    );
                }
                if !otherwise.is_empty() {
                    self.nested(out, "else".to_owned(), otherwise);
                }
            }
            Stmt::Match(subject, arms) => {
                out.open(format!("match {}", self.expr(subject)));
                for arm in arms {
                    let patterns: Vec<String> = arm
                        .patterns
                        .iter()
                        .map(|pattern| self.pattern(pattern, &subject.ty))
                        .collect();
                    self.nested(
                        out,
                        if patterns.is_empty() { "_".to_owned() } else { patterns.join(", ") },
                        &arm.body,
                    );
                }
                out.close();
            }
            Stmt::While(None, body) => self.nested(out, "loop".to_owned(), body),
            Stmt::While(Some(condition), body) => {
                self.nested(out, format!("while {}", self.expr(condition)), body)
            }
            Stmt::For(each) => self.nested(
                out,
                format!("for {} in {}", self.typed(each.local), self.expr(&each.source)),
                &each.body,
            ),
            Stmt::Break => out.line("break"),
            Stmt::Restart => out.line("restart"),
            Stmt::Continue => out.line("continue"),
            Stmt::Return(None) => out.line("return"),
            Stmt::Return(Some(value)) => out.line(format!("return {}", self.expr(value))),
        }
    }

    fn pattern(&self, pattern: &Pattern, ty: &Type) -> String {
        match pattern {
            Pattern::Case(case) => self.case_name(ty, *case),
            Pattern::Int(value) => value.to_string(),
            Pattern::Str(text) => format!("{text:?}"),
            Pattern::Bool(value) => value.to_string(),
            Pattern::None => "None".to_owned(),
        }
    }

    fn case_name(&self, ty: &Type, case: usize) -> String {
        self.program
            .declared(ty)
            .map(|declared| declared.definition.cases[case].name.clone())
            .unwrap_or_default()
    }

    fn local(&self, local: LocalId) -> String {
        format!("{}#{}", self.function[local].name, local.0)
    }

    fn typed(&self, local: LocalId) -> String {
        format!("{}: {}", self.local(local), self.function[local].ty)
    }

    fn expr(&self, expr: &Expr) -> String {
        let (op, args) = match &expr.kind {
            ExprKind::Int(value) => return value.to_string(),
            ExprKind::Float(value) => return format!("{value:?}"),
            ExprKind::Bool(value) => return value.to_string(),
            ExprKind::Str(text) => return format!("{text:?}"),
            ExprKind::Local(local, _) => return self.local(*local),
            ExprKind::Constant(id) => return self.program[*id].item.name.clone(),
            ExprKind::Op(op, args) => (op, args),
        };
        let name = match op {
            Op::Call(id) => format!("call {}", self.program[*id].item.name),
            Op::Builtin(call) => call.builtin.name.to_owned(),
            Op::Arith(arith, _) => format!("{arith:?}").to_lowercase(),
            Op::Compare(compare) => format!("{compare:?}").to_lowercase(),
            Op::Print { newline } => if *newline { "print" } else { "write" }.to_owned(),
            Op::Closure(id) => format!("closure {}", self.program[*id].item.name),
            Op::Fixed(decimals) => format!("fixed_{decimals}"),
            Op::Construct { case, .. } => self.case_name(&expr.ty, *case),
            Op::Field(field) | Op::CaseField { field, .. } => format!("field_{field}"),
            Op::List
            | Op::Tuple
            | Op::Pad(_)
            | Op::Conditional
            | Op::Coalesce
            | Op::Unwrap
            | Op::Swap
            | Op::SwapItems
            | Op::Map
            | Op::Record(_)
            | Op::Some
            | Op::None
            | Op::Format
            | Op::Negate(_)
            | Op::NonZero
            | Op::Not
            | Op::And
            | Op::Or
            | Op::Convert
            | Op::View
            | Op::Load
            | Op::Save
            | Op::Lend
            | Op::ToFloat
            | Op::AsKey
            | Op::RequireSet(_)
            | Op::RequireResult(_)
            | Op::Item
            | Op::Find
            | Op::OrElse
            | Op::Members
            | Op::Store
            | Op::Put
            | Op::Modify(_)
            | Op::Compound(_)
            | Op::Update(_)
            | Op::Row { .. }
            | Op::BorrowMut
            | Op::BorrowEntry
            | Op::Take
            | Op::Range
            | Op::Fail
            | Op::Exit
            | Op::Null
            | Op::IsNull
            | Op::RequireNonNull(_)
            | Op::New
            | Op::LoadShared(_)
            | Op::StoreShared(_)
            | Op::AppendShared(_)
            | Op::TakeShared(_)
            | Op::Native(_) => format!("{op:?}")
                .chars()
                .take_while(char::is_ascii_alphabetic)
                .collect::<String>()
                .to_lowercase(),
        };
        let args: Vec<String> = args.iter().map(|arg| self.expr(arg)).collect();
        format!(
            "{name}{}({}): {}",
            if expr.is_checked { "!" } else { "" },
            args.join(", "),
            expr.ty
        )
    }
}
