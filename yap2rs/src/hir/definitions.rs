//! The records and enums that a program declares.

use super::{Item, Type};
use crate::diagnostic::{Code, Diagnostic, closest, excerpt};
use crate::source::Span;
use crate::types::{Declared, TypeId};
use std::collections::BTreeSet;
use std::sync::Arc;

#[derive(Debug, Clone)]
pub struct TypeDefinition {
    pub item: Item,
    pub declared: Arc<Declared>,
    /// A record has one case, which has the record's name.
    pub cases: Vec<Case>,
    /// The paths that the file's `derive` option lists, and where it does.
    pub derives: Vec<String>,
    pub derives_span: Span,
}

#[derive(Debug, Clone)]
pub struct Case {
    pub name: String,
    pub fields: Vec<Field>,
    pub comments: Vec<String>,
}

#[derive(Debug, Clone)]
pub struct Field {
    /// For a field without a name, as in `Gold(u8)`, its position.
    pub name: String,
    pub span: Span,
    pub ty: Type,
    /// The field's host type, if its record or enum is the host's, and otherwise the same as `ty`.
    pub rust_ty: Type,
    pub comments: Vec<String>,
}

impl TypeDefinition {
    pub fn fields(&self) -> impl Iterator<Item = &Field> {
        self.cases.iter().flat_map(|case| &case.fields)
    }

    pub fn case_named(&self, name: &str) -> Option<usize> {
        self.cases.iter().position(|case| case.name == name)
    }

    pub fn unknown_case(&self, name: &str, span: Span) -> Diagnostic {
        let names = self.cases.iter().map(|case| case.name.as_str());
        unknown_member(&self.declared.name, "case", name, span, names.collect())
    }
}

impl Case {
    /// Whether it has fields without names.
    pub fn is_tuple(&self) -> bool {
        self.fields.first().is_some_and(|field| field.name == "0")
    }
    /// The names of the fields as the reader of CSV takes them, with a `?` after each optional one.
    pub fn csv_fields(&self) -> Vec<String> {
        let mark = |field: &Field| if matches!(field.ty, Type::Nullable(_)) { "?" } else { "" };
        self.fields.iter().map(|field| format!("{}{}", field.name, mark(field))).collect()
    }

    pub fn field_named(&self, name: &str) -> Option<usize> {
        self.fields.iter().position(|field| field.name == name)
    }

    pub fn unknown_field(&self, name: &str, span: Span) -> Diagnostic {
        let names = self.fields.iter().map(|field| field.name.as_str());
        unknown_member(&self.name, "field", name, span, names.collect())
    }
}

/// A type, its parts, and the types of all the fields that it leads to.
pub fn reached<'a>(
    ty: &'a Type,
    definition: impl Fn(TypeId) -> &'a TypeDefinition,
) -> Vec<&'a Type> {
    let (mut types, mut seen, mut next) = (vec![ty], BTreeSet::new(), 0);
    while let Some(&ty) = types.get(next) {
        types.extend(ty.parts());
        if let Some(declared) = ty.as_declared().filter(|declared| seen.insert(declared.id)) {
            types.extend(definition(declared.id).fields().map(|field| &field.ty));
        }
        next += 1;
    }
    types
}

fn unknown_member(owner: &str, what: &str, name: &str, span: Span, names: Vec<&str>) -> Diagnostic {
    let message = format!("`{}` has no {what} `{}`", excerpt(owner), excerpt(name));
    let diagnostic = Diagnostic::new(Code::UnknownMember, span, message);
    match closest(name, names.iter().copied()) {
        Some(meant) => diagnostic.did_you_mean(meant),
        None if names.is_empty() => diagnostic.help(format!("it has no {what}s")),
        None => diagnostic.help(format!("its {what}s are {}", listed(&names))),
    }
}

/// Such as "`a`, `b` and `c`". A long list is cut short.
pub fn listed(names: &[&str]) -> String {
    const MOST: usize = 8;
    let mut words: Vec<String> =
        names.iter().take(MOST).map(|name| format!("`{}`", excerpt(name))).collect();
    words.extend((names.len() > MOST).then(|| format!("{} more", names.len() - MOST)));
    match words.split_last() {
        Some((last, others @ [_, ..])) => format!("{} and {last}", others.join(", ")),
        _ => words.concat(),
    }
}

/// The name of the trait, if the path in a `derive` option names one that `std` can derive.
pub fn std_trait(path: &str) -> Option<&'static str> {
    const TRAITS: [&str; 9] =
        ["Debug", "Default", "Clone", "Copy", "PartialEq", "Eq", "PartialOrd", "Ord", "Hash"];
    let path = path.trim_start_matches("::");
    let is_std = path.starts_with("std::") || path.starts_with("core::");
    let name = path.rsplit("::").next().filter(|_| is_std).unwrap_or(path);
    TRAITS.into_iter().find(|known| *known == name)
}
