//! The choice of a statement, and the simple ones.

use super::types::{Fill, Type};
use super::{Context, Generator, Place, patterns};

impl Generator {
    pub(super) fn statement(&mut self) {
        if self.features.data && self.out.chance(45) {
            return self.data_statement();
        }
        // Deep inside blocks, only the short statements are chosen.
        match self.out.below(if self.block_depth > 1 { 16 } else { 44 }) {
            0..=2 => {
                let ty = self.random_type(2);
                self.new_variable(ty, 2);
            }
            3..=7 if !self.variables.is_empty() => {
                let variable = self.out.pick(&self.variables);
                self.change(variable);
            }
            8 if !self.functions.is_empty() => {
                let function = self.out.pick(&self.functions);
                self.call_statement(&function);
            }
            9..=10 if self.can_jump() => {
                let condition = self.expr(&Type::Bool, 1);
                self.when(&condition, |this| this.jump(None));
            }
            16..=18 => self.branches(),
            19 => self.while_loop(),
            20..=21 => self.for_loop(),
            22..=24 => self.search(),
            25..=28 => self.take_out_and_put_back(),
            29..=30 => self.gather(),
            31 => self.sweep(),
            32 if self.features.dynamic_values => self.without_data(Self::fill_on_one_path),
            32 => self.fill_on_one_path(),
            33 => self.set_on_one_path(),
            11 | 34 => self.risk(),
            35 => self.input_or_output(),
            36 => self.without_data(Self::pass_full_and_empty),
            37..=39 if self.features.dynamic_values => self.narrow_dynamic_list(),
            40..=41 if self.features.dynamic_values => self.without_data(Self::probe),
            42..=43 => self.without_data(Self::probe),
            _ => {
                let ty = self.random_type(1);
                let value = self.expr(&ty, 2);
                if self.out.chance(10) {
                    self.call(&format!("write({value})"));
                } else {
                    self.print(&value);
                }
            }
        }
    }

    pub(super) fn block(&mut self) {
        (0..self.out.pick(&[0, 1, 1, 1, 2])).for_each(|_| self.statement());
    }

    /// Sets a variable, and returns it with the type that it has now.
    pub(super) fn new_variable(&mut self, ty: Type, depth: usize) -> Place {
        let value = self.expr(&ty, depth);
        self.define(&value, ty)
    }

    pub(super) fn define(&mut self, value: &str, ty: Type) -> Place {
        let name = self.name(&ty);
        self.set(&name, value);
        self.bind(&name, ty)
    }

    fn branches(&mut self) {
        let set_in_all = self.out.chance(30).then(|| self.random_type(1));
        let set_in_all = set_in_all.map(|ty| (self.name(&ty), ty));
        let arm = |this: &mut Self| {
            this.block();
            if let Some((name, ty)) = &set_in_all {
                let value = this.expr(ty, 1);
                this.set(name, &value);
            }
        };
        for word in ["- if", "  elif", "  elif"].iter().take(self.out.pick(&[1, 1, 1, 1, 2, 3])) {
            let condition = self.expr(&Type::Bool, 2);
            self.out.line(format!("{word}: {condition}"));
            self.clause("then", arm);
        }
        if set_in_all.is_some() || self.out.chance(40) {
            self.clause("else", arm);
        }
        if let Some((name, ty)) = set_in_all {
            self.bind(&name, ty);
        }
    }

    pub(super) fn can_jump(&self) -> bool {
        self.loop_depth > 0 || matches!(self.context, Context::Function { .. })
    }

    /// Leaves a loop or a function. A `return` gives `preferred` if its type allows.
    pub(super) fn jump(&mut self, preferred: Option<&Place>) {
        let in_function = matches!(self.context, Context::Function { .. });
        if in_function && (self.loop_depth == 0 || self.out.chance(60)) {
            self.return_statement(preferred);
        } else {
            let word = self.out.pick(&["break", "continue"]);
            self.out.line(format!("- {word}:"));
        }
        if self.makes_mistake(20) {
            self.statement();
        }
    }

    /// Changes a variable or a part of it, and keeps its type.
    pub(super) fn change(&mut self, mut place: Place) {
        while self.out.chance(45)
            && let Some(part) = self.part(&place)
        {
            place = part;
        }
        let Place { text, ty } = place;
        match &ty {
            Type::List(fill, element) if self.out.chance(70) => {
                self.change_list(&text, *fill, element);
            }
            Type::Map(_, key, value) if self.out.chance(80) => self.change_map(&text, key, value),
            _ if ty.is_number() && self.features.data && self.out.chance(20) => {
                let change = self.out.pick(&["/= 2", "%= 3", "/= -1", "*= 1 + 1", "-= 2 - 1"]);
                self.set_entry(&format!("{text} {change}"));
            }
            _ if ty.can_add() && self.out.chance(70) => {
                let operator = if ty.is_number() { self.out.pick(&["+", "-", "*"]) } else { "+" };
                let operand = self.expr(&ty, 1);
                if self.features.data && self.out.chance(70) {
                    self.set_entry(&format!("{text} {operator}= {operand}"));
                } else {
                    self.set(&text, &format!("{text} {operator} {operand}"));
                }
            }
            _ => {
                let value = self.expr(&ty, 2);
                self.set(&text, &value);
            }
        }
    }

    pub(super) fn change_list(&mut self, list: &str, fill: Fill, element: &Type) {
        let value = self.expr(element, 1);
        let least_length = usize::from(fill == Fill::Full);
        match self.out.below(6) {
            0..=2 => self.call(&format!("push({list}, {value})")),
            3 => self.call(&format!("insert({list}, 0, {value})")),
            _ => {
                let call = self.out.pick(&["pop(@)", "remove(@, 0)", "insert(@, 0, pop(@))"]);
                self.when(&format!("len({list}) > {least_length}"), |this| {
                    this.call(&call.replace('@', list));
                });
            }
        }
    }

    pub(super) fn change_map(&mut self, map: &str, key_type: &Type, value_type: &Type) {
        let [first_key, key, _] = self.sample_keys(key_type);
        if key != first_key && self.out.chance(20) {
            return self.when(&format!("contains({map}, {key})"), |this| {
                this.print(&format!("remove({map}, {key})"));
            });
        }
        let (key, mut value) = (self.expr(key_type, 0), self.expr(value_type, 1));
        if value_type.can_add() && self.out.chance(60) {
            value = format!("get({map}, {key}, {}) + {value}", self.plain_literal(value_type));
        }
        self.set(&format!("{map}[{key}]"), &value);
    }

    /// A statement that may end the program. Some are in a branch that never runs.
    pub(super) fn risk(&mut self) {
        let condition = self.out.pick(&["len(\"\") > 0", "len(\"\") == 0", "True"]);
        self.when(condition, |this| match this.out.below(12) {
            0 => this.call("fail(\"no\")"),
            1 => this.call("exit(3)"),
            2..=7 if this.features.data => this.data_risk(),
            _ => {
                let value = this.any_pattern(patterns::RISKY, 1);
                this.print(&value);
            }
        });
    }

    fn input_or_output(&mut self) {
        if self.out.chance(50) {
            return self.when("has_input()", |this| {
                let line = this.define("input()", Type::Str);
                this.print(&line.text);
                this.block();
            });
        }
        let function = self.out.pick(&["write_file", "append_file"]);
        let text = self.expr(&Type::Str, 1);
        self.call(&format!("{function}(\"notes.txt\", {text} + $\"\\n\")"));
        self.define("read_file(\"notes.txt\")", Type::Str);
    }
}
