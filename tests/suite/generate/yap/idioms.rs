//! Groups of statements that people write together, and that the compiler has special rules for.

use super::types::{Fill, Type};
use super::{Generator, Place};

impl Generator {
    /// Takes a part out of a collection, changes it, reads from it and puts it back.
    pub(super) fn take_out_and_put_back(&mut self) {
        self.keeping_types(|this| {
            let whole = this.nested_collection();
            let (text, known) = (&whole.text, this.variables.len());
            match (whole.ty.clone(), this.out.below(8)) {
                (Type::List(_, element), 0) => {
                    let copy = this.edit_copy(&format!("pop({text})"), *element);
                    this.call(&format!("push({text}, {copy})"));
                }
                (Type::List(_, element), 1..=2) => {
                    this.for_each(&format!("range(len({text}))"), Type::Int, |this, index| {
                        this.edit_part(&format!("{text}[{}]", index.text), *element);
                    });
                }
                (Type::Map(_, key, value), 0..=1) => {
                    let (key, default) = (this.expr(&key, 0), this.plain_literal(&value));
                    let copy = this.edit_copy(&format!("get({text}, {key}, {default})"), *value);
                    this.set(&format!("{text}[{key}]"), &copy);
                }
                (Type::Map(_, key, value), 2..=3) => this.for_each(text, *key, |this, key| {
                    this.edit_part(&format!("{text}[{}]", key.text), *value);
                }),
                _ => {
                    let part = this.part(&whole).unwrap();
                    this.edit_part(&part.text, part.ty);
                }
            }
            // What was read from the part is still needed after the part has gone back.
            for variable in this.variables.clone().split_off(known) {
                this.print(&variable.text);
            }
        });
    }

    /// A variable that has parts, which mostly have parts of their own.
    fn nested_collection(&mut self) -> Place {
        if !self.variables.is_empty() {
            let variable = self.out.pick(&self.variables);
            if self.part(&variable).is_some() {
                return variable;
            }
        }
        let (leaf, fill) =
            (self.random_type(0), self.out.pick(&[Fill::Full, Fill::Full, Fill::MaybeEmpty]));
        // A part of a part can be borrowed only if it is no number.
        let leaf = if self.out.chance(50) { Type::Str } else { leaf };
        let part = match self.out.below(8) {
            0 if self.features.maps => Type::FixedMap(self.out.below(3)),
            1 => Type::Str,
            _ => self.collection_of(fill, &leaf),
        };
        let ty = self.collection_of(Fill::Full, &part);
        let value = self.literal(&ty, 0);
        self.define(&value, ty)
    }

    /// Prefers a change that needs the old value, such as `push`, to an assignment.
    fn change_in_place(&mut self, place: Place) {
        match &place.ty {
            Type::List(fill, element) => self.change_list(&place.text, *fill, element),
            Type::Map(_, key, value) => self.change_map(&place.text, key, value),
            _ => self.change(place),
        }
    }

    fn edit_part(&mut self, part: &str, ty: Type) {
        let copy = self.edit_copy(part, ty);
        self.set(part, &copy);
    }

    /// Sets a variable to a value, works on it, and returns its name.
    fn edit_copy(&mut self, value: &str, ty: Type) -> String {
        // The compiler moves the part out only if nothing else touches the collection meanwhile,
        // so most edits are kept from seeing any other variable.
        let name = self.numbered_name("part");
        self.set(&name, value);
        let is_isolated = self.out.chance(70);
        let hidden = if is_isolated { std::mem::take(&mut self.variables) } else { Vec::new() };
        let copy = self.bind(&name, ty);
        self.change_in_place(copy.clone());
        let mut readings = Vec::new();
        for _ in 0..self.out.pick(&[0, 1, 1, 1, 2, 2]) {
            match self.out.below(8) {
                0..=4 => {
                    let source = self.part(&copy).unwrap_or_else(|| copy.clone());
                    let reading = Place { text: self.numbered_name("seen"), ty: source.ty };
                    self.set(&reading.text, &source.text);
                    readings.push(reading);
                }
                5 => self.change(copy.clone()),
                6 if self.can_jump() && !is_isolated => {
                    let condition = self.expr(&Type::Bool, 1);
                    self.when(&condition, |this| this.jump(Some(&copy)));
                }
                _ => {
                    let value = self.use_of(&copy);
                    self.print(&value);
                }
            }
        }
        if self.out.chance(90) {
            self.variables.retain(|variable| variable.text != name);
        }
        self.variables.splice(..0, hidden);
        self.variables.extend(readings);
        name
    }

