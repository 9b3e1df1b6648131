//! Chooses the Rust name for each of the user's names: legal, in Rust's case convention, and
//! distinct.
//!
//! ```text
//! source                               Rust
//! maxValue, a variable                 max_value
//! maxValue, a constant                 MAX_VALUE
//! type                                 type_
//! myList and my_list                   my_list_2 and my_list
//! twice, for an int and a float        twice_int and twice_float
//! ```
//!
//! No name may capture a mention of another. So every name is claimed from a [`Names`], which never
//! gives one out twice. A function's locals avoid the names of what it calls, and records avoid the
//! types that generated code mentions. Locals with one source name shadow each other only where the
//! shadowed one is not used again.

mod locals;

pub use locals::locals;

use super::facts::Facts;
use super::ident;
use crate::diagnostic::{Code, Diagnostic, excerpt};
use crate::frontend::Target;
use crate::ir::{self, Function, Program, Role, Type};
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
const TYPES: &str = "Box Clone Copy Debug Default Depth Entries Err From FromIterator Items KeepRange QueueOps LazyLock Map None Ok Option PartialEq Some String ToString Vec";
/// Those that only the sibling languages mention, only programs, and only embedded code.
const SHARED_TYPES: &str = "Array Cell LentItems Memory Null Object Rc Slot Table";
const PROGRAM_TYPES: &str = "OrExit Out";
const EMBEDDED_TYPES: &str = "At BTreeMap Error FromInt HostEntries IntKeys Recursion Result";

#[derive(Clone, Copy)]
pub enum Case {
    Snake,
    Shouting,
    Camel,
}

/// The identifier of the host's variable that a `use` line in a macro names.
pub fn host_variable(name: &str, span: proc_macro2::Span) -> Ident {
    if KEYWORDS[4..].contains(&name) { Ident::new_raw(name, span) } else { Ident::new(name, span) }
}

/// One name space.
#[derive(Default)]
pub struct Names {
    taken: FxHashSet<String>,
    /// For each name that was wanted more than once, the last numeric suffix that it was given.
    numbers: FxHashMap<String, usize>,
}

impl Names {
    /// Reserves and returns `wanted` in the given case, with a number added if it is taken.
    pub fn claim(&mut self, wanted: &str, case: Case) -> String {
        let base = in_case(wanted, case);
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

    /// A name like `wanted` that is neither taken nor among `others`. It is not reserved.
    pub fn unclaimed(&self, wanted: &str, others: &[String]) -> String {
        let base = in_case(wanted, Case::Snake);
        let numbered = (2..).map(|number| format!("{}_{number}", base.trim_end_matches('_')));
        [base.clone()]
            .into_iter()
            .chain(numbered)
            .find(|name| !self.taken.contains(name) && !others.contains(name))
            .unwrap_or_default()
    }

    /// The name of a type that is not taken. It is not reserved.
    pub fn unclaimed_type(&self, wanted: &str) -> Ident {
        let names =
            [wanted.to_owned()].into_iter().chain((2..).map(|number| format!("{wanted}{number}")));
        ident(&names.into_iter().find(|name| !self.taken.contains(name)).unwrap_or_default())
    }

    /// Claims several names. Those that are already in the right case get the first choice.
    pub fn claim_all(&mut self, wanted: &[&str], case: Case) -> Vec<String> {
        let exact: Vec<_> = wanted
            .iter()
            .map(|name| (in_case(name, case) == *name).then(|| self.claim(name, case)))
            .collect();
        exact
            .into_iter()
            .zip(wanted)
            .map(|(exact, name)| exact.unwrap_or_else(|| self.claim(name, case)))
            .collect()
    }
}

/// Converts a name to a legal identifier in the given case. The conversion also drops the `'` with
/// which a front end keeps the names that it invents apart from the user's.
fn in_case(name: &str, case: Case) -> String {
    let is_plain = name.bytes().all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit());
    let core = match case {
        Case::Snake if is_plain => name.to_owned(),
        Case::Snake => name.to_snake_case(),
        Case::Shouting => name.to_shouty_snake_case(),
        Case::Camel => name.to_upper_camel_case(),
    };
    if !core.starts_with(|c: char| c.is_ascii_alphabetic()) {
        return in_case(
            &format!("{}unnamed_{core}", if name.starts_with('_') { "_" } else { "" }),
            case,
        );
    }
    match case {
        Case::Snake | Case::Shouting if name.starts_with('_') => format!("_{core}"),
        _ if KEYWORDS.contains(&core.as_str()) => core + "_",
        Case::Snake | Case::Shouting | Case::Camel => core,
    }
}

