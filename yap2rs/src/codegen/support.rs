//! Copies from the source of `runtime` the items that the generated code needs, and no others.
//! The rules that the source follows for this are in that module's documentation.

use std::collections::{BTreeSet, HashSet};
use std::sync::LazyLock;

const FILES: &[&str] = &[
    include_str!("../runtime/error.rs"),
    include_str!("../runtime/depth.rs"),
    include_str!("../runtime/integer.rs"),
    include_str!("../runtime/number.rs"),
    include_str!("../runtime/list.rs"),
    include_str!("../runtime/map.rs"),
    include_str!("../runtime/text.rs"),
    include_str!("../runtime/files.rs"),
    include_str!("../runtime/show.rs"),
    include_str!("../runtime/value.rs"),
    include_str!("../runtime/dynamic.rs"),
    include_str!("../runtime/shared.rs"),
    include_str!("../runtime/plain.rs"),
    include_str!("../runtime/object.rs"),
    #[cfg(feature = "yartbml")]
    include_str!("../runtime/strict.rs"),
    #[cfg(feature = "yeep")]
    include_str!("../runtime/loose.rs"),
    #[cfg(feature = "yeep")]
    include_str!("../runtime/library.rs"),
    #[cfg(feature = "yo")]
    include_str!("../runtime/narrow.rs"),
    #[cfg(feature = "yapl")]
    include_str!("../runtime/memory.rs"),
];

static PROGRAM: LazyLock<Vec<Item>> =
    LazyLock::new(|| items(include_str!("../runtime/program.rs")));