    /// An expression that works only if the place really has its type.
    pub(super) fn use_of(&mut self, Place { text, ty }: &Place) -> String {
        match ty {
            Type::List(_, element) if **element == Type::Str => format!("join({text}, \",\")"),
            Type::List(_, element) if element.is_number() => format!("sum({text})"),
            _ if ty.can_add() => format!("{text} + {}", self.expr(ty, 0)),
            Type::Optional(inner) => format!("{text} ?? {}", self.expr(inner, 0)),
            Type::Tuple(_) | Type::Declared(_) => {
                let whole = Place { text: text.clone(), ty: ty.clone() };
                self.part(&whole).map_or(whole.text, |part| self.use_of(&part))
            }
            Type::Bool => format!("not {text}"),
            Type::Map(..) | Type::FixedMap(_) => format!("keys({text})"),
            _ => text.clone(),
        }
    }

    /// Fills empty lists or maps, whose type only the later statements tell.
    pub(super) fn gather(&mut self) {
        let (name, element) = (self.numbered_name("all"), self.random_type(1));
        let (list, key) = (Type::list(Fill::MaybeEmpty, &element), self.random_key_type());
        let map = Type::map(Fill::MaybeEmpty, &key, &element);
        let mut shapes = vec![
            ("[]", list.clone()),
            ("[]", list.clone()),
            ("{}", map.clone()),
            ("{}", Type::map(Fill::MaybeEmpty, &key, &list)),
            ("[[], []]", Type::list(Fill::Full, &list)),
            ("[{}]", Type::list(Fill::Full, &map)),
            ("{\"a\": [], \"b\": []}", Type::map(Fill::Full, &Type::Str, &list)),
        ];
        shapes.retain(|(empty, _)| self.features.maps || !empty.contains('{'));
        let (empty, ty) = self.out.pick(&shapes);
        self.set(&name, empty);
        let collection = self.bind(&name, ty);
        let rounds = self.out.pick(&["range(2)", "range(2)", "range(len(\"\"))"]);
        self.for_each(rounds, Type::Int, |this, _| this.change(collection.clone()));
        let source = self.part(&collection).unwrap_or(collection);
        self.for_each(&source.text, source.ty.item().unwrap(), |this, item| {
            let value = this.use_of(&item);
            this.print(&value);
        });
    }

    /// A list that stays empty on one path fits there, whatever it holds on the other.
    pub(super) fn fill_on_one_path(&mut self) {
        let (name, held) = (self.numbered_name("maybe"), self.random_type(0));
        self.set(&name, "[]");
        let is_misused = self.features.dynamic_values && self.out.chance(80);
        let condition =
            if is_misused { "len(\"\") > 0".to_owned() } else { self.expr(&Type::Bool, 1) };
        self.when(&condition, |this| {
            let value = this.expr(&held, 0);
            this.call(&format!("push({name}, {value})"));
        });
        let expected = if is_misused { self.random_type(0) } else { held };
        let list = Place { text: name, ty: Type::list(Fill::MaybeEmpty, &expected) };
        let value = self.use_of(&list);
        self.print(&value);
        if !is_misused {
            self.variables.push(list);
        }
    }

    /// A variable that is set in one branch, and read under the same condition.
    pub(super) fn set_on_one_path(&mut self) {
        let (flag, condition) = (self.numbered_name("flag"), self.expr(&Type::Bool, 1));
        self.set(&flag, &condition);
        let variable = Place { text: self.numbered_name("only"), ty: self.random_type(1) };
        if self.features.dynamic_values && !variable.ty.is_never_dynamic() && self.out.chance(60) {
            let other = self.expr(&Type::Any, 0);
            self.set(&variable.text, &other);
        }
        self.when(&flag, |this| {
            let value = this.expr(&variable.ty, 1);
            this.set(&variable.text, &value);
        });
        let guard = if self.out.chance(85) { &flag } else { "True" };
        self.when(guard, |this| {
            let value = this.use_of(&variable);
            this.print(&value);
            this.variables.push(variable);
            this.block();
        });
    }
}
