//! The one owner of Rust names: it makes each of the user's names legal, conventional and distinct.

use super::facts::Facts;
use super::ident;
use crate::frontend::Target;
use crate::ir::{self, Function, LocalId, Program, Role, Stmt, Type};
use heck::{ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase};
use proc_macro2::Ident;
use rustc_hash::{FxHashMap, FxHashSet};

/// Strict and reserved keywords of every edition. The first four have no raw form.
const KEYWORDS: [&str; 52] = [
    "self", "Self", "super", "crate", "abstract", "as", "async", "await", "become", "box", "break",
    "const", "continue", "do", "dyn", "else", "enum", "extern", "false", "final", "fn", "for",
    "gen", "if", "impl", "in", "let", "loop", "macro", "match", "mod", "move", "mut", "override",
    "priv", "pub", "ref", "return", "static", "struct", "trait", "true", "try", "type", "typeof",
    "unsafe", "unsized", "use", "virtual", "where", "while", "yield",
];

/// The names of types, traits and variants that generated code mentions.
const TYPES: [&str; 37] = [
    "Array",
    "Cell",
    "Memory",
    "Null",
    "Object",
    "Rc",
    "Slot",
    "At",
    "BTreeMap",
    "Box",
    "Clone",
    "Copy",
    "Debug",
    "Default",
    "Depth",
    "Entries",
    "Err",
    "Error",
    "From",
    "FromIterator",
    "Items",
    "LazyLock",
    "Map",
    "None",
    "Number",
    "Ok",
    "Option",
    "OrExit",
    "Out",
    "PartialEq",
    "Result",
    "Some",
    "State",
    "String",
    "ToString",
    "Value",
    "Vec",
];

#[derive(Clone, Copy)]
pub enum Case {
    Snake,
    Shouting,
    Camel,
}

/// The Rust variable that a `use` line names.
pub fn host_variable(name: &str, span: proc_macro2::Span) -> Ident {
    if KEYWORDS[4..].contains(&name) { Ident::new_raw(name, span) } else { Ident::new(name, span) }
}

/// One name space.
#[derive(Default)]
pub struct Names {
    taken: FxHashSet<String>,
    /// The last number given to a second claim on each name.
    numbers: FxHashMap<String, usize>,
}

impl Names {
    pub fn claim(&mut self, wanted: &str, case: Case) -> String {
        let base = styled(wanted, case);
        let mut name = base.clone();
        while self.taken.contains(&name) {
            let number = self.numbers.entry(base.clone()).or_insert(1);
            *number += 1;
            name = format!(
                "{}{}{number}",
                base.trim_end_matches('_'),
                if let Case::Camel = case { "" } else { "_" }
            );
        }
        self.taken.insert(name.clone());
        name
    }

    /// Claims several names, those that need no change first.
    pub fn claim_all(&mut self, wanted: &[&str], case: Case) -> Vec<String> {
        let exact: Vec<_> = wanted
            .iter()
            .map(|name| (styled(name, case) == *name).then(|| self.claim(name, case)))
            .collect();
        exact
            .into_iter()
            .zip(wanted)
            .map(|(exact, name)| exact.unwrap_or_else(|| self.claim(name, case)))
            .collect()
    }
}

fn styled(name: &str, case: Case) -> String {
    // A front end marks the names that it makes up with a `'`, to keep them apart from the user's.
    let is_plain = name.bytes().all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit());
    let core = match case {
        Case::Snake if is_plain => name.to_owned(),
        Case::Snake => name.to_snake_case(),
        Case::Shouting => name.to_shouty_snake_case(),
        Case::Camel => name.to_upper_camel_case(),
    };
    if !core.starts_with(|c: char| c.is_ascii_alphabetic()) {
        return styled(
            &format!("{}unnamed_{core}", if name.starts_with('_') { "_" } else { "" }),
            case,
        );
    }
    match case {
        Case::Snake | Case::Shouting if name.starts_with('_') => format!("_{core}"),
        _ if KEYWORDS.contains(&core.as_str()) => core + "_",
        _ => core,
    }
}

pub struct GlobalNames {
    /// The name that code inside the output uses.
    pub functions: Vec<String>,
    /// The name of an entry's wrapper.
    pub wrappers: FxHashMap<usize, String>,
    pub records: Vec<Ident>,
    pub fields: Vec<Vec<Ident>>,
    pub values: Names,
    pub types: Names,
}

