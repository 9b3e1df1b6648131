//! Traversals of the IR.

use super::{Arm, Block, Expr, ExprKind, FunctionId, LocalId, Op, Stmt};

/// Visits every statement, each before those nested in it.
pub fn walk<'a>(block: &'a [Stmt], visit: &mut impl FnMut(&'a Stmt)) {
    for stmt in block {
        visit(stmt);
        stmt.blocks().for_each(|inner| walk(inner, visit));
    }
}

pub fn walk_mut(block: &mut [Stmt], visit: &mut impl FnMut(&mut Stmt)) {
    for stmt in block {
        visit(stmt);
        stmt.blocks_mut().for_each(|inner| walk_mut(inner, visit));
    }
}

/// Visits every expression and all their parts.
pub fn walk_exprs<'a>(block: &'a [Stmt], visit: &mut impl FnMut(&'a Expr)) {
    walk(block, &mut |stmt| stmt.exprs().for_each(|expr| expr.walk(visit)));
}

/// Whether control never reaches the end of the block, which must have been through [`prune`].
pub fn diverges(block: &[Stmt]) -> bool {
    block.iter().rfind(|stmt| !stmt.is_trivia()).is_some_and(Stmt::diverges)
}

/// Drops what follows a jump, apart from comments.
pub fn prune(block: &mut Block) {
    if let Some(jump) = block.iter().position(Stmt::diverges) {
        let comments = block[jump + 1..].iter().take_while(|stmt| stmt.is_trivia()).count();
        block.truncate(jump + 1 + comments);
    }
}

/// Whether a loop's body has a `break` that leaves that loop, rather than a nested one.
pub fn breaks(block: &[Stmt]) -> bool {
    block.iter().any(|stmt| match stmt {
        Stmt::Break => true,
        Stmt::If(..) | Stmt::Match(..) => stmt.blocks().any(|inner| breaks(inner)),
        Stmt::Trivia(_)
        | Stmt::Declare(_)
        | Stmt::Let(..)
        | Stmt::Assign(..)
        | Stmt::Eval(_)
        | Stmt::While(..)
        | Stmt::For(_)
        | Stmt::Continue
        | Stmt::Restart
        | Stmt::Return(_)
        | Stmt::Stop(_) => false,
    })
}

impl Stmt {
    pub fn is_trivia(&self) -> bool {
        matches!(self, Self::Trivia(_))
    }

    /// Whether control never reaches the statement after this one.
    pub fn diverges(&self) -> bool {
        match self {
            Self::Break | Self::Continue | Self::Restart | Self::Return(_) | Self::Stop(_) => true,
            Self::If(..) | Self::Match(..) => self.blocks().all(|block| diverges(block)),
            Self::While(None, body) => !breaks(body),
            Self::Trivia(_)
            | Self::Declare(_)
            | Self::Let(..)
            | Self::Assign(..)
            | Self::Eval(_)
            | Self::While(Some(_), _)
            | Self::For(_) => false,
        }
    }

    /// The statement's own expressions, without those of its blocks.
    pub fn exprs(&self) -> impl Iterator<Item = &Expr> {
        let (one, arms): (_, &[(Expr, Block)]) = match self {
            Self::Let(_, expr)
            | Self::Assign(_, expr)
            | Self::Eval(expr)
            | Self::Stop(expr)
            | Self::Match(expr, _) => (Some(expr), &[]),
            Self::While(expr, _) | Self::Return(expr) => (expr.as_ref(), &[]),
            Self::For(each) => (Some(&each.source), &[]),
            Self::If(arms, _) => (None, arms),
            Self::Trivia(_) | Self::Declare(_) | Self::Break | Self::Continue | Self::Restart => {
                (None, &[])
            }
        };
        one.into_iter().chain(arms.iter().map(|(condition, _)| condition))
    }

    pub fn exprs_mut(&mut self) -> impl Iterator<Item = &mut Expr> {
        let (one, arms): (_, &mut [(Expr, Block)]) = match self {
            Self::Let(_, expr)
            | Self::Assign(_, expr)
            | Self::Eval(expr)
            | Self::Stop(expr)
            | Self::Match(expr, _) => (Some(expr), &mut []),
            Self::While(expr, _) | Self::Return(expr) => (expr.as_mut(), &mut []),
            Self::For(each) => (Some(&mut each.source), &mut []),
            Self::If(arms, _) => (None, arms),
            Self::Trivia(_) | Self::Declare(_) | Self::Break | Self::Continue | Self::Restart => {
                (None, &mut [])
            }
        };
        one.into_iter().chain(arms.iter_mut().map(|(condition, _)| condition))
    }

