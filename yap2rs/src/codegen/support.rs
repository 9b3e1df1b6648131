//! Copies from the source of `runtime` the items that the generated code needs, and no others.
//! `runtime::index` says where each item is and what it refers to.

#[cfg(test)]
mod tests;

use crate::crates::{Crate, Crates};
use crate::runtime::index::{self, Host, Item, Member, SECTIONS, Section, Symbol, item};
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

#[derive(Default)]
pub struct Support {
    wanted: FxHashSet<Symbol>,
    has_maps: bool,
    /// Whether a program's maps are B-trees, as those of embedded code always are.
    pub has_sorted_maps: bool,
}

impl Support {
    pub fn want(&mut self, item: Symbol) {
        self.wanted.insert(item);
    }

    pub fn is_wanted(&self, item: Symbol) -> bool {
        self.wanted.contains(&item)
    }

    /// Wants a type or a trait, and all of its methods.
    pub fn want_with_methods(&mut self, owner: Symbol) {
        let methods = all_items().flat_map(|item| item.members).map(Member::symbol);
        self.wanted.extend(methods.filter(|method| method.owner() == Some(owner)).chain([owner]));
    }

    /// Returns the trait that must be in scope to call the method, the first time it is wanted.
    pub fn want_method(&mut self, method: Symbol) -> Option<Symbol> {
        let is_new = self.wanted.insert(method);
        // Of the items that have a name, only traits have members.
        let is_trait = |owner: &Symbol| {
            all_items().any(|item| !item.members.is_empty() && item.symbol() == Some(*owner))
        };
        method.owner().filter(|owner| is_new && is_trait(owner))
    }

    /// Notes that the code has maps, though it may name their type without the alias.
    pub fn note_maps(&mut self) {
        self.has_maps = true;
    }

    /// Whether the item is wanted, or is needed by one that is.
    pub fn needs(&self, item: Symbol, is_embedded: bool) -> bool {
        self.with_dependencies(host(is_embedded)).contains(&item)
    }

    /// The crates that the `rt` module imports from.
    pub fn crates(&self, is_embedded: bool) -> Crates {
        let needed = self.with_dependencies(host(is_embedded));
        let lines = index::imports().filter(|(name, _)| needed.contains(name));
        lines.filter_map(|(_, line)| Crate::of_path(line.strip_prefix("use ")?)).collect()
    }

    /// The body of the `rt` module.
    pub fn text(&self, is_embedded: bool, source_name: &str) -> String {
        let host = host(is_embedded);
        let needed = self.with_dependencies(host);
        let imports: BTreeSet<&str> = index::imports()
            .filter_map(|(name, line)| needed.contains(&name).then_some(line))
            .collect();
        let mut paragraphs = Vec::new();
        if !imports.is_empty() {
            paragraphs.push(Vec::from_iter(imports).join("\n"));
        }
        for section in SECTIONS {
            let mut lines = None;
            for item in self.items_for(host, section).filter(|item| is_needed(item, &needed)) {
                paragraphs.push(if item.symbol() == Some(item::SOURCE) {
                    format!("const SOURCE: &str = {};", proc_macro2::Literal::string(source_name))
                } else {
                    let lines = lines
                        .get_or_insert_with(|| section.lines(|symbol| needed.contains(&symbol)));
                    allow_unread_fields(copy(item, lines, &needed), item, &needed)
                });
            }
        }
        paragraphs.retain(|paragraph| !paragraph.is_empty());
        paragraphs.join("\n\n")
    }

    /// The items of a section that suit the host.
    fn items_for(
        &self,
        host: Host,
        section: &'static Section,
    ) -> impl Iterator<Item = &'static Item> {
        section.items.iter().filter(move |item| {
            let Some(only) = section.host else { return true };
            only == if self.has_sorted_maps && item.symbol() == Some(item::Map) {
                Host::Embedded
            } else {
                host
            }
        })
    }

    /// The wanted symbols and all that they refer to, directly or not.
    fn with_dependencies(&self, host: Host) -> FxHashSet<Symbol> {
        let mut needed = self.wanted.clone();
        loop {
            let mut found: Vec<Symbol> =
                needed.iter().filter_map(|symbol| symbol.owner()).collect();
            // An `impl` for maps is copied only if the alias `Map` is needed. Embedded code has
            // maps without naming the alias, so it is added here, but only if such an `impl` will
            // use it.
            if self.has_maps && (needed.contains(&item::Show) || needed.contains(&item::Entries)) {
                found.extend([item::Show, item::Map]);
            }
            let items = SECTIONS.iter().flat_map(|section| self.items_for(host, section));
            for item in items.filter(|item| is_needed(item, &needed)) {
                let members =
                    item.members.iter().filter(|member| needed.contains(&member.symbol()));
                found.extend(item.uses().chain(members.flat_map(Member::uses)));
            }
            let before = needed.len();
            needed.extend(found);
            if needed.len() == before {
                return needed;
            }
        }
    }
}

fn host(is_embedded: bool) -> Host {
    if is_embedded { Host::Embedded } else { Host::Program }
}

fn all_items() -> impl Iterator<Item = &'static Item> {
    SECTIONS.iter().flat_map(|section| section.items)
}

fn is_needed(item: &Item, needed: &FxHashSet<Symbol>) -> bool {
    item.is_needed(|symbol| needed.contains(&symbol))
}

/// The text of an item, without the members that are not needed or the blank lines around them.
fn copy(item: &Item, file: &[Option<&str>], needed: &FxHashSet<Symbol>) -> String {
    let mut kept: Vec<&str> = Vec::new();
    let mut next = item.lines.start;
    for member in item.members.iter().filter(|member| !needed.contains(&member.symbol())) {
        kept.extend(file[next..member.lines.start].iter().flatten());
        next = member.lines.end;
        if file[next] == Some("") {
            next += 1;
        } else {
            kept.pop_if(|line| line.is_empty());
        }
    }
    kept.extend(file[next..item.lines.end].iter().flatten());
    kept.join("\n")
}

/// Adds `#[allow(dead_code)]` to a struct if the output has none of its methods, so that its fields
/// are never read. That happens when the program only passes the struct to code that can never run.
/// rustc does not give this warning for generic tuple structs.
fn allow_unread_fields(text: String, item: &Item, needed: &FxHashSet<Symbol>) -> String {
    let Some(symbol) = item.symbol() else { return text };
    let head = format!("pub struct {}", symbol.name());
    let is_its_method = |method: Symbol| method.owner() == Some(symbol);
    let is_unread = text.split_once(&head).is_some_and(|(_, rest)| !rest.starts_with('<'))
        && all_items().flat_map(|item| item.members).map(Member::symbol).any(is_its_method)
        && !needed.iter().copied().any(is_its_method);
    if is_unread { text.replacen(&head, &format!("#[allow(dead_code)]\n{head}"), 1) } else { text }
}

/// The user's text, made safe to stand in a comment: on one line, and with nothing invisible.
pub fn plain_comment(text: &str) -> String {
    let is_hidden = |c: char| {
        c != '\t' && c.is_control()
            || matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}')
    };
    text.trim_end()
        .chars()
        .map(|c| if is_hidden(c) { c.escape_unicode().to_string() } else { c.to_string() })
        .collect()
}
