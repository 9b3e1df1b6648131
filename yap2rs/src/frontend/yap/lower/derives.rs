//! Checks on declared types that keep rustc from refusing them: that each can have a value, and
//! that it can derive the traits of `std` that the `derive` option asks for.

use super::Globals;
use crate::diagnostic::{Code, Diagnostic, excerpt};
use crate::hir::{Type, TypeDefinition};
use crate::types::{DeclaredKind, TypeId};

/// The derivable traits of `std` that a type does not always have, each with those that it needs.
const STD_TRAITS: [(&str, &[&str]); 6] = [
    ("Copy", &[]),
    ("Default", &[]),
    ("Eq", &[]),
    ("Hash", &[]),
    ("PartialOrd", &[]),
    ("Ord", &["Eq", "PartialOrd"]),
];

impl Globals<'_> {
    pub(super) fn check_types(&mut self) {
        let types = &self.definitions;
        for definition in types {
            self.diagnostics.extend(holds_itself(types, definition));
            self.diagnostics.extend(
                STD_TRAITS
                    .iter()
                    .find_map(|(name, needs)| cannot_derive(types, definition, name, needs)),
            );
        }
    }
}

/// Finds a field through which a record would hold itself, with no list, `?` or enum to end it.
fn holds_itself(types: &[TypeDefinition], definition: &TypeDefinition) -> Option<Diagnostic> {
    let mut is_seen = vec![false; types.len()];
    let field = definition.fields().find(|field| {
        let mut pending = vec![&field.ty];
        while let Some(ty) = pending.pop() {
            if let Type::Tuple(parts) = ty {
                pending.extend(parts.iter());
            } else if let Some(record) = ty.as_declared().filter(|declared| !declared.is_enum()) {
                if record.id == definition.declared.id {
                    return true;
                } else if !std::mem::replace(&mut is_seen[record.id.0], true) {
                    pending.extend(types[record.id.0].fields().map(|field| &field.ty));
                }
            }
        }
        false
    })?;
    let message = format!(
        "every `{}` would hold another, so none could be made",
        excerpt(&definition.declared.name)
    );
    Some(
        Diagnostic::new(Code::BadDeclaration, field.span, message)
            .help(format!("write `{}?` or `[{0}]`", field.ty)),
    )
}

fn derives(definition: &TypeDefinition, name: &str) -> bool {
    definition.derives.iter().any(|path| crate::hir::std_trait(path) == Some(name))
        || definition.declared.kind == DeclaredKind::FieldlessEnum && name != "Default"
}

fn cannot_derive(
    types: &[TypeDefinition],
    definition: &TypeDefinition,
    name: &str,
    needs: &[&str],
) -> Option<Diagnostic> {
    if !derives(definition, name) {
        return None;
    }
    let (span, reason) =
        if let Some(needed) = needs.iter().find(|needed| !derives(definition, needed)) {
            (definition.item.span, format!("that needs `{needed}` as well"))
        } else if name == "Default" && definition.declared.is_enum() {
            (definition.item.span, "an enum has no default case".to_owned())
        } else {
            let field = definition
                .fields()
                .find(|field| lacks(types, &field.ty, name, &mut vec![definition.declared.id]))?;
            (field.span, format!("`{}` does not have it", field.ty))
        };
    let message =
        format!("`{}` cannot derive `{name}`: {reason}", excerpt(&definition.declared.name));
    let diagnostic = Diagnostic::new(Code::BadOption, span, message)
        .related(definition.derives_span, "asked for here");
    Some(diagnostic.help("change the option, or declare the type in a file without it"))
}

/// Whether the Rust type lacks the trait. `seen` holds the declared types that have been looked into.
fn lacks(types: &[TypeDefinition], ty: &Type, name: &str, seen: &mut Vec<TypeId>) -> bool {
    match (ty, name) {
        // Only rustc can tell.
        (Type::Declared(declared), _) if declared.is_hosts => false,
        (Type::Declared(declared), _) if !derives(&types[declared.id.0], name) => true,
        // A type that recurs has a `Box`, which is not `Copy`.
        (Type::Declared(declared), "Copy") if seen[0] == declared.id => true,
        (Type::Declared(declared), "Copy") if !seen.contains(&declared.id) => {
            seen.push(declared.id);
            types[declared.id.0].fields().any(|field| lacks(types, &field.ty, name, seen))
        }
        (Type::List(_) | Type::Map(..) | Type::Nullable(_), "Default") => false,
        (Type::Str | Type::List(_) | Type::Map(..) | Type::Dyn(_), "Copy") => true,
        (Type::Float, "Eq" | "Hash" | "Ord") | (Type::Map(..), "Hash" | "PartialOrd" | "Ord") => {
            true
        }
        _ => ty.parts().any(|part| lacks(types, part, name, seen)),
    }
}
