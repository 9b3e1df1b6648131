//! Traversals of the HIR.

use super::{Access, Block, Expr, ExprKind, FunctionId, PatternKind, Place, Stmt, StmtKind};

/// Something that gives a variable, or a part of one, a new value.
#[derive(Clone, Copy)]
pub enum Write<'a> {
    /// A loop or a pattern sets the variable.
    Bind(Access),
    Assign(&'a Place),
    /// The place is the `inout` argument with this index in a call of the function.
    Argument(&'a Place, FunctionId, usize),
    /// A built-in or a loop changes the elements of the collection in this place.
    Elements(&'a Place),
}

impl Write<'_> {
    pub fn root(self) -> Access {
        match self {
            Self::Bind(access) => access,
            Self::Assign(place) | Self::Argument(place, ..) | Self::Elements(place) => place.root,
        }
    }
}

/// Visits every write in the block, at any depth.
pub fn for_each_write<'a>(block: &'a Block, visit: &mut impl FnMut(Write<'a>)) {
    block.iter().for_each(|stmt| stmt.for_each_write(visit));
}

impl Stmt {
    fn for_each_write<'a>(&'a self, visit: &mut impl FnMut(Write<'a>)) {
        let (mut exprs, mut blocks) = (Vec::new(), Vec::new());
        match &self.kind {
            StmtKind::Assign(place, value)
            | StmtKind::Update { place, link: super::Link { operand: value, .. }, .. } => {
                visit(Write::Assign(place));
                exprs.extend(place.steps.iter().chain([value]));
            }
            StmtKind::Eval(value) | StmtKind::Return(Some(value)) => exprs.push(value),
            StmtKind::If(arms, otherwise) => {
                exprs.extend(arms.iter().map(|(condition, _)| condition));
                blocks.extend(arms.iter().map(|(_, body)| body).chain([otherwise]));
            }
            StmtKind::Match(subject, arms) => {
                for pattern in arms.iter().flat_map(|arm| &arm.patterns) {
                    if let PatternKind::Case(_, Some(names)) = &pattern.kind {
                        names.iter().flatten().for_each(|&name| visit(Write::Bind(name)));
                    }
                }
                exprs.push(subject);
                blocks.extend(arms.iter().map(|arm| &arm.body));
            }
            StmtKind::While(condition, body) => {
                exprs.push(condition);
                blocks.push(body);
            }
            StmtKind::For(each) => {
                visit(Write::Bind(each.variable));
                exprs.push(&each.source);
                blocks.push(&each.body);
            }
            StmtKind::ForInOut { variable, list, body } => {
                visit(Write::Bind(*variable));
                visit(Write::Elements(list));
                exprs.extend(&list.steps);
                blocks.push(body);
            }
            StmtKind::Trivia(_) | StmtKind::Define(_) | StmtKind::Return(None) => {}
            StmtKind::Break | StmtKind::Continue | StmtKind::Restart => {}
        }
        exprs.into_iter().for_each(|expr| expr.for_each_write(visit));
        blocks.into_iter().for_each(|block| for_each_write(block, visit));
    }
}

impl Expr {
    pub fn for_each_write<'a>(&'a self, visit: &mut impl FnMut(Write<'a>)) {
        if let ExprKind::Block(block, _) | ExprKind::Computed(block, _) = &self.kind {
            for_each_write(block, visit);
        } else if let ExprKind::Change(_, place, _) = &self.kind {
            visit(Write::Elements(place));
        } else if let ExprKind::Call(callee, args) = &self.kind {
            for (index, arg) in args.iter().enumerate() {
                if let ExprKind::InOut(place) = &arg.kind {
                    visit(Write::Argument(place, *callee, index));
                }
            }
        }
        self.for_each_operand(&mut |operand| operand.for_each_write(visit));
    }

    /// Visits the operands in the order of evaluation, but not the statements of a block.
    pub fn for_each_operand<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        match &self.kind {
            ExprKind::Int(_)
            | ExprKind::Hex(_)
            | ExprKind::Float(_)
            | ExprKind::Bool(_)
            | ExprKind::Regex(_)
            | ExprKind::Str(_) => {}
            ExprKind::Var(_)
            | ExprKind::Constant(_)
            | ExprKind::FieldName(_)
            | ExprKind::Computed(..) => {}
            ExprKind::Sized(..) | ExprKind::Character(..) | ExprKind::Null | ExprKind::None => {}
            ExprKind::Template(parts) => parts.iter().for_each(|(part, _)| visit(part)),
            ExprKind::List(items)
            | ExprKind::Map(items)
            | ExprKind::Tuple(items)
            | ExprKind::Construct(_, items)
            | ExprKind::Call(_, items)
            | ExprKind::Builtin(_, _, items)
            | ExprKind::Heap(_, items)
            | ExprKind::Invalid(_, items) => items.iter().for_each(visit),
            ExprKind::Negate(_, inner)
            | ExprKind::Not(inner)
            | ExprKind::Print(inner)
            | ExprKind::Block(_, inner)
            | ExprKind::MapKey(inner)
            | ExprKind::Decode(_, _, inner)
            | ExprKind::CheckParts(inner, _)
            | ExprKind::Part { whole: inner, .. } => visit(inner),
            ExprKind::Chain(first, links) => {
                visit(first);
                links.iter().for_each(|link| visit(&link.operand));
            }
            ExprKind::Index(first, second) | ExprKind::Coalesce(first, second) => {
                visit(first);
                visit(second);
            }
            ExprKind::Conditional(parts) => parts.iter().for_each(visit),
            ExprKind::Change(_, place, args) => place.steps.iter().chain(args).for_each(visit),
            ExprKind::InOut(place) => place.steps.iter().for_each(visit),
        }
    }
}
