//! Decides where declared types need a `Box`, and which are `Copy`.
//!
//! A Rust type cannot hold itself, except behind a pointer. Lists and maps have their own, so only
//! a cycle through `?`, tuples and plain fields needs one:
//!
//! ```text
//! record Node { next: Node? }          next: Option<Box<Node>>
//! enum Expr { Neg(operand: Expr) }     operand: Box<Expr>
//! record Tree { children: [Tree] }     children: Vec<Tree>
//! ```
//!
//! Cycles are cut at their `?` if they have one, and otherwise at the field of an enum. A cycle with
//! neither could have no value, and the front end has refused it.

use crate::graph::cycles;
use crate::hir::{Type, TypeDefinition};
use crate::ir::DeclaredType;

/// How far into the type of a field to look for declared types.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Reach {
    Tuples,
    Options,
    Collections,
}

pub fn of(definitions: &[TypeDefinition]) -> Vec<DeclaredType> {
    let groups = |reach: Reach| {
        let edges = |definition: &TypeDefinition| {
            definition.fields().flat_map(|field| held(&field.ty, reach)).collect()
        };
        cycles(&definitions.iter().map(edges).collect::<Vec<_>>())
    };
    let (direct, inline, all) =
        (groups(Reach::Tuples), groups(Reach::Options), groups(Reach::Collections));
    let layout = |(id, definition): (usize, &TypeDefinition)| {
        let recurs = |ty: &Type| {
            direct[id].is_some()
                && held(ty, Reach::Tuples).iter().any(|&other| direct[other] == direct[id])
        };
        let cases = definition.cases.iter().enumerate().filter(|_| definition.declared.is_enum());
        let boxed_fields = cases.flat_map(|(index, case)| {
            (0..case.fields.len())
                .filter(|&field| recurs(&case.fields[field].ty))
                .map(move |field| (index, field))
        });
        DeclaredType {
            definition: definition.clone(),
            is_plain_data: all[id].is_none() && !definition.declared.is_hosts,
            // How deep the host's own values may be is the host's affair.
            is_unbounded: all[id].is_some() && !definition.declared.is_hosts,
            is_boxed_in_option: false,
            host_types: definition
                .declared
                .is_hosts
                .then_some(definition.declared.id)
                .into_iter()
                .collect(),
            boxed_fields: boxed_fields.collect(),
        }
    };
    let mut types: Vec<DeclaredType> = definitions.iter().enumerate().map(layout).collect();
    for (id, definition) in definitions.iter().enumerate().filter(|(id, _)| inline[*id].is_some()) {
        for other in definition.fields().flat_map(|field| in_options(&field.ty)) {
            types[other].is_boxed_in_option |= inline[other] == inline[id];
        }
    }
    // A type stays plain data, and bounded, until one of its fields turns out not to be.
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for (id, definition) in definitions.iter().enumerate() {
            let owns_memory = |ty: &Type| match ty {
                Type::Declared(declared) => !types[declared.id.0].is_plain_data,
                _ => matches!(ty, Type::Str | Type::List(_) | Type::Map(..) | Type::Dyn(_)),
            };
            if types[id].is_plain_data
                && definition.fields().any(|field| field.ty.any(&owns_memory))
            {
                (types[id].is_plain_data, has_changed) = (false, true);
            }
            let generated = definition.fields().filter(|_| !definition.declared.is_hosts);
            for other in generated.flat_map(|field| held(&field.ty, Reach::Collections)) {
                for host_type in types[other].host_types.clone() {
                    has_changed |= types[id].host_types.insert(host_type);
                }
            }
            let mut inside =
                definition.fields().flat_map(|field| held(&field.ty, Reach::Collections));
            if !types[id].is_unbounded && inside.any(|other| types[other].is_unbounded) {
                (types[id].is_unbounded, has_changed) = (true, true);
            }
        }
    }
    types
}

/// The declared types in `ty`, within the given reach.
fn held(ty: &Type, reach: Reach) -> Vec<usize> {
    let needed = match ty {
        Type::Declared(declared) => return vec![declared.id.0],
        Type::Tuple(_) => Reach::Tuples,
        Type::Nullable(_) => Reach::Options,
        _ => Reach::Collections,
    };
    ty.parts().filter(|_| needed <= reach).flat_map(|part| held(part, reach)).collect()
}

/// The declared types that a field of this type holds inline, under a `?`.
fn in_options(ty: &Type) -> Vec<usize> {
    match ty {
        Type::Nullable(inner) => held(inner, Reach::Options),
        Type::Tuple(parts) => parts.iter().flat_map(in_options).collect(),
        _ => Vec::new(),
    }
}
