//! Describes each item for the index. The types here mirror those of `runtime::index`, which says
//! what they mean.

use crate::files::File;
use crate::names::{Names, declared_name, type_name};
use crate::references::References;
use crate::{Result, features, macros};
use std::collections::BTreeSet;
use std::ops::Range;
use syn::spanned::Spanned;
use syn::visit::Visit;

/// Items that generated code shows after an item of another file, where they read best.
const PLACED_AFTER: &[(&str, &str)] = &[("bad_slice", "slice")];

pub struct Entry<'a> {
    pub file: &'a File,
    pub lines: Range<usize>,
    pub kind: Kind,
    pub uses: BTreeSet<String>,
    pub members: Vec<Member>,
}

#[derive(PartialEq)]
pub enum Kind {
    Named(String),
    InherentImpl,
    TraitImpl(BTreeSet<String>),
}

pub struct Member {
    pub lines: Range<usize>,
    pub symbol: String,
    pub uses: BTreeSet<String>,
}

/// The entries of all items, in the order of generated code.
pub fn describe<'a>(files: &'a [File], names: &'a Names<'a>) -> Result<Vec<Entry<'a>>> {
    let mut entries = Vec::new();
    for file in files {
        for item in file.items.iter().filter(|item| !matches!(item, syn::Item::Use(_))) {
            entries.push(Describer { names, file }.item(item)?);
        }
    }
    for (moved, anchor) in PLACED_AFTER {
        let find = |name: &str| entries.iter().position(|e| e.kind == Kind::Named(name.to_owned()));
        if let (Some(from), Some(to)) = (find(moved), find(anchor)) {
            let entry = entries.remove(from);
            entries.insert(if from < to { to } else { to + 1 }, entry);
        }
    }
    Ok(entries)
}

struct Describer<'a> {
    names: &'a Names<'a>,
    file: &'a File,
}

