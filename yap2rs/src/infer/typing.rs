//! Keeps the types that inference finds by their places in the source, for an editor.

use super::builder::Builder;
use super::{Inference, Roots};
use crate::hir::{Access, Type};
use crate::ir::{Expr, Notation};
use crate::source::Span;

/// What is known of one instance. A program's are listed in the order in which they were made.
#[derive(Default)]
pub struct Typing {
    /// The name of the function or the constant.
    pub item: Span,
    /// Whether it has no caller, so that its untyped parameters were taken to be `any`.
    pub is_made_up: bool,
    pub params: Vec<(Span, Type)>,
    pub result: Type,
    pub variables: Vec<(Access, Type)>,
    /// The type in which each field, key or case was looked for. That of the subject of a `match` is
    /// at its keyword too.
    pub owners: Vec<(Span, Type)>,
    /// The value of each field or key.
    pub members: Vec<(Span, Type)>,
    /// The mentions that set a variable. Their types are known only once the body has been built.
    set: Vec<Access>,
}

impl Builder<'_, '_> {
    pub(super) fn note_read(&mut self, access: Access, ty: &Type) {
        self.typing.iter_mut().for_each(|typing| typing.variables.push((access, ty.clone())));
    }

    pub(super) fn note_set(&mut self, access: Access) {
        self.typing.iter_mut().for_each(|typing| typing.set.push(access));
    }

    pub(super) fn note_owner(&mut self, member: Span, owner: &Type) {
        self.typing.iter_mut().for_each(|typing| typing.owners.push((member, owner.clone())));
    }

    /// Runs `read`, which builds `base.name` or `base[index]`.
    pub(super) fn noting_member(
        &mut self,
        base: Expr,
        index: Expr,
        read: fn(&mut Self, Expr, Expr) -> Expr,
    ) -> Expr {
        if self.typing.is_none() || index.notation != Notation::FieldName {
            return read(self, base, index);
        }
        let name = index.span;
        self.note_owner(name, &base.ty);
        let value = read(self, base, index);
        self.typing.iter_mut().for_each(|typing| typing.members.push((name, value.ty.clone())));
        value
    }
}

impl Inference<'_> {
    /// Takes what has been noted of the instances that the roots reach.
    pub(super) fn take_typings(&mut self, roots: &Roots) -> Vec<Typing> {
        let reached =
            self.reached(&[&roots.used[..], &roots.unused[..], &roots.tests[..]].concat());
        let typing = |id: usize| {
            let (source, mut typing) =
                (self.instances[id].source, self.instances[id].built.typing.take()?);
            let (instance, function, flow) =
                (&self.instances[id], self.function(source), self.flow(source));
            let held = |access: Access| {
                (
                    access,
                    instance.live_ranges[flow.versions[flow.accesses[access.id]].live_range]
                        .clone(),
                )
            };
            typing.variables.extend(typing.set.drain(..).map(held));
            Some(Typing {
                item: function.item.span,
                is_made_up: instance.is_made_up
                    && function.params.contains(&None)
                    && instance.key.iter().any(Type::is_dyn),
                params: function
                    .param_spans
                    .iter()
                    .copied()
                    .zip(instance.params.iter().cloned())
                    .collect(),
                result: match &instance.result {
                    Type::Never if !flow.returns_value => Type::Unit,
                    ty => ty.clone(),
                },
                ..typing
            })
        };
        reached.into_iter().filter_map(typing).collect()
    }
}
