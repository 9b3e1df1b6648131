//! Questions about places: which local one starts at, and whether two can overlap.
//!
//! A *field path* lists the fields that lead from a local to a part of it: `[0, 2]` for `p.a.c`.
//! Rust borrows such parts separately, so `p.a` can be read while `p.b` is being changed.

use super::{DeclaredType, Expr, ExprKind, Local, LocalId, Op};

/// Whether one of the parts that the paths lead to holds the other.
pub fn paths_overlap(a: &[usize], b: &[usize]) -> bool {
    a.iter().zip(b).all(|(a, b)| a == b)
}

impl Expr {
    /// The place of which this one is a part.
    pub fn base(&self) -> Option<&Self> {
        match &self.kind {
            ExprKind::Op(
                Op::Item
                | Op::Field(_)
                | Op::CaseField { .. }
                | Op::RequireSet(_)
                | Op::Unwrap
                | Op::View,
                args,
            ) => Some(&args[0]),
            _ => None,
        }
    }

    /// The local at the root of a place: `grid` in `grid[y][x]`.
    pub fn root(&self) -> Option<LocalId> {
        self.base().map_or_else(|| self.as_local(), Self::root)
    }

    /// The local of which this is a slice: `s` in `trim(slice(s, 1, n))`.
    pub fn sliced_local(&self) -> Option<LocalId> {
        let whole =
            self.args().first().filter(|_| self.returns(crate::builtins::Returns::Slice))?;
        whole.as_local().or_else(|| whole.sliced_local())
    }

    /// The local that this node itself changes in place.
    pub fn changed_local(&self) -> Option<LocalId> {
        self.changed_place()?.root()
    }

    pub fn changed_place(&self) -> Option<&Self> {
        let (op, args) = self.as_op()?;
        let place = &args[op.changed_operand()?];
        Some(place.operands_of(&Op::Find).map_or(place, |args| &args[0]))
    }

    /// The local and the field path, if this is a local under nothing but fields.
    pub fn as_field_path(&self) -> Option<(LocalId, Vec<usize>)> {
        let Some((Op::Field(field), [base])) = self.as_op() else {
            return Some((self.as_local()?, Vec::new()));
        };
        let (local, mut path) = base.as_field_path()?;
        path.push(*field);
        Some((local, path))
    }

    /// The field path with which a place starts: that of `p.rows` for `p.rows[i].x`.
    pub fn leading_fields(&self) -> Vec<usize> {
        std::iter::successors(Some(self), |place| place.base())
            .find_map(Self::as_field_path)
            .map(|(_, path)| path)
            .unwrap_or_default()
    }

    /// Whether the expression mentions anything that a mutable borrow of `place` would cover.
    pub fn overlaps(&self, place: &Self) -> bool {
        place.root().is_some_and(|root| self.mentions_part(root, &place.leading_fields()))
    }

    /// Whether the expression mentions that part of the local, or one that holds it or lies in it.
    pub fn mentions_part(&self, local: LocalId, path: &[usize]) -> bool {
        match self.as_field_path() {
            Some((other, other_path)) => other == local && paths_overlap(path, &other_path),
            None => self.args().iter().any(|arg| arg.mentions_part(local, path)),
        }
    }

    /// Whether this is a local under steps that cannot fail and that Rust can move a part out of.
    pub fn is_plain_part(&self) -> bool {
        match self.as_op() {
            Some((Op::Field(_) | Op::CaseField { .. } | Op::Unwrap, [base])) => {
                !self.is_checked && base.is_plain_part()
            }
            _ => self.as_local().is_some(),
        }
    }

    /// Whether this reads a local, or a part of one, for the last time, and so moves it.
    pub fn moves(&self) -> bool {
        self.base().map_or(matches!(self.kind, ExprKind::Local(_, true)), Self::moves)
            && !self.ty.is_copy()
            && !self.is(&Op::View)
    }

    /// A name for the value of a place: that of its variable, or of its last field.
    pub fn last_name<'a>(&self, locals: &'a [Local], types: &'a [DeclaredType]) -> &'a str {
        let record = self
            .base()
            .and_then(|base| base.ty.without_null().as_declared())
            .map(|declared| &types[declared.id.0].definition);
        match (&self.kind, record) {
            (ExprKind::Local(local, _), _) => &locals[local.0].name,
            (ExprKind::Op(Op::Unwrap | Op::RequireSet(_) | Op::View, args), _) => {
                args[0].last_name(locals, types)
            }
            (ExprKind::Op(Op::Field(field), _), Some(record)) => {
                &record.cases[0].fields[*field].name
            }
            (ExprKind::Op(Op::CaseField { case, field }, _), Some(record))
                if !record.cases[*case].is_tuple() =>
            {
                &record.cases[*case].fields[*field].name
            }
            _ => "value",
        }
    }

    /// The nullable value, if this node unwraps one that is known not to be `None`.
    pub fn narrowed_value(&self) -> Option<&Self> {
        self.operands_of(&Op::Unwrap).filter(|_| !self.is_checked).map(|args| &args[0])
    }

    /// The value that is tested, if this node having the given outcome shows that it is not `None`.
    pub fn rules_out_none(&self, outcome: bool) -> Option<&Self> {
        match self.as_op()? {
            (Op::Not, [test]) => test.rules_out_none(!outcome),
            (Op::IsNull, [value]) if !outcome => Some(value),
            _ => None,
        }
    }

    /// The operands of a chain of this operation, such as `And`, from left to right.
    pub fn chain_of(&self, op: &Op) -> Vec<&Self> {
        self.operands_of(op).map_or_else(
            || vec![self],
            |args| args.iter().flat_map(|arg| arg.chain_of(op)).collect(),
        )
    }
}
