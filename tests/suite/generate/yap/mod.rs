//! Random YAP, of the kind that people write.
//!
//! The generator knows the type of every variable and respects it, so that programs run far and the
//! compiler has no reason to refuse them. A program may still fail on a value, such as an index
//! that is out of range. Some programs also get deliberate mistakes, and say so.
//!
//! Two programs in three also use the constructs in `data`.

mod corners;
mod data;
mod expressions;
mod functions;
mod helpers;
mod idioms;
mod loops;
mod patterns;
mod statements;
mod types;

use super::{NAMES, Program, Writer};
use data::{Declaration, Structure};
use functions::Function;
use types::Type;

/// The source of a program, which may need `--defer-errors`.
pub fn program(seed: u64) -> String {
    generate(seed).source
}

pub fn generate(seed: u64) -> Program {
    let mut out = Writer::new(seed);
    let data = out.chance(67);
    let spare_depth = out.pick(&[0, 6, 20]);
    let mut generator = Generator {
        features: Features {
            maps: out.chance(if data { 30 } else { 40 }),
            dynamic_values: out.chance(if data { 20 } else { 30 }),
            mistakes: out.chance(if data { 6 } else { 12 }),
            wrong_types: !data,
            data,
            tuples: data && out.chance(50),
            optionals: data && out.chance(50),
            usual_precedence: data && out.chance(35),
            input_and_output: true,
        },
        has_mistake: false,
        out,
        variables: Vec::new(),
        constants: Vec::new(),
        functions: Vec::new(),
        declarations: Vec::new(),
        structure: None,
        hidden_names: Vec::new(),
        constructor_depth: 0,
        spare_depth,
        context: Context::TopLevel,
        loop_depth: 0,
        block_depth: 0,
        keeps_types: false,
        numbered_names: 0,
    };
    generator.top_level();
    generator.append_helpers();
    Program { source: generator.out.text, has_mistake: generator.has_mistake, uses_data: data }
}

struct Generator {
    out: Writer,
    features: Features,
    has_mistake: bool,
    /// The variables that are set on every path to the current line.
    variables: Vec<Place>,
    constants: Vec<Place>,
    functions: Vec<Function>,
    declarations: Vec<Declaration>,
    /// The well-known recursive type among the declarations, with the type of its values.
    structure: Option<(&'static Structure, Type)>,
    /// Variables that are set, but that the current block must not mention.
    hidden_names: Vec<String>,
    /// How many calls of constructors enclose the expression that is being written.
    constructor_depth: usize,
    /// How many more times an operand may be an operation where its depth has run out.
    spare_depth: usize,
    context: Context,
    loop_depth: usize,
    block_depth: usize,
    /// Whether other statements rely on the types of the variables, as the next round of a loop
    /// does. If so, no variable is given a new type.
    keeps_types: bool,
    numbered_names: usize,
}

/// What one program may use. If all programs used everything, few would stay fully typed, and rustc
/// would spend most of a run on the support code for maps and dynamic values.
#[derive(Clone, Copy)]
struct Features {
    maps: bool,
    dynamic_values: bool,
    mistakes: bool,
    /// Whether a mistake may give a value of a wrong type. If that value reached a `match` or met a
    /// record, the error could not be deferred.
    wrong_types: bool,
    data: bool,
    tuples: bool,
    optionals: bool,
    usual_precedence: bool,
    input_and_output: bool,
}

#[derive(Clone)]
enum Context {
    TopLevel,
    Function { result: Option<Type> },
}

/// A variable, or a part of one such as `rows[0].name`.
#[derive(Clone)]
struct Place {
    text: String,
    ty: Type,
}

impl Place {
    /// The variable that the place starts with.
    fn root(&self) -> &str {
        self.text.split(['.', '[']).next().unwrap()
    }
}

impl Generator {
    fn top_level(&mut self) {
        if self.features.data {
            self.options();
            self.choose_declarations();
        }
        let declares_first = self.out.chance(80);
        if declares_first {
            self.write_declarations();
        }
        let constant_count = self.out.pick(&[0, 0, 1, 2]);
        let mut constants: Vec<_> = (0..constant_count).map(|index| self.constant(index)).collect();
        // Functions may read a constant before the top level has reached its statement.
        let late_constant = constants.pop_if(|_| self.features.data && self.out.chance(20));
        constants.iter().for_each(|(name, value)| self.set(name, value));
        // Structured data takes more lines, so there is less room for functions beside it.
        let function_count = self.out.pick(match (self.features.data, &self.structure) {
            (false, _) => &[0, 0, 1, 1, 1, 2],
            (true, None) => &[0, 0, 0, 0, 1, 1],
            (true, Some(_)) => &[0, 0, 0, 0, 0, 1],
        });
        (0..function_count).for_each(|index| self.function(index));
        if self.features.data && self.out.chance(12) {
            self.test();
        }
        if late_constant.is_some() {
            self.constants.pop();
        }
        let count = if self.features.data {
            self.first_data_statement();
            self.out.below(if function_count == 0 && self.structure.is_none() { 3 } else { 2 })
        } else {
            1 + self.out.below(4 - function_count)
        };
        (0..count).for_each(|_| self.statement());
        for function in self.functions.clone() {
            (0..1 + self.out.below(2)).for_each(|_| self.call_statement(&function));
        }
        for variable in self.variables.clone() {
            if self.out.chance(70) {
                self.print(&variable.text);
            }
        }
        if self.out.chance(20) {
            self.risk();
        }
        if let Some((name, value)) = late_constant {
            self.set(&name, &value);
        }
        if !declares_first {
            self.write_declarations();
        }
    }

