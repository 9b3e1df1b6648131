//! Random YAP, of the kind that people write.
//!
//! The generator knows the type of every variable and respects it, so that programs run far and the
//! compiler has no reason to refuse them. A program may still fail on a value, such as an index
//! that is out of range. Some programs also get deliberate mistakes, and say so.

mod corners;
mod expressions;
mod functions;
mod helpers;
mod idioms;
mod loops;
mod patterns;
mod statements;
mod types;

use super::{NAMES, Program, Writer};
use functions::Function;
use types::Type;

/// The source of a program, which may need `--defer-errors`.
pub fn program(seed: u64) -> String {
    generate(seed).source
}

pub fn generate(seed: u64) -> Program {
    let mut out = Writer::new(seed);
    let mut generator = Generator {
        features: Features {
            maps: out.chance(40),
            dynamic_values: out.chance(30),
            mistakes: out.chance(12),
        },
        has_mistake: false,
        out,
        variables: Vec::new(),
        constants: Vec::new(),
        functions: Vec::new(),
        context: Context::TopLevel,
        loop_depth: 0,
        block_depth: 0,
        keeps_types: false,
        numbered_names: 0,
    };
    generator.top_level();
    let source = helpers::append_those_called(generator.out.text);
    Program { source, has_mistake: generator.has_mistake }
}

struct Generator {
    out: Writer,
    features: Features,
    has_mistake: bool,
    /// The variables that are set on every path to the current line.
    variables: Vec<Place>,
    constants: Vec<Place>,
    functions: Vec<Function>,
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

impl Generator {
    fn top_level(&mut self) {
        for index in 0..self.out.pick(&[0, 0, 1, 2]) {
            let (text, ty) = (format!("limit{index}"), self.random_type(2));
            let value = self.plain_literal(&ty);
            self.set(&text, &value);
            self.constants.push(Place { text, ty });
        }
        let function_count = self.out.pick(&[0, 0, 1, 1, 1, 2]);
        (0..function_count).for_each(|index| self.function(index));
        (0..1 + self.out.below(4 - function_count)).for_each(|_| self.statement());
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
    }

    /// Decides whether to make a deliberate mistake here, and records it.
    fn makes_mistake(&mut self, percent: usize) -> bool {
        let makes_one = self.features.mistakes && self.out.chance(percent);
        self.has_mistake |= makes_one;
        makes_one
    }

    /// A name to set, which may be one that is in use.
    fn name(&mut self) -> String {
        if self.keeps_types { self.unused_name() } else { self.out.pick(&NAMES).to_owned() }
    }

    fn unused_name(&mut self) -> String {
        let name = self.out.pick(&NAMES);
        if self.variables.iter().any(|variable| variable.text == name) {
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

    fn keeping_types(&mut self, write: impl FnOnce(&mut Self)) {
        let before = std::mem::replace(&mut self.keeps_types, true);
        write(self);
        self.keeps_types = before;
    }

    fn set(&mut self, target: &str, value: &str) {
        self.out.line("- set:");
        let comment = if self.out.chance(5) { " /// */ \u{202e} {x}" } else { "" };
        self.out.line(format!("  - {target}: {value}{comment}"));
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
        let known = self.variables.len();
        self.out.indent += 4;
        self.block_depth += 1;
        body(self);
        self.block_depth -= 1;
        self.out.indent -= 4;
        self.variables.truncate(known);
    }
}