impl<'a> Describer<'a> {
    fn item(&self, item: &syn::Item) -> Result<Entry<'a>> {
        let name = declared_name(item).map(|(name, _)| name);
        let mut entry = Entry {
            file: self.file,
            lines: self.lines(item)?,
            kind: name.clone().map_or(Kind::InherentImpl, Kind::Named),
            uses: BTreeSet::new(),
            members: Vec::new(),
        };
        match (item, name.as_deref()) {
            (syn::Item::Impl(block), _) => {
                if block.trait_.is_some() {
                    let mut conditions = self.conditions(block);
                    conditions.extend(features::named(&block.attrs, "only_with"));
                    entry.kind = Kind::TraitImpl(conditions);
                }
                self.add_impl(block, &mut entry)?;
            }
            (syn::Item::Trait(definition), _) => self.add_trait(definition, &mut entry)?,
            (syn::Item::Macro(definition), _) if definition.ident.is_some() => {
                for statement in self.expansion(definition)? {
                    match &statement {
                        syn::Stmt::Item(syn::Item::Impl(block)) => {
                            self.add_impl(block, &mut entry)?
                        }
                        _ => entry.uses.extend(self.uses(None, |r| r.visit_stmt(&statement))),
                    }
                }
            }
            (syn::Item::Macro(call), None) => {
                entry.uses = self.uses(None, |r| r.visit_macro(&call.mac));
                let mut conditions = self.macro_conditions(call)?;
                conditions
                    .extend(entry.uses.iter().filter(|name| self.is_condition(name)).cloned());
                conditions.extend(features::named(&call.attrs, "only_with"));
                entry.kind = Kind::TraitImpl(conditions);
            }
            (_, Some(name)) => entry.uses = self.uses(Some(name), |r| r.visit_item(item)),
            (_, None) => return Err(self.file.error(item, "this kind of item cannot be indexed")),
        }
        Ok(entry)
    }

    fn add_trait(&self, definition: &syn::ItemTrait, entry: &mut Entry) -> Result<()> {
        let owner = definition.ident.to_string();
        entry.uses = self.uses(None, |references| {
            references.visit_generics(&definition.generics);
            definition
                .supertraits
                .iter()
                .for_each(|bound| references.visit_type_param_bound(bound));
        });
        for member in &definition.items {
            let name = match member {
                syn::TraitItem::Fn(function) => Some(&function.sig.ident),
                syn::TraitItem::Const(constant) => Some(&constant.ident),
                _ => None,
            };
            let uses = self.uses(Some(&owner), |references| references.visit_trait_item(member));
            self.add_member(member, Some(&owner).zip(name), uses, entry)?;
        }
        Ok(())
    }

    fn add_impl(&self, block: &syn::ItemImpl, entry: &mut Entry) -> Result<()> {
        let self_type = type_name(&block.self_ty);
        // A trait of `std` has no owner here, because its `impl` needs every member.
        let owner = match &block.trait_ {
            Some((path, _)) => (path.segments.first().map(|segment| segment.ident.to_string()))
                .filter(|name| self.names.is_trait(name)),
            None => self_type.clone(),
        };
        entry.uses.extend(self.header_uses(block));
        for member in &block.items {
            let name = match member {
                syn::ImplItem::Fn(function) => Some(&function.sig.ident),
                syn::ImplItem::Const(constant) => Some(&constant.ident),
                _ => None,
            };
            let mut uses = self.uses(self_type.as_deref(), |r| r.visit_impl_item(member));
            if let syn::ImplItem::Fn(function) = member {
                uses.extend(features::named(&function.attrs, "brings"));
            }
            self.add_member(member, owner.as_ref().zip(name), uses, entry)?;
        }
        Ok(())
    }

    /// A member with no owner and name is never left out, so its references are the item's.
    fn add_member(
        &self,
        member: &impl Spanned,
        owner_and_name: Option<(&String, &syn::Ident)>,
        uses: BTreeSet<String>,
        entry: &mut Entry,
    ) -> Result<()> {
        match owner_and_name {
            Some((owner, name)) => entry.members.push(Member {
                lines: self.lines(member)?,
                symbol: format!("{owner}::{name}"),
                uses,
            }),
            None => entry.uses.extend(uses),
        }
        Ok(())
    }

    fn header_uses(&self, block: &syn::ItemImpl) -> BTreeSet<String> {
        self.uses(None, |references| {
            references.visit_generics(&block.generics);
            block.trait_.iter().for_each(|(path, _)| references.visit_path(path));
            references.visit_type(&block.self_ty);
        })
    }

    /// The items without which an `impl` of a trait is of no use: those that its header names.
    fn conditions(&self, block: &syn::ItemImpl) -> BTreeSet<String> {
        self.header_uses(block).into_iter().filter(|name| self.is_condition(name)).collect()
    }

    /// `Result` is no condition, because generated code has results without naming the alias.
    fn is_condition(&self, name: &str) -> bool {
        self.names.items.contains_key(name) && name != "Result" && !name.ends_with('!')
    }

    /// The conditions of the `impl`s that a call of a macro expands to.
    fn macro_conditions(&self, call: &syn::ItemMacro) -> Result<BTreeSet<String>> {
        let name = call.mac.path.get_ident().map(|name| format!("{name}!")).unwrap_or_default();
        let mut alternatives = BTreeSet::new();
        if let Some(syn::Item::Macro(definition)) = self.names.items.get(&name).map(|d| d.syntax) {
            for statement in self.expansion(definition)? {
                if let syn::Stmt::Item(syn::Item::Impl(block)) = statement {
                    alternatives.insert(block.trait_.as_ref().map(|_| self.conditions(&block)));
                }
            }
        }
        let message = "a macro that is called here must implement one trait; use a macro for each";
        (alternatives.pop_first().flatten().filter(|_| alternatives.is_empty()))
            .ok_or_else(|| self.file.error(call, message))
    }

    fn expansion(&self, definition: &syn::ItemMacro) -> Result<Vec<syn::Stmt>> {
        macros::sample_expansion(&definition.mac).map_err(|error| {
            let message = format!("this is not Rust with a name for each metavariable: {error}");
            self.file.error(definition, &message)
        })
    }

    fn uses(
        &self,
        self_type: Option<&str>,
        visit: impl FnOnce(&mut References),
    ) -> BTreeSet<String> {
        let mut references = References::new(self.names, self.file, self_type);
        visit(&mut references);
        references.found
    }

    /// The lines of a piece of code and of the comments just above it, counted from 0.
    fn lines(&self, code: &impl Spanned) -> Result<Range<usize>> {
        let (start, end) = (code.span().start(), code.span().end());
        let lines: Vec<&str> = self.file.text.lines().collect();
        let before: String = lines[start.line - 1].chars().take(start.column).collect();
        let after: String = lines[end.line - 1].chars().skip(end.column).collect();
        if !before.trim().is_empty() || !(after.trim().is_empty() || after.trim().starts_with("//"))
        {
            return Err(self.file.error(code, "this must not share a line with other code"));
        }
        let is_comment = |line: &&&str| line.trim().starts_with("//") && !line.starts_with("//!");
        let comments = lines[..start.line - 1].iter().rev().take_while(is_comment).count();
        Ok(start.line - 1 - comments..end.line)
    }
}