    /// Adds a constant, and returns its name and its value without writing them.
    fn constant(&mut self, index: usize) -> (String, String) {
        let (text, ty) = (format!("limit{index}"), self.random_type(2));
        let value = if self.features.data && self.out.chance(60) {
            let features = Features { mistakes: false, input_and_output: false, ..self.features };
            self.with_features(features, |this| this.expr(&ty, 1))
        } else {
            self.plain_literal(&ty)
        };
        self.constants.push(Place { text: text.clone(), ty });
        (text, value)
    }

    fn with_features<T>(&mut self, features: Features, write: impl FnOnce(&mut Self) -> T) -> T {
        let before = std::mem::replace(&mut self.features, features);
        let result = write(self);
        self.features = before;
        result
    }

    /// Chooses only types that may meet any other in a dynamic value.
    fn without_data<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        self.with_features(Features { data: false, ..self.features }, write)
    }

    /// Decides whether to make a deliberate mistake here, and records it.
    fn makes_mistake(&mut self, percent: usize) -> bool {
        let makes_one = self.features.mistakes && self.out.chance(percent);
        self.has_mistake |= makes_one;
        makes_one
    }

    /// A name to set to a value of this type. It may be one that is in use.
    fn name(&mut self, ty: &Type) -> String {
        let name = self.random_name();
        let would_be_dynamic = |old: &Place| {
            old.text == name
                && self.block_depth > 0
                && (old.ty.is_never_dynamic() || ty.is_never_dynamic())
        };
        if self.keeps_types || self.variables.iter().any(would_be_dynamic) {
            self.unused_name()
        } else {
            name
        }
    }

    fn unused_name(&mut self) -> String {
        let name = self.random_name();
        if self.variables.iter().any(|variable| variable.text == name) {
            return self.numbered_name("v");
        }
        name
    }

    fn random_name(&mut self) -> String {
        let is_contextual = self.features.data && self.out.chance(5);
        let name = self.out.pick(if is_contextual { &data::WORDS[..] } else { &NAMES });
        if self.hidden_names.iter().any(|hidden| hidden == name) {
            return self.numbered_name("v");
        }
        name.to_owned()
    }

    /// A name that no other statement sets.
    fn numbered_name(&mut self, stem: &str) -> String {
        self.numbered_names += 1;
        format!("{stem}{}", self.numbered_names)
    }

    /// Records that a variable has been set. If it changes its type inside a block, it has either
    /// type after the block.
    fn bind(&mut self, name: &str, ty: Type) -> Place {
        let place = Place { text: name.to_owned(), ty };
        match self.variables.iter_mut().find(|variable| variable.text == name) {
            Some(old) if old.ty != place.ty && self.block_depth > 0 => old.ty = Type::Any,
            Some(old) => old.ty = place.ty.clone(),
            None => self.variables.push(place.clone()),
        }
        place
    }

    fn keeping_types<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let before = std::mem::replace(&mut self.keeps_types, true);
        let result = write(self);
        self.keeps_types = before;
        result
    }

    /// Writes code in which each of these places hides the variable that it starts with.
    fn seeing<T>(&mut self, places: &[Place], write: impl FnOnce(&mut Self) -> T) -> T {
        let (variables, hidden_count) = (self.variables.clone(), self.hidden_names.len());
        self.variables.retain(|old| places.iter().all(|new| new.root() != old.root()));
        self.variables.extend_from_slice(places);
        let parts = places.iter().filter(|place| place.text != place.root());
        self.hidden_names.extend(parts.map(|part| part.root().to_owned()));
        let result = self.keeping_types(write);
        self.variables = variables;
        self.hidden_names.truncate(hidden_count);
        result
    }

    fn set(&mut self, target: &str, value: &str) {
        self.set_entry(&format!("{target}: {value}"));
    }

    fn set_entry(&mut self, entry: &str) {
        self.out.line("- set:");
        let comment = if self.out.chance(5) { " /// */ \u{202e} {x}" } else { "" };
        self.out.line(format!("  - {entry}{comment}"));
    }

    fn print(&mut self, value: &str) {
        self.out.line(format!("- print: {value}"));
    }

    fn call(&mut self, call: &str) {
        self.out.line(format!("- call: {call}"));
    }

    fn when(&mut self, condition: &str, body: impl FnOnce(&mut Self)) {
        self.out.line(format!("- if: {condition}"));
        self.clause("then", body);
    }

    /// Writes a line such as `then:` and its block, and forgets the variables that it adds.
    fn clause(&mut self, word: &str, body: impl FnOnce(&mut Self)) {
        self.out.line(format!("  {word}:"));
        self.indented(4, body);
    }

    fn indented(&mut self, width: usize, body: impl FnOnce(&mut Self)) {
        let known = self.variables.len();
        self.out.indent += width;
        self.block_depth += 1;
        body(self);
        self.block_depth -= 1;
        self.out.indent -= width;
        self.variables.truncate(known);
    }
}
