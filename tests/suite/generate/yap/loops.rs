//! Loops, all of which end.

use super::types::{Fill, Type};
use super::{Generator, Place};

impl Generator {
    pub(super) fn loop_body(&mut self, body: impl FnOnce(&mut Self)) {
        self.loop_depth += 1;
        self.keeping_types(|this| this.clause("do", body));
        self.loop_depth -= 1;
    }

    /// Writes a `for` loop. The body is given the loop's variable.
    pub(super) fn for_each(
        &mut self,
        source: &str,
        item: Type,
        body: impl FnOnce(&mut Self, Place),
    ) {
        let name = self.unused_name();
        self.out.line(format!("- for: {name} in {source}"));
        self.loop_body(|this| {
            let variable = this.bind(&name, item);
            body(this, variable);
        });
    }

    pub(super) fn for_loop(&mut self) {
        let ty = self.iterable_type();
        let source = self.expr(&ty, 2);
        self.for_each(&source, ty.item().unwrap(), |this, item| {
            let value = this.use_of(&item);
            this.print(&value);
            this.block();
        });
    }

    pub(super) fn while_loop(&mut self) {
        let (counter, extra) = (self.numbered_name("count"), self.expr(&Type::Bool, 1));
        self.set(&counter, "0");
        let conditions =
            ["True".to_owned(), format!("{counter} < 3"), format!("{counter} < 3 and {extra}")];
        let condition = self.out.pick(&conditions);
        self.out.line(format!("- while: {condition}"));
        self.loop_body(|this| {
            this.set(&counter, &format!("{counter} + 1"));
            if condition == "True" {
                this.when(&format!("{counter} > 3"), |this| this.out.line("- break:"));
            }
            this.statement();
            this.block();
        });
    }

    pub(super) fn iterable_type(&mut self) -> Type {
        if self.out.chance(30) {
            return Type::Str;
        }
        let (fill, element) = (self.random_fill(), self.random_type(1));
        self.collection_of(fill, &element)
    }

    pub(super) fn search(&mut self) {
        let known = self.variables.iter().rfind(|variable| variable.ty.item().is_some()).cloned();
        let source = known.unwrap_or_else(|| {
            let ty = self.iterable_type();
            self.new_variable(ty, 1)
        });
        self.search_in(&source);
    }

    /// Loops over a variable and leaves early, after moving, changing or returning that variable.
    pub(super) fn search_in(&mut self, source: &Place) {
        self.keeping_types(|this| {
            if this.out.chance(40) {
                this.change(source.clone());
            }
            let found = this.out.chance(40).then(|| this.new_variable(source.ty.clone(), 0));
            let (items, item_type) = this.view_of(source);
            this.for_each(&items, item_type, |this, item| {
                let wanted = this.plain_literal(&item.ty);
                let operator = this.out.pick(&["==", "!="]);
                let condition = if item.ty == Type::Str || item.ty.is_number() {
                    format!("{} {operator} {wanted}", item.text)
                } else {
                    format!("[{}] {operator} [{wanted}]", item.text)
                };
                this.when(&condition, |this| {
                    if let Some(found) = &found {
                        this.set(&found.text, &source.text);
                    } else if this.out.chance(30) {
                        this.change(source.clone());
                    }
                    this.jump(Some(source));
                });
                this.block();
            });
        });
    }

    /// An expression that visits the items of a variable, and the type of those items.
    fn view_of(&mut self, Place { text, ty }: &Place) -> (String, Type) {
        let item = ty.item().unwrap();
        let (function, item) = match (ty, self.out.below(8)) {
            (Type::Str, 0..=2) => (self.out.pick(&["chars", "split", "lines"]), item),
            (Type::List(..), 0..=1) => ("reversed", item),
            (Type::Map(..), 0..=1) => ("keys", item),
            (Type::Map(_, _, value), 2..=3) => ("values", (**value).clone()),
            _ => return (text.clone(), item),
        };
        (format!("{function}({text})"), item)
    }

    /// An inner loop over the cells of a grid.
    pub(super) fn sweep(&mut self) {
        let cell = self.random_type(0);
        let first = self.expr(&cell, 0);
        let ty = Type::list(Fill::Full, &Type::list(Fill::Full, &cell));
        let grid = self.unused_name();
        self.set(&grid, &format!("repeat(repeat({first}, 2), 2)"));
        self.bind(&grid, ty);
        let row = format!("{grid}[{}]", self.out.pick(&[0, 0, 0, 1, 1, 1, 2]));
        let end = self.out.pick(&["0".to_owned(), "2".to_owned(), format!("len({grid}[0])")]);
        self.for_each(&format!("range({end})"), Type::Int, |this, Place { text: column, .. }| {
            let value = if this.out.chance(50) {
                format!("{row}[1 - {column}]")
            } else {
                this.expr(&cell, 1)
            };
            this.set(&format!("{row}[{column}]"), &value);
            this.block();
        });
    }
}