static GUEST: LazyLock<Vec<Item>> = LazyLock::new(|| items(include_str!("../runtime/guest.rs")));
static COMMON: LazyLock<Vec<Item>> =
    LazyLock::new(|| FILES.iter().copied().flat_map(items).collect());

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Name {
    Item(&'static str),
    Method(&'static str),
}

struct Item {
    /// Nothing for an `impl`.
    name: Option<&'static str>,
    /// The whole item, or what precedes the members of a `trait` or an `impl`.
    head: &'static str,
    /// Each member's name, if it is a method, and its text.
    members: Vec<(Option<&'static str>, &'static str)>,
}

#[derive(Default)]
pub struct Support {
    wanted: HashSet<Name>,
    has_maps: bool,
}

impl Support {
    pub fn want(&mut self, item: &'static str) {
        self.wanted.insert(Name::Item(item));
    }

    /// Returns the trait that must be in scope to call the method, the first time it is wanted.
    pub fn want_method(&mut self, method: &'static str) -> Option<&'static str> {
        let is_new = self.wanted.insert(Name::Method(method));
        is_new.then(|| {
            COMMON.iter().chain(&*PROGRAM).chain(&*GUEST).find(|item| item.declares(method))?.name
        })?
    }

    /// Notes that the code has maps, though it may name their type without the alias.
    pub fn note_maps(&mut self) {
        self.has_maps = true;
    }

    pub fn text(&self, is_guest: bool, source_name: &str) -> String {
        let host: &[Item] = if is_guest { &GUEST } else { &PROGRAM };
        let all: Vec<&Item> = host.iter().chain(&*COMMON).collect();
        let defined: HashSet<&str> =
            all.iter().filter(|item| !item.is_import()).filter_map(|item| item.name).collect();
        let mut wanted = self.wanted.clone();
        loop {
            // An `impl` for maps waits for the alias, which is dead code unless there is such an `impl`.
            if self.has_maps
                && ["Show", "Entries"].iter().any(|name| wanted.contains(&Name::Item(name)))
            {
                wanted.insert(Name::Item("Show"));
                wanted.insert(Name::Item("Map"));
            }
            let chosen: Vec<(&Item, Vec<&str>)> = all
                .iter()
                .filter_map(|item| Some((*item, item.choose(&wanted, &defined)?)))
                .collect();
            let before = wanted.len();
            for (item, members) in chosen.iter().filter(|(item, _)| !item.is_import()) {
                wanted.extend(item.name.map(Name::Item));
                wanted.extend(members.iter().chain([&item.head]).flat_map(|text| mentions(text)));
            }
            if wanted.len() == before {
                return join(&chosen, &all, source_name);
            }
        }
    }
}

impl Item {
    fn is_import(&self) -> bool {
        self.head.starts_with("use ")
    }

    fn declares(&self, method: &str) -> bool {
        self.name.is_some() && self.members.iter().any(|(name, _)| *name == Some(method))
    }

    /// The members to copy, if the item is needed.
    fn choose(&self, wanted: &HashSet<Name>, defined: &HashSet<&str>) -> Option<Vec<&'static str>> {
        let own = || {
            mentions(self.head)
                .into_iter()
                .filter(|name| matches!(name, Name::Item(item) if defined.contains(item)))
        };
        let is_wanted = |member: &(Option<&'static str>, &str)| {
            member.0.is_some_and(|name| wanted.contains(&Name::Method(name)))
        };
        let is_needed = match self.name {
            Some(name) => wanted.contains(&Name::Item(name)) || self.members.iter().any(is_wanted),
            None => own().all(|name| wanted.contains(&name) || name == Name::Item("Result")),
        };
        let implemented = self
            .head
            .split(" for ")
            .next()
            .filter(|_| self.head.contains(" for ") && self.name.is_none());
        let is_foreign = implemented.is_some_and(|head| !defined.contains(trait_name(head)));
        let members: Vec<&str> = self
            .members
            .iter()
            .filter(|member| is_foreign || is_wanted(member))
            .map(|(_, text)| *text)
            .collect();
        (is_needed && (self.members.is_empty() || !members.is_empty())).then_some(members)
    }
}

/// The trait in `impl<T: Bound> Trait<T>`.
fn trait_name(head: &str) -> &str {
    let mut depth = 0_i32;
    let is_outside = |c: char| {
        depth += i32::from(c == '<') - i32::from(c == '>');
        depth == 0 && c == ' '
    };
    let head = &head[head.find("impl").unwrap_or(0)..];
    head.split(is_outside).nth(1).and_then(|path| path.split('<').next()).unwrap_or_default()
}

fn join(chosen: &[(&Item, Vec<&str>)], all: &[&Item], source_name: &str) -> String {
    let imports: BTreeSet<&str> =
        chosen.iter().filter(|(item, _)| item.is_import()).map(|(item, _)| item.head).collect();
    let imports = (!imports.is_empty()).then(|| imports.into_iter().collect::<Vec<_>>().join("\n"));
    let text = |(item, members): &(&Item, Vec<&str>)| match item.name {
        Some("SOURCE") => {
            format!("const SOURCE: &str = {};", proc_macro2::Literal::string(source_name))
        }
        Some(name) if has_unread_fields(name, chosen, all) => {
            item.head.replacen("pub struct ", "#[allow(dead_code)]\npub struct ", 1)
        }
        _ if members.is_empty() => item.head.to_owned(),
        _ => format!("{}\n{}\n}}", item.head, members.join("\n\n")),
    };
    imports
        .into_iter()
        .chain(chosen.iter().filter(|(item, _)| !item.is_import()).map(text))
        .collect::<Vec<_>>()
        .join("\n\n")
}

/// Whether a struct has methods, and the program calls none of them. That happens when it only passes
/// the struct around, to code that can never run. rustc spares generic tuple structs its warning.
fn has_unread_fields(name: &str, chosen: &[(&Item, Vec<&str>)], all: &[&Item]) -> bool {
    let head = format!("impl {name} {{");
    let is_its_impl = |item: &Item| item.head == head;
    all.iter().any(|item| is_its_impl(item)) && !chosen.iter().any(|(item, _)| is_its_impl(item))
}

/// Splits text at the blank lines that are followed by exactly `indent`.
fn paragraphs(text: &'static str, indent: usize) -> Vec<&'static str> {
    let is_break = |&at: &usize| text[at + 2..].find(|c| c != ' ') == Some(indent);
    let breaks = text.match_indices("\n\n").map(|(at, _)| at).filter(is_break).chain([text.len()]);
    breaks
        .scan(0, |start, end| Some(text[std::mem::replace(start, end + 2)..end].trim_end()))
        .collect()
}

fn items(file: &'static str) -> Vec<Item> {
    let mut items = Vec::new();
    for text in paragraphs(file, 0).into_iter().filter(|text| !text.starts_with("//!")) {
        if text.starts_with("use ") {
            let import = |line: &'static str| Item {
                name: line.trim_end_matches(';').rsplit("::").next(),
                head: line,
                members: Vec::new(),
            };
            items.extend(text.lines().filter(|line| line.starts_with("use std")).map(import));
            continue;
        }
        let line =
            text.lines().find(|line| !line.starts_with(['/', '#', ' ', ')'])).unwrap_or_default();
        let name = if line.starts_with("impl") { None } else { declared_name(line) };
        let body =
            text.find("{\n").filter(|_| line.starts_with("impl") || line.starts_with("pub trait"));
        let members =
            body.map_or(Vec::new(), |open| paragraphs(text[open + 2..].trim_end_matches('}'), 4));
        let member = |text: &'static str| {
            (
                text.lines()
                    .map(str::trim)
                    .find(|line| line.contains("fn "))
                    .and_then(declared_name),
                text,
            )
        };
        items.push(Item {
            name,
            head: body.map_or(text, |open| &text[..=open]),
            members: members.into_iter().map(member).collect(),
        });
    }
    items
}

fn declared_name(line: &'static str) -> Option<&'static str> {
    let mut words =
        line.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty());
    words
        .find(|word| ["fn", "struct", "enum", "trait", "type", "const", "static"].contains(word))?;
    words.next()
}

/// The items and methods that a piece of code may refer to.
fn mentions(code: &'static str) -> Vec<Name> {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let is_enum = code.contains("pub enum ");
    let (mut names, mut at) = (Vec::new(), 0);
    while let Some(first) = code[at..].chars().next() {
        let (before, rest) = code.split_at(at);
        at += match rest.as_bytes() {
            [b'/', b'/', ..] => rest.find('\n').unwrap_or(rest.len()),
            [b'\'', b'"', ..] => 2,
            [b'"', ..] => rest
                .char_indices()
                .skip(1)
                .find(|&(at, c)| c == '"' && !rest[..at].ends_with('\\'))
                .map_or(rest.len(), |(at, _)| at + 1),
            _ if is_word(first) => {
                let (word, after) = rest.split_at(rest.find(|c| !is_word(c)).unwrap_or(rest.len()));
                let is_call = after.starts_with('(') || after.starts_with("::");
                if before.ends_with("::") || before.ends_with('.') && !before.ends_with("..") {
                    names.push(Name::Method(word));
                } else if !(before.ends_with("fn ") || is_enum && is_call)
                    && (is_call || first.is_uppercase())
                {
                    names.push(Name::Item(word));
                }
                word.len()
            }
            _ => first.len_utf8(),
        };
    }
    names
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