/// The names of functions, constants, records and fields.
pub struct GlobalNames {
    /// The name of each function and constant, as code inside the output refers to it.
    pub functions: Vec<String>,
    /// The name of each wrapper, by the index of the entry point that it wraps.
    pub wrappers: FxHashMap<usize, String>,
    pub records: Vec<Ident>,
    pub fields: Vec<Vec<Ident>>,
    pub declared: Vec<DeclaredNames>,
    pub values: Names,
    pub types: Names,
}

/// The names for a declared type, for its cases, and for the fields of each case.
#[derive(Clone)]
pub struct DeclaredNames {
    pub name: Ident,
    pub cases: Vec<Ident>,
    pub fields: Vec<Vec<Ident>>,
}

/// The names of the declared types. A user's type keeps a name such as `Value` or `State`, unless
/// this output needs it.
fn type_names(program: &Program, facts: &Facts, target: Target, types: &mut Names) -> Vec<String> {
    let groups = [
        (true, TYPES),
        (program.rules.is_shared(&Type::ANY), SHARED_TYPES),
        (target == Target::Program, PROGRAM_TYPES),
        (target != Target::Program, EMBEDDED_TYPES),
        (facts.has_dynamic, "Value"),
        (facts.has_numbers, "Number"),
        (!facts.library_types.is_empty(), "DateOps DecimalOps"),
        (!program[program.top_level()].parts.is_empty(), "State"),
    ];
    let words = |is_wanted: bool| {
        groups
            .iter()
            .filter(move |(is_needed, _)| *is_needed == is_wanted)
            .flat_map(|(_, names)| names.split(' ').map(str::to_owned))
    };
    types.taken.extend(words(true));
    let wanted: Vec<&str> =
        program.types.iter().map(|ty| ty.definition.item.name.as_str()).collect();
    let own = types.claim_all(&wanted, Case::Camel);
    types.taken.extend(words(false));
    own
}

/// The names of the cases and fields of each declared type, whose own name is in `own`.
fn declared_names(program: &Program, own: Vec<String>) -> Vec<DeclaredNames> {
    let idents = |names: &mut Names, wanted: Vec<&str>, case: Case| {
        names.claim_all(&wanted, case).iter().map(|name| ident(name)).collect::<Vec<_>>()
    };
    let names = |(ty, name): (&ir::DeclaredType, String)| {
        let cases = &ty.definition.cases;
        let is_hosts = ty.definition.declared.is_hosts;
        let fields = |case: &crate::hir::Case| {
            let wanted: Vec<String> = match case.is_tuple() {
                true => case.fields.iter().map(|field| format!("field_{}", field.name)).collect(),
                false => case.fields.iter().map(|field| field.name.clone()).collect(),
            };
            let names = idents(
                &mut Names::default(),
                wanted.iter().map(String::as_str).collect(),
                Case::Snake,
            );
            // Rust code sees a field such as `type` under its own name.
            let raw = |(name, wanted): (Ident, &String)| {
                if KEYWORDS[4..].contains(&wanted.as_str()) {
                    ident(&format!("r#{wanted}"))
                } else {
                    name
                }
            };
            names.into_iter().zip(&wanted).map(raw).collect()
        };
        let written = cases.iter().map(|case| case.name.as_str());
        DeclaredNames {
            name: ident(&name),
            cases: match is_hosts {
                true => written
                    .map(|name| host_variable(name, proc_macro2::Span::call_site()))
                    .collect(),
                false => idents(&mut Names::default(), written.collect(), Case::Camel),
            },
            fields: cases.iter().map(fields).collect(),
        }
    };
    program.types.iter().zip(own).map(names).collect()
}

/// The name of each function, and the name of the wrapper of each that has one.
fn function_names(
    program: &Program,
    facts: &Facts,
    target: Target,
    values: &mut Names,
) -> (Vec<String>, FxHashMap<usize, String>) {
    // Reserve the parameter names of the closure that wraps a function used as a value.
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
            let rc_methods = || Names {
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
                .or_insert_with(rc_methods)
                .claim(wanted, case);
        }
        let names =
            values.claim_all(&free.iter().map(|(_, name)| name.as_str()).collect::<Vec<_>>(), case);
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
        wrappers
            .insert(id, std::mem::replace(&mut functions[id], values.claim(&inner, Case::Snake)));
    }
    (functions, wrappers)
}

