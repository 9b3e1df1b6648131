//! `match` statements.

use super::declarations::{Case, with_arguments};
use crate::generate::yap::types::Type;
use crate::generate::yap::{Generator, Place};

/// The patterns of one case of a `match`, and the variables that they set.
struct Arm {
    patterns: String,
    variables: Vec<Place>,
}

impl Arm {
    fn plain(patterns: &str) -> Self {
        Self { patterns: patterns.to_owned(), variables: Vec::new() }
    }
}

impl Generator {
    pub(super) fn match_statement(&mut self) {
        let enums = self.declarations.iter().filter(|it| it.record_fields().is_none());
        let enums: Vec<_> = enums.map(|it| Type::Declared(it.name)).collect();
        let mut ty = match self.out.below(10) {
            0..=5 if !enums.is_empty() => self.out.pick(&enums),
            0..=2 | 6 if self.features.dynamic_values => {
                let text = self.any_pattern(&["opaque(A)", "opaque(N)", "opaque(parse_int(S))"], 1);
                return self.match_on(&Place { text, ty: Type::Any }, false);
            }
            _ => self.out.pick(&[Type::Int, Type::Str, Type::Bool]),
        };
        if self.out.chance(30) {
            ty = ty.optional();
        }
        match self.target(|place| place.ty == ty).filter(|_| self.out.chance(70)) {
            Some(target) => self.match_on(&target, true),
            None if self.out.chance(40) => {
                let target = self.new_target(&ty);
                self.match_on(&target, true);
            }
            None => {
                let text = self.expr(&ty, 1);
                self.match_on(&Place { text, ty }, false);
            }
        }
    }

    /// The blocks may change the subject if it is a target.
    pub(super) fn match_on(&mut self, subject: &Place, is_target: bool) {
        let ty = if let Type::Optional(inner) = &subject.ty { inner } else { &subject.ty };
        let mut arms = self.arms(ty);
        self.out.random.shuffle(&mut arms);
        // The compiler may know a bool only as a dynamic value, which needs `_`.
        let is_closed =
            matches!(ty, Type::Declared(_)) || (*ty == Type::Bool && !self.features.dynamic_values);
        let has_wildcard = !is_closed || self.out.chance(25);
        if has_wildcard && self.out.chance(60) {
            arms.pop();
        }
        let has_none =
            subject.ty.optional() == subject.ty && (!has_wildcard || self.out.chance(70));
        if has_none {
            arms.insert(self.out.below(arms.len() + 1), Arm::plain("None"));
        }
        arms.extend(has_wildcard.then(|| Arm::plain("_")));

        self.out.line(format!("- match: {}", subject.text));
        self.out.line("  cases:");
        for Arm { patterns, variables } in arms {
            self.out.line(format!("    - {patterns}:"));
            self.indented(6, |this| {
                let is_new = |new: &&Place| this.variables.iter().all(|old| old.text != new.text);
                let new: Vec<_> = variables.iter().filter(is_new).cloned().collect();
                this.variables.extend(new);
                if patterns == "_"
                    && has_none
                    && let Some(present) = this.after_test(subject)
                {
                    return this.rely_on(&present);
                }
                // The names are copies, so a change to one of them or to the subject is not shared.
                match this.out.below(8) {
                    0..=1 if is_target => this.change(subject.clone()),
                    2 if !variables.is_empty() => this.change(variables[0].clone()),
                    _ => {}
                }
                if variables.is_empty() && this.out.chance(70) {
                    this.print(&patterns.len().to_string());
                }
                this.print_uses(&variables);
                match this.out.below(8) {
                    0..=1 if this.can_jump() => this.jump(variables.first()),
                    2 => this.statement(),
                    _ => {}
                }
            });
        }
    }

    /// Arms that cover a bool or an enum, or some values of another type.
    fn arms(&mut self, ty: &Type) -> Vec<Arm> {
        let patterns: &[&str] = match ty {
            Type::Declared(name) => return self.arms_of_enum(self.declaration(name).cases.clone()),
            Type::Int => &["1, 2, 3", self.out.pick(&["0", "-1", "-4, 100"])],
            Type::Str => &["\"a\"", self.out.pick(&["\"\", \"b\"", "\" é{}\\ \""])],
            Type::Bool => &["True", "False"],
            _ => &["1, \"a\"", "True", "0, 2"],
        };
        patterns.iter().copied().map(Arm::plain).collect()
    }

    fn arms_of_enum(&mut self, cases: Vec<Case>) -> Vec<Arm> {
        let mut arms: Vec<Arm> = Vec::new();
        for Case { name, fields } in cases {
            let (mut names, mut variables) = (Vec::new(), Vec::<Place>::new());
            if self.out.chance(85) {
                for (_, ty) in fields {
                    let text = self.pattern_name(&ty);
                    let is_bound = text != "_" && variables.iter().all(|it| it.text != text);
                    names.push(if is_bound { text.clone() } else { "_".to_owned() });
                    variables.extend(is_bound.then_some(Place { text, ty }));
                }
            }
            let patterns = with_arguments(name, &names);
            match arms.last_mut() {
                Some(last)
                    if last.variables.is_empty() && variables.is_empty() && self.out.chance(40) =>
                {
                    last.patterns += &format!(", {patterns}");
                }
                _ => arms.push(Arm { patterns, variables }),
            }
        }
        arms
    }

    /// `_`, a new name, or a variable of the same type, which then shows that the names live on.
    fn pattern_name(&mut self, ty: &Type) -> String {
        let old =
            self.variables.iter().rfind(|old| old.ty == *ty && old.text == old.root()).cloned();
        match (self.out.below(8), old) {
            (0, _) => "_".to_owned(),
            (1..=2, Some(old)) => old.text,
            _ => self.unused_name(),
        }
    }
}