impl GlobalNames {
    pub fn of(program: &Program, facts: &Facts, target: Target) -> Self {
        let mut values = Names::default();
        // The parameters of the closure around a function that is used as a value.
        if program.rules.is_shared(&Type::ANY) {
            values.taken.extend(["args", "captured", "depth"].map(str::to_owned));
        }
        let mut members: FxHashMap<&str, Names> = FxHashMap::default();
        let mut functions = vec![String::new(); program.functions.len()];
        let mut wrappers = FxHashMap::default();
        let top_level = program.top_level().0;
        if facts.functions[top_level].is_used {
            functions[top_level] =
                values.claim(if target == Target::Program { "main" } else { "run" }, Case::Snake);
        }
        let used = || (0..top_level).filter(|&id| facts.functions[id].is_used);
        let mut instances: FxHashMap<_, usize> = FxHashMap::default();
        used().for_each(|id| *instances.entry(program.functions[id].item.span).or_default() += 1);
        for (role, case) in [(Role::Constant, Case::Shouting), (Role::Function, Case::Snake)] {
            let ids: Vec<usize> = used().filter(|&id| program.functions[id].role == role).collect();
            let wanted = |&id: &usize| {
                let function = &program.functions[id];
                if instances[&function.item.span] > 1 {
                    specialised(function)
                } else {
                    function.item.name.clone()
                }
            };
            let wanted: Vec<String> = ids.iter().map(wanted).collect();
            let (inside, free): (Vec<_>, Vec<_>) = ids
                .into_iter()
                .zip(&wanted)
                .partition(|(id, _)| program.functions[*id].item.class.is_some());
            for (id, wanted) in inside {
                // A method is called on an `Rc`, whose own methods would come first.
                let of_rc = || Names {
                    taken: [
                        "clone", "into", "as_ref", "borrow", "drop", "to_owned", "try_into", "eq",
                        "cmp",
                    ]
                    .into_iter()
                    .map(str::to_owned)
                    .collect(),
                    ..Names::default()
                };
                functions[id] = members
                    .entry(program.functions[id].item.class.as_deref().unwrap_or_default())
                    .or_insert_with(of_rc)
                    .claim(wanted, case);
            }
            let names = values
                .claim_all(&free.iter().map(|(_, name)| name.as_str()).collect::<Vec<_>>(), case);
            for ((id, _), name) in free.into_iter().zip(names) {
                let item = &program.functions[id].item;
                let keeps_keyword = item.exported
                    && role == Role::Function
                    && KEYWORDS[4..].contains(&item.name.as_str());
                functions[id] = if keeps_keyword { format!("r#{}", item.name) } else { name };
            }
        }
        for id in (0..=top_level).filter(|&id| facts.functions[id].has_wrapper) {
            let inner = if target == Target::Program {
                "run".to_owned()
            } else {
                format!("{}_inner", functions[id].trim_start_matches("r#"))
            };
            wrappers.insert(
                id,
                std::mem::replace(&mut functions[id], values.claim(&inner, Case::Snake)),
            );
        }
        let mut types =
            Names { taken: TYPES.into_iter().map(str::to_owned).collect(), ..Names::default() };
        let records = record_names(program)
            .iter()
            .map(|name| ident(&types.claim(name, Case::Camel)))
            .collect();
        let fields = |record: &ir::Record| {
            let keys: Vec<&str> = record.fields.iter().map(|(key, _)| key.as_str()).collect();
            Names::default().claim_all(&keys, Case::Snake).iter().map(|name| ident(name)).collect()
        };
        Self {
            functions,
            wrappers,
            records,
            fields: program.records.iter().map(fields).collect(),
            values,
            types,
        }
    }
}

/// The name of one of several instances of a function, such as `twice_int`.
fn specialised(function: &Function) -> String {
    let word = |ty: &Type| match ty {
        Type::Number => "number".to_owned(),
        Type::Record(_) => "record".to_owned(),
        Type::Dyn(_) => "any".to_owned(),
        Type::Never => "empty".to_owned(),
        Type::Nullable(_) => "or_null".to_owned(),
        Type::Sized(_) | Type::Array(_) | Type::Cell(_) | Type::Instance(_) => ty.to_string(),
        _ => ty.kinds().to_string(),
    };
    let mut words: Vec<String> = Vec::new();
    for &param in &function.params {
        let mut layers: Vec<String> = function[param].ty.layers().map(word).collect();
        layers.reverse();
        words.push(layers.join("_"));
    }
    words.dedup();
    format!("{}_{}", function.item.name, words[..words.len().min(3)].join("_"))
}

/// Names each record after the most telling of the variables and fields that hold it.
fn record_names(program: &Program) -> Vec<String> {
    let mut best = vec![(0, "record".to_owned()); program.records.len()];
    let locals = program
        .functions
        .iter()
        .flat_map(|function| &function.locals)
        .filter(|local| !local.is_temporary);
    let fields =
        program.records.iter().flat_map(|record| &record.fields).map(|(key, ty)| (key, ty));
    let results = program.functions.iter().map(|function| (&function.item.name, &function.result));
    let holders = locals
        .map(|local| (&local.name, &local.ty))
        .chain(fields)
        .map(|holder| (holder, 3))
        .chain(results.map(|holder| (holder, 0)));
    for ((name, ty), rank) in holders {
        let held = ty.site().map_or(ty, |site| &program.sites[site.0]);
        let Some(id) = held.record() else { continue };
        let name = ["make_", "new_", "create_", "parse_", "last_"]
            .iter()
            .find_map(|verb| name.strip_prefix(verb))
            .unwrap_or(name);
        let is_collection =
            ty.layers().any(|ty| matches!(ty, Type::List(_) | Type::Map(..) | Type::Array(_)));
        let singular = name
            .strip_suffix("ies")
            .map(|stem| format!("{stem}y"))
            .or(name.strip_suffix('s').map(str::to_owned));
        let (rank, name) = match singular.filter(|_| is_collection) {
            Some(singular) => (rank + 3, singular),
            None if is_collection => (1, format!("{name}_item")),
            None => (rank + 2, name.to_owned()),
        };
        if name.len() > 2 && rank > best[id.0].0 {
            best[id.0] = (rank, name);
        }
    }
    best.into_iter()
        .zip(&program.records)
        .map(|((_, name), record)| record.name.clone().unwrap_or(name))
        .collect()
}

