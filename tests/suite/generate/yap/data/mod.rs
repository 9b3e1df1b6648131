//! Structured data: records, enums, `None`, tuples, `inout`, comprehensions, formats and tests.
//!
//! Some errors cannot be deferred, so the programs never make them: a record, an enum or a tuple
//! meets no value of another type, a `match` misses no case, and `inout` targets do not overlap.

mod comprehensions;
mod declarations;
mod expressions;
mod inout;
mod matches;
mod optionals;
mod patterns;
mod scripts;
mod structures;
mod tuples;

use super::types::Type;
use super::{Generator, Place};

pub(super) use declarations::Declaration;
pub(super) use patterns::MISTAKES;
pub(super) use structures::Structure;

/// Words that are special in some places, and are names everywhere else.
pub const WORDS: [&str; 6] = ["match", "test", "inout", "enum", "cases", "assert"];

impl Generator {
    pub(super) fn options(&mut self) {
        let options = [
            self.features.usual_precedence.then_some("precedence: usual"),
            self.out.chance(12).then(|| self.out.pick(&["overflow: trap", "overflow: wrap"])),
            self.out.chance(4).then_some("derive: \"Clone, Debug\""),
        ];
        if options.iter().any(Option::is_some) {
            self.out.line("- options:");
            options.iter().flatten().for_each(|option| self.out.line(format!("  - {option}")));
        }
    }

    /// Makes sure that the program uses structured data, and its own types if it has any.
    pub(super) fn first_data_statement(&mut self) {
        if self.structure.is_some() {
            return self.use_structure();
        }
        if let Some(declaration) = self.declarations.last() {
            let variable = self.new_target(&Type::Declared(declaration.name));
            if self.out.chance(50) {
                self.work_on(variable);
            }
        }
        self.data_statement();
    }

    pub(super) fn data_statement(&mut self) {
        // Deep inside blocks, only the short statements are chosen.
        match self.out.below(if self.block_depth > 1 { 10 } else { 42 }) {
            0..=1 => self.unpack(),
            2 => self.swap(),
            3..=4 => self.inout_call(),
            5 => self.assertion(),
            6..=9 => {
                let value = self.any_pattern(patterns::PRINTED, 2);
                self.print(&value);
            }
            10..=14 => self.match_statement(),
            15..=18 => self.test_for_none(),
            19 => self.use_without_test(),
            20..=22 => self.for_with_pattern(),
            23..=25 => self.inout_loop(),
            26 => self.grouping(),
            27..=28 => self.ordering(),
            29..=31 => match self.target(|place| place.ty.is_never_dynamic()) {
                Some(place) => self.work_on(place),
                None => self.script(),
            },
            32..=35 => self.new_builtins(),
            _ => self.script(),
        }
    }

    /// Does what suits a place whose type is one of structured data.
    fn work_on(&mut self, place: Place) {
        if let Type::Declared(name) = place.ty {
            if self.declaration(name).record_fields().is_none() {
                return self.match_on(&place, true);
            }
            if self.out.chance(50) && self.use_fields(&place, name) {
                return;
            }
        }
        self.change(place.clone());
        self.print(&format!("type_of({})", place.text));
    }

    /// Built-ins are many, and operands seldom have the depth to call them, so this calls several.
    fn new_builtins(&mut self) {
        let tables = [patterns::INT, patterns::FLOAT, patterns::BOOL, patterns::STRING];
        let values = tables.map(|table| self.any_pattern(table, 1));
        self.print(&format!("({})", values.join(", ")));
    }

    fn assertion(&mut self) {
        let condition = self.any_pattern(patterns::TRUE, 1);
        self.out.line(format!("- assert: {condition}"));
    }

    /// A statement that may end the program.
    pub(super) fn data_risk(&mut self) {
        let lines = self.any_pattern(patterns::RISKY, 1);
        self.write_script(&lines);
    }

    /// A test is no part of the program, but `yap2rs test` runs it.
    pub(super) fn test(&mut self) {
        self.out.line("- test: \"it works\"");
        let expects_error = self.out.chance(25);
        if expects_error {
            self.out.line("  fails: \"boom\"");
        }
        self.clause("do", |this| {
            this.statement();
            if let Some(function) = this.functions.last().cloned() {
                this.call_statement(&function);
            }
            let condition = this.expr(&Type::Bool, 2);
            if expects_error {
                this.when(&condition, |this| this.call("fail(\"it went boom\")"));
            } else {
                this.out.line(format!("- assert: {condition}"));
            }
        });
    }
}
