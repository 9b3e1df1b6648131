//! The one traversal of the HIR that the sibling front ends use.

use crate::hir::{Access, Block, Expr, ExprKind, Loop, StmtKind};

pub enum Node<'a> {
    Block(&'a mut Block),
    Expr(&'a mut Expr),
    /// The target of an assignment or of a `for`.
    Write(&'a mut Access),
}

/// Visits every node in the order of evaluation, each after its children.
pub fn visit(block: &mut Block, each: &mut impl FnMut(Node<'_>)) {
    for stmt in block.iter_mut() {
        match &mut stmt.kind {
            StmtKind::Assign(place, value) => {
                visit_expr(value, each);
                each(Node::Write(&mut place.root));
            }
            StmtKind::Eval(value) | StmtKind::Return(Some(value)) => visit_expr(value, each),
            StmtKind::If(arms, otherwise) => {
                for (condition, body) in arms {
                    visit_expr(condition, each);
                    visit(body, each);
                }
                visit(otherwise, each);
            }
            StmtKind::While(value, body) => {
                visit_expr(value, each);
                visit(body, each);
            }
            StmtKind::For(Loop { variable, source, body, .. }) => {
                visit_expr(source, each);
                each(Node::Write(variable));
                visit(body, each);
            }
            StmtKind::Update { .. } | StmtKind::Match(..) | StmtKind::ForInOut { .. } => {
                unreachable!("only the front end of YAP makes this statement")
            }
            StmtKind::Trivia(_) | StmtKind::Define(_) | StmtKind::Return(None) => {}
            StmtKind::Break | StmtKind::Continue | StmtKind::Restart => {}
        }
    }
    each(Node::Block(block));
}

fn visit_expr(node: &mut Expr, each: &mut impl FnMut(Node<'_>)) {
    match &mut node.kind {
        ExprKind::Block(block, value) => {
            visit(block, each);
            visit_expr(value, each);
        }
        ExprKind::Chain(first, links) => {
            visit_expr(first, each);
            links.iter_mut().for_each(|link| visit_expr(&mut link.operand, each));
        }
        ExprKind::Decode(_, _, operand)
        | ExprKind::Not(operand)
        | ExprKind::Negate(_, operand)
        | ExprKind::Print(operand) => visit_expr(operand, each),
        ExprKind::List(args)
        | ExprKind::Call(_, args)
        | ExprKind::Builtin(_, _, args)
        | ExprKind::Invalid(_, args)
        | ExprKind::Heap(_, args) => {
            args.iter_mut().for_each(|arg| visit_expr(arg, each));
        }
        ExprKind::Int(_)
        | ExprKind::Float(_)
        | ExprKind::Bool(_)
        | ExprKind::Str(_)
        | ExprKind::Regex(_)
        | ExprKind::Var(_)
        | ExprKind::Constant(_)
        | ExprKind::Sized(..)
        | ExprKind::Character(..)
        | ExprKind::Null => {}
        ExprKind::Template(_)
        | ExprKind::Map(_)
        | ExprKind::Index(..)
        | ExprKind::Change(..)
        | ExprKind::Hex(_)
        | ExprKind::None
        | ExprKind::Tuple(_)
        | ExprKind::Construct(..)
        | ExprKind::FieldName(_)
        | ExprKind::Conditional(_)
        | ExprKind::Coalesce(..)
        | ExprKind::InOut(_)
        | ExprKind::MapKey(_)
        | ExprKind::CheckParts(..)
        | ExprKind::Part { .. }
        | ExprKind::Computed(..) => {
            unreachable!("only the front end of YAP makes this expression")
        }
    }
    each(Node::Expr(node));
}
