//! What the library defines and imports. Generated code has it all in one module, so a name must
//! mean one thing in every file.

use crate::files::File;
use crate::{Result, macros};
use std::collections::{BTreeMap, BTreeSet};

#[derive(Default)]
pub struct Names<'a> {
    /// A macro's name ends in `!`. Of a name that both hosts define, this has the first.
    pub items: BTreeMap<String, Definition<'a>>,
    pub methods: Vec<Method<'a>>,
    /// The `use` line for each name from `std` or another crate. An import `as _` is named like `std.io.Write`.
    pub imports: BTreeMap<String, String>,
    /// What is in scope in each file, by its path.
    pub scopes: BTreeMap<&'a str, Scope>,
}

#[derive(Default)]
pub struct Scope {
    /// The library's items that the file defines or imports.
    pub items: BTreeSet<String>,
    /// The name in [`Names::imports`] of each path that the file imports from outside.
    pub imports: BTreeMap<String, String>,
}

pub struct Definition<'a> {
    pub file: &'a File,
    pub syntax: &'a syn::Item,
    pub is_public: bool,
}

/// A function or a constant of a trait or of an inherent `impl`.
pub struct Method<'a> {
    pub file: &'a File,
    /// The trait or the type.
    pub owner: String,
    pub name: String,
    /// How many arguments follow `self`, if it takes `self`.
    pub arity: Option<usize>,
    pub is_public: bool,
}

impl<'a> Names<'a> {
    pub fn collect(files: &'a [File]) -> Result<Self> {
        let mut names = Self::default();
        for file in files {
            let mut scope = Scope::default();
            for item in &file.items {
                if let syn::Item::Use(import) = item {
                    names.add_imports(file, &import.tree, "", &mut scope)?;
                } else if let Some((name, is_public)) = declared_name(item) {
                    scope.items.insert(name.clone());
                    names.define(name, Definition { file, syntax: item, is_public })?;
                }
                names.add_methods(file, item);
            }
            names.scopes.insert(&file.path, scope);
        }
        Ok(names)
    }

    pub fn is_trait(&self, name: &str) -> bool {
        self.items.get(name).is_some_and(|item| matches!(item.syntax, syn::Item::Trait(_)))
    }

    /// Whether `file` imports from the file that defines `name`, directly or through others.
    /// Only then can its code come by a value of that type.
    pub fn can_see(&self, file: &File, name: &str) -> bool {
        let mut seen = BTreeSet::new();
        let mut pending = vec![file.path.as_str()];
        while let Some(path) = pending.pop() {
            if seen.insert(path) {
                let items = self.scopes[path].items.iter().filter_map(|name| self.items.get(name));
                pending.extend(items.map(|item| item.file.path.as_str()));
            }
        }
        self.items.get(name).is_some_and(|item| seen.contains(item.file.path.as_str()))
    }

    fn define(&mut self, name: String, new: Definition<'a>) -> Result<()> {
        let Some(old) = self.items.get(&name) else {
            self.items.insert(name, new);
            return Ok(());
        };
        if old.file.host().zip(new.file.host()).is_some_and(|(old, new)| old != new) {
            return Ok(());
        }
        Err(new.file.error(new.syntax, &format!("`{name}` is also defined in {}", old.file.path)))
    }

    fn add_methods(&mut self, file: &'a File, item: &syn::Item) {
        let mut add = |owner: &str, name: &syn::Ident, arity, is_public| {
            let (owner, name) = (owner.to_owned(), name.to_string());
            self.methods.push(Method { file, owner, name, arity, is_public });
        };
        let arity = |sig: &syn::Signature| sig.receiver().map(|_| sig.inputs.len() - 1);
        match item {
            syn::Item::Trait(item) => {
                let (owner, is_public) = (item.ident.to_string(), is_public(&item.vis));
                for member in &item.items {
                    match member {
                        syn::TraitItem::Fn(f) => {
                            add(&owner, &f.sig.ident, arity(&f.sig), is_public)
                        }
                        syn::TraitItem::Const(c) => add(&owner, &c.ident, None, is_public),
                        _ => {}
                    }
                }
            }
            syn::Item::Impl(item) if item.trait_.is_none() => {
                let owner = type_name(&item.self_ty).unwrap_or_default();
                for member in &item.items {
                    match member {
                        syn::ImplItem::Fn(f) => {
                            add(&owner, &f.sig.ident, arity(&f.sig), is_public(&f.vis));
                        }
                        syn::ImplItem::Const(c) => add(&owner, &c.ident, None, is_public(&c.vis)),
                        _ => {}
                    }
                }
            }
            _ => {}
        }
    }