    pub fn blocks(&self) -> impl Iterator<Item = &Block> {
        let (arms, last): (&[(Expr, Block)], _) = match self {
            Self::If(arms, otherwise) => (arms, Some(otherwise)),
            Self::While(_, body) => (&[], Some(body)),
            Self::For(each) => (&[], Some(&each.body)),
            Self::Trivia(_)
            | Self::Declare(_)
            | Self::Let(..)
            | Self::Assign(..)
            | Self::Eval(_)
            | Self::Break
            | Self::Continue
            | Self::Restart
            | Self::Return(_)
            | Self::Match(..)
            | Self::Stop(_) => (&[], None),
        };
        let cases: &[Arm] = if let Self::Match(_, cases) = self { cases } else { &[] };
        arms.iter().map(|(_, body)| body).chain(last).chain(cases.iter().map(|case| &case.body))
    }

    pub fn blocks_mut(&mut self) -> impl Iterator<Item = &mut Block> {
        let mut cases: &mut [Arm] = &mut [];
        let (arms, last): (&mut [(Expr, Block)], _) = match self {
            Self::Match(_, arms) => {
                cases = arms;
                (&mut [], None)
            }
            Self::If(arms, otherwise) => (arms, Some(otherwise)),
            Self::While(_, body) => (&mut [], Some(body)),
            Self::For(each) => (&mut [], Some(&mut each.body)),
            Self::Trivia(_)
            | Self::Declare(_)
            | Self::Let(..)
            | Self::Assign(..)
            | Self::Eval(_)
            | Self::Break
            | Self::Continue
            | Self::Restart
            | Self::Return(_)
            | Self::Stop(_) => (&mut [], None),
        };
        arms.iter_mut()
            .map(|(_, body)| body)
            .chain(last)
            .chain(cases.iter_mut().map(|case| &mut case.body))
    }

    /// The local that the statement itself sets.
    pub fn target(&self) -> Option<LocalId> {
        match self {
            Self::Let(local, _) | Self::Assign(local, _) => Some(*local),
            Self::For(each) => Some(each.local),
            Self::Trivia(_)
            | Self::Declare(_)
            | Self::Eval(_)
            | Self::If(..)
            | Self::Match(..)
            | Self::While(..)
            | Self::Break
            | Self::Continue
            | Self::Restart
            | Self::Return(_)
            | Self::Stop(_) => None,
        }
    }

    /// Visits each mention of a local in the statement itself, its target last.
    pub fn for_each_local(&self, visit: &mut impl FnMut(LocalId)) {
        self.exprs().for_each(|expr| {
            expr.walk(&mut |part| part.as_local().into_iter().for_each(&mut *visit))
        });
        self.target().into_iter().for_each(visit);
    }
}

impl Expr {
    /// Visits this node, then its operands.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        self.args().iter().for_each(|arg| arg.walk(visit));
    }

    /// Visits the operands, then this node.
    pub fn rewrite(&mut self, visit: &mut impl FnMut(&mut Self)) {
        self.args_mut().iter_mut().for_each(|arg| arg.rewrite(visit));
        visit(self);
    }

    pub fn any(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || self.args().iter().any(|arg| arg.any(test))
    }

    pub fn mentions(&self, local: LocalId) -> bool {
        self.any(&|part| part.as_local() == Some(local))
    }

    /// The function that this node itself calls or makes a closure of, or the constant that it
    /// reads.
    pub fn callee(&self) -> Option<FunctionId> {
        match self.kind {
            ExprKind::Constant(id) | ExprKind::Op(Op::Call(id) | Op::Closure(id), _) => Some(id),
            ExprKind::Int(_)
            | ExprKind::Float(_)
            | ExprKind::Bool(_)
            | ExprKind::Str(_)
            | ExprKind::Local(..)
            | ExprKind::Op(..) => None,
        }
    }
}
