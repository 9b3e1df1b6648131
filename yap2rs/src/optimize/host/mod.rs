//! Makes the program work on the host's own data, and call the host's own functions.
//!
//! Inference has taken a field that is declared `[u32]` for an `[int]`. Here the field gets its
//! [host type](crate::types::Host) back, and a `Load` makes the `[int]` of it. That would be a copy,
//! so each operation that can work on the host's value is moved inside the `Load`:
//!
//! ```text
//! before                         after
//! len(order.counts)              len(view(order.counts))
//! order.counts[i]                load(view(order.counts)[i])
//! for n in order.counts { }      for item in view(order.counts) { n = load(item) }
//! push(order.counts, n)          push(view(order.counts), save(n))
//! stock(name)                    load(crate::shop::stock(name))
//! ```
//!
//! A `Load` that is left where nothing else applies is right, if slower, everywhere but in a place
//! that is changed, where the change would be made to the copy. So every step of a place has a rule.

mod operations;
mod values;

use crate::builtins::declared::HOST_ITEMS;
use crate::diagnostic::{Code, Diagnostic, excerpt};
use crate::ir::{
    self, Block, Expr, For, Function, FunctionId, Local, LocalId, Op, Program, Role, Stmt, Type,
};
use values::{builtin, host_value, load, opened};

pub fn run(program: &mut Program) -> Vec<Diagnostic> {
    if !program.has_host_items() {
        return Vec::new();
    }
    // What only the `do:` of a host's function reaches is never printed, and is left as it is.
    let is_entry =
        |id: &FunctionId| program[*id].item.exported || program[*id].role == Role::TopLevel;
    let mut pending: Vec<FunctionId> = program.ids().filter(is_entry).collect();
    let (mut is_done, mut faults) = (vec![false; program.functions.len()], Vec::new());
    while let Some(id) = pending.pop() {
        if std::mem::replace(&mut is_done[id.0], true) {
            continue;
        }
        let can_rebind = set_once(&program[id]);
        let function = &mut program.functions[id.0];
        let (mut body, mut locals) =
            (std::mem::take(&mut function.body), std::mem::take(&mut function.locals));
        Rewriter { program, locals: &mut locals, can_rebind, faults: &mut faults }.block(&mut body);
        ir::walk_exprs(&body, &mut |expr| pending.extend(expr.callee()));
        (program.functions[id.0].body, program.functions[id.0].locals) = (body, locals);
    }
    faults
}

/// For each local, whether it is set by one statement and never changed.
fn set_once(function: &Function) -> Vec<bool> {
    let mut writes = vec![0; function.locals.len()];
    function.params.iter().for_each(|param| writes[param.0] += 1);
    ir::walk(&function.body, &mut |stmt| {
        stmt.target().into_iter().for_each(|local| writes[local.0] += 1)
    });
    ir::walk_exprs(&function.body, &mut |expr| {
        expr.changed_local().into_iter().for_each(|local| writes[local.0] += 2)
    });
    writes.into_iter().map(|count| count == 1).collect()
}

struct Rewriter<'a> {
    program: &'a Program,
    /// A local that has been given a host type is read through a `Load`.
    locals: &'a mut Vec<Local>,
    can_rebind: Vec<bool>,
    faults: &'a mut Vec<Diagnostic>,
}

impl Rewriter<'_> {
    fn block(&mut self, block: &mut Block) {
        for stmt in block {
            stmt.exprs_mut().for_each(|expr| *expr = self.expr(expr.take()));
            let start = match stmt {
                Stmt::Assign(local, value) => {
                    self.bind(*local, value);
                    None
                }
                Stmt::For(each) => self.loop_over_host_value(each),
                _ => None,
            };
            for inner in stmt.blocks_mut() {
                self.block(inner);
            }
            if let (Stmt::For(each), Some(start)) = (stmt, start) {
                each.body.insert(0, start);
            }
        }
    }

    /// Lets a local name the host's value itself, where a `Load` of it would be a copy.
    fn bind(&mut self, local: LocalId, value: &mut Expr) {
        let Some([held]) = value.operands_of(&Op::Load) else { return };
        let is_part = held.root().is_some() || held.is(&Op::Find);
        let is_whole_copy = !value.ty.is_copy() || matches!(value.ty, Type::Tuple(_));
        if self.can_rebind[local.0]
            && is_part
            && is_whole_copy
            && !matches!(value.ty, Type::MaybeUnset(_))
        {
            *value = host_value(value.take());
            self.locals[local.0].ty = value.ty.clone();
        }
    }

    /// Makes a loop visit the host's own elements. Returns the statement, if one is needed, with
    /// which its body is to start.
    fn loop_over_host_value(&mut self, each: &mut For) -> Option<Stmt> {
        if each.source.is(&Op::Load) {
            each.source = opened(host_value(each.source.take()));
        } else if each.source.is(&Op::Lend) {
            let span = each.source.span;
            let list = opened(each.source.take().into_args().remove(0).into_args().remove(0));
            each.source = Expr::op(Op::BorrowMut, vec![list.clone()], list.ty, span);
        }
        if let Some(item) = each.source.ty.inner().filter(|item| item.has_host_part()) {
            self.locals[each.local.0].ty = item.clone();
        }
        // A loop over the keys or the values of a map need not copy them into a list.
        let part = values::part_of_entries(&each.source)?;
        let (span, map) = (each.source.span, each.source.take().into_args().remove(0));
        let (entry, item) =
            (Type::Tuple(map.ty.parts().cloned().collect()), self.locals[each.local.0].ty.clone());
        each.source = builtin(&HOST_ITEMS, vec![map], Type::list(entry.clone()), span);
        self.locals.push(Local { is_unpacked: true, ..Local::temporary("entry", entry.clone()) });
        let visited = std::mem::replace(&mut each.local, LocalId(self.locals.len() - 1));
        Some(Stmt::Assign(
            visited,
            Expr::op(Op::Field(part), vec![Expr::local(each.local, entry, span)], item, span),
        ))
    }

    /// Gives an expression of the same type, which is a `Load` or a `View` if it is the host's value.
    fn expr(&mut self, mut expr: Expr) -> Expr {
        if let Some(ty) =
            expr.as_local().map(|local| &self.locals[local.0].ty).filter(|ty| ty.has_host_part())
        {
            return load(Expr { ty: ty.clone(), ..expr });
        }
        let Some(op) = expr.as_op().map(|(op, _)| op.clone()) else { return expr };
        let args = expr.args_mut().iter_mut().map(|arg| self.expr(arg.take())).collect();
        self.operation(op, args, &expr)
    }

    fn refuse_opaque(&mut self, made: &Expr) {
        let message = format!(
            "`{}` declares no fields, so YAP cannot make one",
            excerpt(&made.ty.to_string())
        );
        let error = Diagnostic::new(Code::Embedding, made.span, message);
        self.faults
            .push(error.help("declare all its fields, or get one from a function with `rust:`"));
    }
}