    fn add_imports(
        &mut self,
        file: &File,
        tree: &syn::UseTree,
        prefix: &str,
        scope: &mut Scope,
    ) -> Result<()> {
        let is_foreign =
            !["", "crate", "super", "self"].contains(&prefix.split("::").next().unwrap_or(""));
        let (last, alias) = match tree {
            syn::UseTree::Path(path) => {
                return self.add_imports(
                    file,
                    &path.tree,
                    &format!("{prefix}{}::", path.ident),
                    scope,
                );
            }
            syn::UseTree::Group(group) => {
                let mut trees = group.items.iter();
                return trees.try_for_each(|tree| self.add_imports(file, tree, prefix, scope));
            }
            syn::UseTree::Name(name) => (&name.ident, None),
            syn::UseTree::Rename(name) if is_foreign || name.rename == "_" => {
                (&name.ident, Some(name.rename.to_string()))
            }
            syn::UseTree::Rename(_) | syn::UseTree::Glob(_) => {
                return Err(file.error(tree, "import each item by its own name"));
            }
        };
        if !is_foreign {
            scope.items.insert(last.to_string());
            return Ok(());
        }
        let path = format!("{prefix}{last}");
        let path = path.trim_end_matches("::self");
        let (name, line) = match alias {
            Some(alias) if alias == "_" => (path.replace("::", "."), format!("use {path} as _;")),
            Some(alias) => (alias.clone(), format!("use {path} as {alias};")),
            None => (path.rsplit("::").next().unwrap_or(path).to_owned(), format!("use {path};")),
        };
        let known = self.imports.entry(name.clone()).or_insert_with(|| line.clone());
        if *known != line {
            return Err(file.error(tree, &format!("another file takes `{name}` with `{known}`")));
        }
        scope.imports.insert(path.to_owned(), name);
        Ok(())
    }
}

/// The name that an item defines, and whether code outside `rt` can use it.
pub fn declared_name(item: &syn::Item) -> Option<(String, bool)> {
    let (name, visibility) = match item {
        syn::Item::Const(item) => (&item.ident, &item.vis),
        syn::Item::Enum(item) => (&item.ident, &item.vis),
        syn::Item::Fn(item) => (&item.sig.ident, &item.vis),
        syn::Item::Static(item) => (&item.ident, &item.vis),
        syn::Item::Struct(item) => (&item.ident, &item.vis),
        syn::Item::Trait(item) => (&item.ident, &item.vis),
        syn::Item::Type(item) => (&item.ident, &item.vis),
        syn::Item::Macro(item) if item.mac.path.is_ident("thread_local") => {
            return match macros::statements(item.mac.tokens.clone()).ok()?.first()? {
                syn::Stmt::Item(item) => declared_name(item),
                _ => None,
            };
        }
        syn::Item::Macro(item) => return Some((format!("{}!", item.ident.as_ref()?), false)),
        _ => return None,
    };
    Some((name.to_string(), is_public(visibility)))
}

fn is_public(visibility: &syn::Visibility) -> bool {
    !matches!(visibility, syn::Visibility::Inherited)
}

/// The first name in a type, behind any references: `Array` in `&Array<T>`, `fmt` in `fmt::Result`.
pub fn type_name(ty: &syn::Type) -> Option<String> {
    match ty {
        syn::Type::Reference(reference) => type_name(&reference.elem),
        syn::Type::Path(ty) => Some(ty.path.segments.first()?.ident.to_string()),
        _ => None,
    }
}
