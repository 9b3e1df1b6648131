//! Values that may be `None`, with and without a test that rules it out.

use crate::generate::yap::types::Type;
use crate::generate::yap::{Generator, Place};

impl Generator {
    /// What an optional place is once a test has ruled `None` out. A test tells nothing about an
    /// element of a list or a map, so the place must be a variable or a field of a record.
    pub(super) fn after_test(&self, Place { text, ty }: &Place) -> Option<Place> {
        let Type::Optional(inner) = ty else { return None };
        let whole = text.rsplit_once('.').map(|(whole, _)| whole);
        let can_be_tested = |variable: &Place| {
            variable.text == *text
                || (whole == Some(&variable.text) && matches!(variable.ty, Type::Declared(_)))
        };
        self.variables
            .iter()
            .any(can_be_tested)
            .then(|| Place { text: text.clone(), ty: (**inner).clone() })
    }

    /// A variable or a field that may be `None`, with the type that it has otherwise.
    fn known_optional(&mut self) -> Option<Place> {
        let place = self.target(|place| matches!(place.ty, Type::Optional(_)))?;
        self.after_test(&place)
    }

    /// A condition that relies on the type of a place.
    pub(super) fn test_of(&mut self, place: &Place) -> String {
        match &place.ty {
            Type::Bool => place.text.clone(),
            ty if ty.is_ordered() => format!("{} <= {}", place.text, self.expr(ty, 0)),
            _ => format!("len(str({})) > 3", self.use_of(place)),
        }
    }

    /// A bool, a string or an int that uses an optional place behind a test.
    pub(super) fn guarded(&mut self, ty: &Type) -> Option<String> {
        let place = self.known_optional()?;
        let text = &place.text;
        let value = self.seeing(std::slice::from_ref(&place), |this| match ty {
            Type::Bool => this.test_of(&place),
            Type::Str => format!("str({})", this.use_of(&place)),
            _ if place.ty == *ty => this.use_of(&place),
            _ => format!("len(str({}))", this.use_of(&place)),
        });
        Some(match self.out.below(if *ty == Type::Bool { 5 } else { 2 }) {
            0 => format!("({value} if {text} != None else {})", self.expr(ty, 0)),
            1 => format!("({} if {text} == None else {value})", self.expr(ty, 0)),
            2 => format!("({text} != None and {value})"),
            3 => format!("({text} == None or {value})"),
            _ => format!("(not {text} == None and {value})"),
        })
    }

    pub(super) fn test_for_none(&mut self) {
        let place = self.known_optional().unwrap_or_else(|| {
            let ty = self.type_such_that(|ty| ty.optional() != *ty);
            let (value, text) = (self.expr(&ty.optional(), 1), self.unused_name());
            self.set(&text, &value);
            self.bind(&text, ty.optional());
            Place { text, ty }
        });
        let text = &place.text;
        let rely = |this: &mut Self| this.rely_on(&place);
        match self.out.below(8) {
            0..=2 if self.can_jump() => {
                self.when(&format!("{text} == None"), |this| this.jump(None));
                rely(self);
            }
            0 | 3 => {
                self.when(&format!("{text} == None"), Self::block);
                self.clause("else", rely);
            }
            1 | 4 => {
                let test = self.seeing(std::slice::from_ref(&place), |this| this.test_of(&place));
                self.when(&format!("{text} != None and {test}"), rely);
            }
            5 => {
                self.out.line(format!("- while: {text} != None"));
                self.loop_body(|this| {
                    this.print_uses(std::slice::from_ref(&place));
                    this.set(text, "None");
                });
            }
            6 => {
                self.when(&format!("{text} == None"), |this| {
                    let value = this.expr(&place.ty, 1);
                    this.set(text, &value);
                });
                self.print_uses(std::slice::from_ref(&place));
            }
            _ => self.when(&format!("{text} != None"), rely),
        }
    }

    /// Writes statements in which an optional place is known to hold a value.
    pub(super) fn rely_on(&mut self, place: &Place) {
        let places = std::slice::from_ref(place);
        self.seeing(places, |this| {
            if this.out.chance(40) {
                this.change(place.clone());
            }
            this.print_uses(places);
            this.block();
        });
    }

    /// Uses a value that the compiler must check, and that is seldom `None`.
    pub(super) fn use_without_test(&mut self) {
        let ty = self.type_such_that(|ty| ty.optional() != *ty);
        let options = &["T if True else None", "maybe(True, T)", "[None, T][1]", "maybe(B, T)"];
        let (value, text) = (self.pattern(options, &ty, 1), self.unused_name());
        self.set(&text, &value);
        let place = Place { text, ty };
        if self.out.chance(40) {
            self.change(place.clone());
        }
        self.print_uses(std::slice::from_ref(&place));
        self.bind(&place.text, place.ty.optional());
    }
}
