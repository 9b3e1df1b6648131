//! Gives the slots their new types, and converts each value that passes into another representation.

use super::{Slot, Source, Use, fixed_signatures, is_cut, source, use_of};
use crate::builtins::strings::SHARING;
use crate::ir::{Block, Expr, ExprKind, FunctionId, Local, LocalId, Op, Program, Stmt, Type};
use crate::source::Span;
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
        let conversions = given
            .filter_map(|param| {
                let given = plain(&rewriter.locals[param.0].ty);
                rewriter.receive(param, &given, function.item.span)
            })
            .collect();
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
    /// For a local that is bound to a value of type `given` where no conversion can stand, as by a
    /// pattern, has a new local take its place there. Returns the statement that then sets the old one.
    fn receive(&mut self, bound: &mut LocalId, given: &Type, span: Span) -> Option<Stmt> {
        let (old, ty) = (*bound, self.locals[bound.0].ty.clone());
        if ty == *given || !is_chosen(&ty) && !is_chosen(given) {
            return None;
        }
        let receiver = Local { ty: given.clone(), ..self.locals[old.0].clone() };
        *bound = LocalId(self.locals.len());
        self.locals[old.0].var = None;
        self.locals.push(receiver);
        Some(Stmt::Assign(old, converted(Expr::local(*bound, given.clone(), span), &ty)))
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
                    pending.extend(self.receive(local, &value.ty, value.span))
                }
                Stmt::Assign(local, value) => {
                    self.convert_for(value, Some(Slot::Local(self.function, *local)))
                }
                Stmt::Return(Some(value)) => {
                    self.convert_for(value, Some(Slot::Result(self.function)))
                }
                Stmt::For(each) => {
                    let given = each.source.ty.inner().filter(|given| is_chosen(given)).cloned();
                    let given = given.unwrap_or_else(|| plain(&self.locals[each.local.0].ty));
                    first.extend(self.receive(&mut each.local, &given, each.source.span));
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
        matches!(value.as_op(), Some((Op::CaseField { .. } | Op::Unwrap, _)))
            || self.is_unpacking(value)
    }

    fn is_unpacking(&self, value: &Expr) -> bool {
        value.base().and_then(Expr::root).is_some_and(|root| self.locals[root.0].is_unpacked)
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
        let tuple;
        let ty = match source(expr, self.function) {
            Source::Part(index) => expr.args()[0].ty.parts().nth(index),
            Source::Tuple => {
                tuple = Type::Tuple(expr.args().iter().map(|part| part.ty.clone()).collect());
                Some(&tuple)
            }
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
    if let Some(whole) = indexed_whole(&value).filter(|_| *to == Type::IndexedStr).cloned() {
        let like = Expr { ty: Type::IndexedStr, ..Expr::int(0, span) };
        return Expr::builtin(&SHARING, vec![whole, value], &like);
    }
    match (&mut value.kind, to) {
        _ if value.ty == *to || !is_chosen(&value.ty) && !is_chosen(to) => value,
        (ExprKind::Op(Op::Tuple, parts), Type::Tuple(types)) => {
            parts
                .iter_mut()
                .zip(types.iter())
                .for_each(|(part, ty)| *part = converted(part.take(), ty));
            Expr { ty: to.clone(), ..value }
        }
        // A literal is made in the new type.
        (ExprKind::Op(Op::List | Op::Map, args), Type::List(item) | Type::Map(_, item)) => {
            let items = args.iter_mut().skip(stride - 1).step_by(stride);
            items.for_each(|arg| *arg = converted(arg.take(), item));
            Expr { ty: to.clone(), ..value }
        }
        _ => Expr::op(Op::Convert, vec![value], to.clone(), span),
    }
}

/// The indexed string of which the value is a stretch, if it can be mentioned once more.
fn indexed_whole(value: &Expr) -> Option<&Expr> {
    let whole = value.args().first().filter(|_| is_cut(value) && !value.effects.mutates_local)?;
    let whole = whole.unconverted();
    let is_repeatable = whole.root().is_some() && !whole.effects.has_side_effects;
    if whole.ty == Type::IndexedStr && is_repeatable { Some(whole) } else { indexed_whole(whole) }
}
