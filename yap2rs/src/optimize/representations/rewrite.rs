//! Gives the slots their new types, and converts each value that passes into another representation.

use super::{Slot, Source, Use, fixed_signatures, source, use_of};
use crate::ir::{Block, Expr, ExprKind, FunctionId, Local, LocalId, Op, Program, Stmt, Type};
use rustc_hash::FxHashMap;

pub fn run(program: &mut Program, types: &FxHashMap<Slot, Type>) {
    if types.is_empty() {
        return;
    }
    for (&slot, ty) in types {
        *match slot {
            Slot::Local(function, local) => &mut program.functions[function.0].locals[local.0].ty,
            Slot::Result(function) => &mut program.functions[function.0].result,
            Slot::Field(id, field) => &mut program.types[id.0].definition.cases[0].fields[field].ty,
            Slot::RecordField(id, field) => &mut program.records[id.0].fields[field].1,
        } = ty.clone();
    }
    let is_fixed = fixed_signatures(program);
    let params: Vec<Vec<LocalId>> = program
        .ids()
        .map(|id| if is_fixed[id.0] { Vec::new() } else { program[id].params.clone() })
        .collect();
    for (id, function) in program.functions.iter_mut().enumerate() {
        let mut rewriter = Rewriter {
            types,
            params: &params,
            function: FunctionId(id),
            locals: &mut function.locals,
        };
        let given = function.params.iter_mut().filter(|_| is_fixed[id]);
        let conversions =
            given.filter_map(|param| rewriter.receive_plainly(param, function.item.span)).collect();
        rewriter.block(&mut function.body, conversions);
    }
}

struct Rewriter<'a> {
    types: &'a FxHashMap<Slot, Type>,
    /// The parameters of each function, unless they keep their plain types.
    params: &'a [Vec<LocalId>],
    function: FunctionId,
    locals: &'a mut Vec<Local>,
}

impl Rewriter<'_> {
    /// For a local that is bound where no conversion can stand, as by a pattern, has a new local take
    /// its place there. Returns the statement that then sets the old one.
    fn receive_plainly(&mut self, bound: &mut LocalId, span: crate::source::Span) -> Option<Stmt> {
        let ty = self.types.get(&Slot::Local(self.function, *bound))?;
        let (old, receiver) = (*bound, Local { ty: plain(ty), ..self.locals[bound.0].clone() });
        *bound = LocalId(self.locals.len());
        self.locals[old.0].var = None;
        self.locals.push(receiver);
        Some(Stmt::Assign(old, converted(Expr::local(*bound, plain(ty), span), ty)))
    }

    /// `pending` holds the conversions that follow the run of bindings at this point.
    fn block(&mut self, block: &mut Block, mut pending: Block) {
        for mut stmt in std::mem::take(block) {
            let is_binding =
                matches!(&stmt, Stmt::Assign(_, value) if self.is_bound_by_pattern(value));
            if !is_binding {
                block.append(&mut pending);
            }
            stmt.exprs_mut().for_each(|expr| self.expr(expr));
            let mut first = Vec::new();
            match &mut stmt {
                Stmt::Assign(local, value) if is_binding => {
                    pending.extend(self.receive_plainly(local, value.span))
                }
                Stmt::Assign(local, value) => {
                    self.convert_for(value, Some(Slot::Local(self.function, *local)))
                }
                Stmt::Return(Some(value)) => {
                    self.convert_for(value, Some(Slot::Result(self.function)))
                }
                Stmt::For(each)
                    if each.source.ty.inner() != Some(&self.locals[each.local.0].ty) =>
                {
                    first.extend(self.receive_plainly(&mut each.local, each.source.span));
                }
                Stmt::Match(subject, _) => self.convert_for(subject, None),
                _ => {}
            }
            stmt.blocks_mut().for_each(|inner| self.block(inner, std::mem::take(&mut first)));
            block.push(stmt);
        }
        block.append(&mut pending);
    }

    fn is_bound_by_pattern(&self, value: &Expr) -> bool {
        let is_unpacked =
            |whole: &Expr| whole.root().is_some_and(|root| self.locals[root.0].is_unpacked);
        matches!(value.as_op(), Some((Op::CaseField { .. } | Op::Unwrap, _)))
            || value.base().is_some_and(is_unpacked)
    }

    /// Converts a value for a slot, or without one, to its plain type.
    fn convert_for(&self, value: &mut Expr, slot: Option<Slot>) {
        let wanted = slot.and_then(|slot| self.types.get(&slot)).cloned();
        convert(value, wanted.as_ref());
    }

    fn expr(&self, expr: &mut Expr) {
        expr.args_mut().iter_mut().for_each(|arg| self.expr(arg));
        for index in 0..expr.args().len() {
            let wanted = match use_of(expr, index) {
                Use::AsItIs | Use::Changed | Use::Exchanged => continue,
                Use::Argument(callee, index) => self.params[callee.0]
                    .get(index)
                    .and_then(|&param| self.types.get(&Slot::Local(callee, param))),
                Use::Into(slot) => self.types.get(&slot),
                Use::IntoElement => expr.args()[0].ty.inner(),
                Use::Stored => Some(&expr.args()[1].ty),
                Use::Whole | Use::Plain => None,
            }
            .cloned();
            convert(&mut expr.args_mut()[index], wanted.as_ref());
        }
        let ty = match source(expr, self.function) {
            Source::Slot(slot) => self.types.get(&slot),
            Source::Operand => Some(&expr.args()[0].ty),
            Source::Element => expr.args()[0].ty.inner(),
            Source::Other => None,
        };
        if let Some(ty) = ty.filter(|ty| is_chosen(ty)).cloned() {
            expr.ty = ty;
        }
    }
}

fn is_chosen(ty: &Type) -> bool {
    ty.any(&|part| matches!(part, Type::IndexedStr | Type::Queue(_)))
}

fn plain(ty: &Type) -> Type {
    match ty {
        Type::IndexedStr => Type::Str,
        Type::Queue(item) => Type::List(item.clone()),
        _ => ty.map_parts(plain),
    }
}

fn convert(value: &mut Expr, wanted: Option<&Type>) {
    match wanted.filter(|ty| is_chosen(ty)) {
        Some(wanted) => *value = converted(value.take(), wanted),
        None if is_chosen(&value.ty) => {
            let ty = plain(&value.ty);
            *value = converted(value.take(), &ty);
        }
        None => {}
    }
}

fn converted(mut value: Expr, to: &Type) -> Expr {
    let (span, stride) = (value.span, if let Type::Map(..) = to { 2 } else { 1 });
    match (&mut value.kind, to) {
        _ if is_chosen(&value.ty) && value.ty.kinds() == to.kinds() && is_chosen(to) => value,
        // A literal is made in the new type.
        (ExprKind::Op(Op::List | Op::Map, args), Type::List(item) | Type::Map(_, item)) => {
            let items = args.iter_mut().skip(stride - 1).step_by(stride);
            items.for_each(|arg| *arg = converted(arg.take(), item));
            Expr { ty: to.clone(), ..value }
        }
        _ => Expr::op(Op::Convert, vec![value], to.clone(), span),
    }
}
