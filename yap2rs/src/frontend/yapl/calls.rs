//! Calls, of the program's functions and of the four that are built in.

use super::ast::{Expr, ExprKind};
use super::builtins;
use super::constants::not_constant;
use super::lower::Lowering;
use super::operations as op;
use super::value::Value;
use crate::builtins::io::WRITE;
use crate::diagnostic::{Code, closest, counted};
use crate::frontend::common::cursor::{Parsed, fault};
use crate::frontend::common::integers::literal;
use crate::frontend::common::{call_builtin, expr, variables};
use crate::hir::{self, FunctionId, Overflow, Width};
use crate::source::Span;

impl Lowering<'_> {
    pub fn call(&mut self, name: &str, args: &[Expr], span: Span) -> Parsed<Value> {
        if self.is_constant_required {
            return not_constant(span);
        }
        let declared = self.program.function(self.unit, name);
        let defined = declared.filter(|&id| self.frames[id].is_defined);
        let own = defined.map(|id| &self.program.functions[id]);
        let signature = own.map(|function| (function.param_types.clone(), function.result.clone()));
        let (params, result) = match signature.or_else(|| builtins::signature(name)) {
            Some(signature) => signature,
            None if declared.is_some() => {
                return fault(
                    Code::UnknownFunction,
                    span,
                    format!("`{name}` is declared, but no unit defines it"),
                    "pass that unit too, with `--link`",
                );
            }
            None => {
                let known = self
                    .program
                    .functions
                    .iter()
                    .map(|function| function.name.as_str())
                    .chain(builtins::NAMES);
                let help = closest(name, known).map_or(
                    "define it here, or give it a capitalised name in another unit and use `--link`".to_owned(),
                    |meant| format!("did you mean `{meant}`?"),
                );
                return fault(
                    Code::UnknownFunction,
                    span,
                    format!("unknown function `{name}`"),
                    help,
                );
            }
        };
        if args.len() != params.len() {
            let types: Vec<String> = params.iter().map(|ty| self.type_name(ty)).collect();
            let message = format!(
                "`{name}` takes {}, but is given {}",
                counted(params.len(), "argument"),
                args.len()
            );
            return fault(
                Code::ArgumentCount,
                span,
                message,
                format!("call it as `{name}({})`", types.join(", ")),
            );
        }
        if let Some(text) = defined.is_none().then(|| self.constant_output(name, args)).flatten() {
            let text = expr(hir::ExprKind::Str(text), span);
            return Ok(Value::Computed(
                expr(hir::ExprKind::Builtin(&WRITE, Overflow::Wrap, vec![text]), span),
                result,
            ));
        }
        let args = args
            .iter()
            .zip(&params)
            .map(|(arg, ty)| self.value(arg).and_then(|value| self.lower_as(value, ty, arg.span)))
            .collect::<Parsed<_>>()?;
        let call = match (defined, name) {
            (Some(id), _) => self.invoke(id, args, span),
            (_, "Putc") => call_builtin(&op::PUT_BYTE, args, span),
            (_, "Getc") => call_builtin(&op::GET_BYTE, args, span),
            _ => self.memory_operation(
                if name == "Putstr" { &op::PUT_STRING } else { &op::GET_STRING },
                args,
                span,
            ),
        };
        Ok(Value::Computed(call, result))
    }

    /// The text that `Putstr(&"...")` or `Putc('c')` writes, if it is valid UTF-8. Such a call
    /// becomes a plain write, which does not use the memory.
    fn constant_output(&mut self, name: &str, args: &[Expr]) -> Option<String> {
        match (name, &args.first()?.kind) {
            ("Putc", ExprKind::Character(byte)) => {
                byte.is_ascii().then(|| char::from(*byte).to_string())
            }
            ("Putc", ExprKind::Number(code)) => {
                char::from_u32((*code).into()).filter(char::is_ascii).map(String::from)
            }
            ("Putstr", ExprKind::Unary("&" | "@", operand)) => {
                let ExprKind::Symbol(id) = operand.kind else { return None };
                let string =
                    Some(&self.program.symbols[id]).filter(|symbol| symbol.name.is_empty())?;
                let text = String::from_utf8(
                    string
                        .values
                        .iter()
                        .take_while(|&&byte| byte != 0)
                        .map(|&byte| byte as u8)
                        .collect(),
                )
                .ok()?;
                self.inlined_strings.insert(id);
                Some(text)
            }
            _ => None,
        }
    }

    /// Calls a function of the program. The caller allocates the callee's frame, so that a stack
    /// overflow is reported at the call.
    pub fn invoke(&mut self, id: usize, mut args: Vec<hir::Expr>, span: Span) -> hir::Expr {
        let word = |value: u32| literal(value.min(65535).into(), Width::U16, span);
        if self.frames[id].needs_frame_pointer {
            let own = self.frame.map_or_else(|| word(65532), |frame| variables::read(frame, span));
            args.push(match self.frames[id].size {
                0 => own,
                size => call_builtin(
                    &op::PUSH_FRAME,
                    vec![own, word(size), word(self.program.static_end)],
                    span,
                ),
            });
        }
        expr(hir::ExprKind::Call(FunctionId(id), args), span)
    }
}