/// Names the locals of a function. Locals that come of one variable share its name, unless one
/// would hide another that is still in use.
pub fn locals(function: &Function, globals: &GlobalNames) -> (Vec<Option<Ident>>, Names) {
    let mut names = Names::default();
    ir::walk_exprs(&function.body, &mut |expr| {
        names.taken.extend(expr.callee().map(|callee| globals.functions[callee.0].clone()))
    });
    let mut scopes = Scopes::new(function);
    function.params.iter().for_each(|&param| scopes.start(param));
    scopes.block(&function.body);
    let wanted = |local: LocalId| {
        let local = &function[local];
        if local.usage.is_read || local.name.starts_with('_') {
            local.name.clone()
        } else {
            format!("_{}", local.name)
        }
    };
    let mut rust = vec![None; function.locals.len()];
    for is_temporary in [false, true] {
        let group: Vec<LocalId> = scopes
            .started
            .iter()
            .copied()
            .filter(|&local| function[local].is_temporary == is_temporary)
            .collect();
        let spellings: Vec<String> = group.iter().map(|&local| wanted(local)).collect();
        let mut seen = FxHashSet::default();
        let distinct: Vec<&str> =
            spellings.iter().map(String::as_str).filter(|name| seen.insert(*name)).collect();
        let claimed = names.claim_all(&distinct, Case::Snake);
        let mut shared: FxHashMap<&str, (Ident, bool)> =
            distinct.into_iter().zip(claimed.iter().map(|name| (ident(name), false))).collect();
        for (local, spelling) in group.iter().zip(&spellings) {
            let Some((name, is_field)) = shared.get_mut(spelling.as_str()) else { continue };
            let is_second_field =
                function[*local].usage.shared_by.is_some() && std::mem::replace(is_field, true);
            rust[local.0] = Some(if scopes.hides[local.0] || is_second_field {
                ident(&names.claim(spelling, Case::Snake))
            } else {
                name.clone()
            });
        }
    }
    (rust, names)
}

/// Plays through the scopes of a function to see which locals would hide which.
struct Scopes<'a> {
    function: &'a Function,
    started: Vec<LocalId>,
    in_scope: Vec<LocalId>,
    by_name: FxHashMap<(&'a str, bool, bool), Vec<LocalId>>,
    hides: Vec<bool>,
}

impl<'a> Scopes<'a> {
    fn new(function: &'a Function) -> Self {
        Self {
            function,
            started: Vec::new(),
            in_scope: Vec::new(),
            by_name: FxHashMap::default(),
            hides: vec![false; function.locals.len()],
        }
    }

    fn namesakes(&mut self, local: LocalId) -> &mut Vec<LocalId> {
        let local = &self.function[local];
        let has_underscore = local.name.starts_with('_') || !local.usage.is_read;
        self.by_name
            .entry((
                local.name.strip_prefix('_').unwrap_or(&local.name),
                has_underscore,
                local.is_temporary,
            ))
            .or_default()
    }

    fn start(&mut self, local: LocalId) {
        self.started.push(local);
        if self.function[local].usage.shared_by.is_none() {
            self.in_scope.push(local);
            self.namesakes(local).push(local);
        }
    }

    fn mention(&mut self, local: LocalId) {
        if self.hides[local.0] || self.function[local].usage.shared_by.is_some() {
            return;
        }
        let namesakes = self.namesakes(local);
        let after = namesakes
            .iter()
            .rposition(|other| *other == local)
            .map_or(namesakes.len(), |at| at + 1);
        for other in namesakes.split_off(after) {
            self.hides[other.0] = true;
        }
    }

    fn block(&mut self, block: &[Stmt]) {
        let outer = self.in_scope.len();
        for stmt in block {
            let before = self.in_scope.len();
            stmt.exprs().for_each(|expr| {
                expr.walk(&mut |part| {
                    part.as_local().into_iter().for_each(|local| self.mention(local))
                })
            });
            match stmt {
                Stmt::Declare(locals) => locals.iter().for_each(|&local| self.start(local)),
                Stmt::Assign(local, _) => self.mention(*local),
                _ => stmt.target().into_iter().for_each(|local| self.start(local)),
            }
            stmt.blocks().for_each(|inner| self.block(inner));
            if let Stmt::For(_) = stmt {
                self.leave(before);
            }
        }
        self.leave(outer);
    }

    fn leave(&mut self, outer: usize) {
        for local in self.in_scope.split_off(outer).into_iter().rev() {
            self.namesakes(local).pop_if(|last| *last == local);
        }
    }
}