impl GlobalNames {
    pub fn of(program: &Program, facts: &Facts, target: Target) -> Self {
        let (mut values, mut types) = (Names::default(), Names::default());
        let (functions, wrappers) = function_names(program, facts, target, &mut values);
        let declared = declared_names(program, type_names(program, facts, target, &mut types));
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
            declared,
            values,
            types,
        }
    }
}

/// A warning for each export that cannot have its natural name in Rust, since another item has that.
///
/// This makes no tokens, so a macro can call it away from its own thread.
pub fn renamed_exports(program: &Program) -> Vec<Diagnostic> {
    let (facts, target) = (Facts::of(program, Target::Library), Target::Library);
    let (names, wrappers) = function_names(program, &facts, target, &mut Names::default());
    let function = |(id, function): (usize, &Function)| {
        let case = if function.role == Role::Constant { Case::Shouting } else { Case::Snake };
        (case, wrappers.get(&id).unwrap_or(&names[id]).clone())
    };
    let functions =
        program.functions.iter().enumerate().map(|entry| (&entry.1.item, function(entry)));
    let types =
        program.types.iter().zip(type_names(program, &facts, target, &mut Names::default()));
    let types = types.map(|(ty, name)| (&ty.definition.item, (Case::Camel, name)));
    let items: Vec<_> = functions.chain(types).collect();
    let owners: FxHashMap<&str, &ir::Item> =
        items.iter().map(|(item, (_, name))| (name.as_str(), *item)).collect();
    let warning = |(item, (case, given)): &(&ir::Item, (Case, String))| {
        let natural = in_case(&item.name, *case);
        if !item.exported || *given == natural || given.starts_with("r#") {
            return None;
        }
        let owner = owners.get(natural.as_str()).filter(|owner| !owner.name.is_empty());
        let cause = match owner {
            Some(owner) => format!("`{}` is `{natural}` in Rust too", excerpt(&owner.name)),
            None => format!("the generated code needs the name `{natural}`"),
        };
        let message =
            format!("`{}` is exported as `{}`, since {cause}", excerpt(&item.name), excerpt(given));
        let warning = Diagnostic::new(Code::RenamedExport, item.span, message).help("rename it");
        Some(
            owner
                .into_iter()
                .fold(warning, |warning, owner| warning.related(owner.span, "this has the name")),
        )
    };
    items.iter().filter_map(warning).collect()
}

/// The name of one of several specialisations of a function, such as `twice_int`.
fn specialised(function: &Function) -> String {
    let word = |ty: &Type| match ty {
        Type::Number => "number".to_owned(),
        Type::Record(_) => "record".to_owned(),
        Type::Dyn(_) => "any".to_owned(),
        Type::Never => "empty".to_owned(),
        Type::Nullable(_) if ty.is_none() => "none".to_owned(),
        Type::Nullable(_) => "or_null".to_owned(),
        Type::Declared(declared) => declared.name.clone(),
        Type::Table(_) => "table".to_owned(),
        Type::Sized(_) | Type::Array(_) | Type::Cell(_) | Type::Instance(_) => ty.to_string(),
        Type::Unit
        | Type::Int
        | Type::Float
        | Type::Decimal
        | Type::Date
        | Type::Bool
        | Type::Str
        | Type::List(_)
        | Type::Map(..)
        | Type::Tuple(_)
        | Type::MaybeUnset(_)
        | Type::Null
        | Type::Host(_)
        | Type::IndexedStr
        | Type::Queue(_)
        | Type::Memory => ty.kinds().to_string(),
    };
    let mut words: Vec<String> = Vec::new();
    for &param in &function.params {
        let outermost = Some(&function[param].ty);
        let mut layers: Vec<String> =
            std::iter::successors(outermost, |ty| ty.inner().filter(|_| !ty.is_none()))
                .map(word)
                .collect();
        layers.reverse();
        words.push(layers.join("_"));
    }
    words.dedup();
    format!("{}_{}", function.item.name, words[..words.len().min(3)].join("_"))
}

/// Names each unnamed record after a variable, field or function that holds or returns it. The best
/// source is a plural: the elements of `points` are `Point`s.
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
            ty.any(&|ty| matches!(ty, Type::List(_) | Type::Map(..) | Type::Array(_)));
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
