//! Comprehensions and keys, whose names are their own and may hide variables.

use crate::generate::yap::types::{Fill, Type};
use crate::generate::yap::{Generator, Place};

/// Something to loop over.
pub struct Source {
    pub text: String,
    pub item: Type,
}

impl Generator {
    pub fn list_comprehension(&mut self, fill: Fill, element: &Type, depth: usize) -> String {
        let inside = self.comprehension(fill, element, depth, &|this| this.element(element, depth));
        format!("[{inside}]")
    }

    pub(super) fn map_comprehension(&mut self, key: &Type, value: &Type, depth: usize) -> String {
        let inside = self.comprehension(Fill::MaybeEmpty, key, depth, &|this| {
            format!("{}: {}", this.element(key, 0), this.element(value, depth))
        });
        format!("{{{inside}}}")
    }

    /// A value that is often made from the newest variable, and that may have an effect.
    fn element(&mut self, ty: &Type, depth: usize) -> String {
        let newest = self.variables.last().cloned().unwrap();
        let value = match ty {
            _ if self.out.chance(40) => self.expr(ty, depth.min(1)),
            _ if newest.ty == *ty && ty.can_add() => {
                format!("{} + {}", newest.text, self.expr(ty, 0))
            }
            _ if newest.ty.fits(ty) => newest.text,
            Type::Bool => self.test_of(&newest),
            Type::Str => format!("str({})", self.use_of(&newest)),
            Type::Int => format!("len(str({}))", self.use_of(&newest)),
            _ => self.expr(ty, depth.saturating_sub(1)),
        };
        let is_noisy = self.features.input_and_output && self.out.chance(15);
        if is_noisy { format!("noisy({value})") } else { value }
    }

    /// What stands between the brackets. The items are often of the type `related`.
    fn comprehension(
        &mut self,
        fill: Fill,
        related: &Type,
        depth: usize,
        element: &dyn Fn(&mut Self) -> String,
    ) -> String {
        let count = self.out.pick(&[1, 1, 1, 1, 2]);
        let (element, clauses) = self.clauses(count, fill, related, depth, element);
        element + &clauses
    }

    /// Returns the element and the clauses.
    fn clauses(
        &mut self,
        count: usize,
        fill: Fill,
        related: &Type,
        depth: usize,
        element: &dyn Fn(&mut Self) -> String,
    ) -> (String, String) {
        if count == 0 {
            return (element(self), String::new());
        }
        let source = self.source(fill, related, depth - 1);
        let (pattern, mut names) = self.binding(&source.item, Self::random_name);
        let mut clause = format!(" for {pattern} in {}", source.text);
        let last = names.last().cloned().unwrap();
        if fill == Fill::MaybeEmpty && self.out.chance(50) {
            let filter = if let Type::Optional(inner) = &last.ty {
                names.last_mut().unwrap().ty = (**inner).clone();
                format!("{} != None", last.text)
            } else {
                self.seeing(&names, |this| this.element(&Type::Bool, depth - 1))
            };
            clause += &format!(" if {filter}");
        }
        let (element, inner) =
            self.seeing(&names, |this| this.clauses(count - 1, fill, related, depth, element));
        (element, clause + &inner)
    }

    /// It has an item if `fill` says so.
    fn source(&mut self, fill: Fill, related: &Type, depth: usize) -> Source {
        let suits = |place: &Place| match place.ty {
            Type::List(own, _) | Type::Map(own, ..) => own == fill || own == Fill::Full,
            _ => place.ty == Type::Str && fill == Fill::MaybeEmpty,
        };
        if self.out.chance(50)
            && let Some(Place { text, ty }) = self.target(suits)
        {
            return Source { text, item: ty.item().unwrap() };
        }
        match self.out.below(8) {
            0..=1 => Source {
                text: self.out.pick(&["range(3)", "range(1, 3)"]).to_owned(),
                item: Type::Int,
            },
            2..=3 => self.pairs(fill, depth),
            choice => {
                let item = if choice < 6 { related.clone() } else { self.random_type(0) };
                Source { text: self.expr(&Type::list(fill, &item), depth), item }
            }
        }
    }

    /// A list of tuples.
    pub(super) fn pairs(&mut self, fill: Fill, depth: usize) -> Source {
        let known = self.target(|place| matches!(place.ty, Type::List(..)));
        let second = known.map_or_else(|| self.random_type(0), |list| list.ty.item().unwrap());
        let list = |this: &mut Self, element: &Type| {
            let fill = if this.out.chance(70) { Fill::Full } else { fill };
            this.expr(&Type::list(fill, element), depth)
        };
        let first = self.random_type(0);
        let (text, first) = match self.out.below(8) {
            0..=2 if self.features.maps => {
                let key = self.random_key_type();
                (format!("items({})", self.expr(&Type::map(fill, &key, &second), depth)), key)
            }
            0 | 3..=4 => (format!("enumerate({})", list(self, &second)), Type::Int),
            1 | 5 => (format!("zip({}, {})", list(self, &first), list(self, &second)), first),
            6 => {
                let inner = format!("enumerate({})", list(self, &first));
                (
                    format!("zip({inner}, {})", list(self, &second)),
                    Type::Tuple(vec![Type::Int, first]),
                )
            }
            _ => (list(self, &Type::Tuple(vec![first.clone(), second.clone()])), first),
        };
        Source { text, item: Type::Tuple(vec![first, second]) }
    }

    /// A key, such as `word -> len(word)`, that puts elements of this type in order.
    pub fn ordering_key(&mut self, element: &Type) -> String {
        let (pattern, names) = self.binding(element, Self::random_name);
        let key = self.seeing(&names, |this| {
            let own = this.place_in(names.clone(), |place| place.ty.is_ordered());
            match (own, this.out.below(6)) {
                (Some(own), 0) if own.ty.is_number() => format!("-{}", own.text),
                (Some(own), 0..=2) => own.text,
                (Some(own), 3) => format!("({}, {})", this.element(&Type::Bool, 0), own.text),
                _ => {
                    let ty = this.out.pick(&[Type::Int, Type::Int, Type::Str, Type::Number]);
                    this.element(&ty, 0)
                }
            }
        });
        format!("{pattern} -> {key}")
    }

    pub(super) fn grouping(&mut self) {
        let (element, key) = (self.random_type(1), self.random_key_type());
        let fill = self.random_fill();
        let list = self.expr(&Type::list(fill, &element), 1);
        let (pattern, names) = self.binding(&element, Self::random_name);
        let value = self.seeing(&names, |this| this.element(&key, 1));
        let ty = Type::map(Fill::MaybeEmpty, &key, &Type::list(Fill::Full, &element));
        let groups = self.define(&format!("group({list}, {pattern} -> {value})"), ty);
        self.print(&groups.text);
    }
}
