//! Sets of slots that must share one representation, kept as a union-find structure.

use super::Reading;
use crate::ir::Type;
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq)]
pub struct Class(usize);

#[derive(Clone, Copy, Default)]
pub struct Facts {
    /// Whether an indexed string or a queue would serve it better.
    pub is_wanted: bool,
    /// Whether it must keep its plain type, and so must its elements.
    pub is_pinned: bool,
    /// Whether it is a field, an element or a constant, and so can be read from anywhere.
    pub is_stored: bool,
    pub is_element: bool,
    pub reading: Reading,
}

#[derive(Default)]
pub struct Classes {
    parents: Vec<usize>,
    elements: Vec<Option<Class>>,
    facts: Vec<Facts>,
}

impl Classes {
    pub fn add(&mut self, facts: Facts) -> Class {
        self.parents.push(self.parents.len());
        self.elements.push(None);
        self.facts.push(facts);
        Class(self.parents.len() - 1)
    }

    fn root(&mut self, Class(mut index): Class) -> usize {
        while self.parents[index] != index {
            self.parents[index] = self.parents[self.parents[index]];
            index = self.parents[index];
        }
        index
    }

    pub fn facts(&mut self, class: Class) -> &mut Facts {
        let root = self.root(class);
        &mut self.facts[root]
    }

    /// The class of the elements of the lists, or of the values of the maps, in a class.
    pub fn element(&mut self, class: Class) -> Class {
        let root = self.root(class);
        let element = self.elements[root].unwrap_or_else(|| {
            self.add(Facts { is_stored: true, is_element: true, ..Facts::default() })
        });
        *self.elements[root].insert(element)
    }

    pub fn pin_elements(&mut self, class: Class) {
        let element = self.element(class);
        self.facts(element).is_pinned = true;
    }

    pub fn unite(&mut self, a: Class, b: Class) {
        let (a, b) = (self.root(a), self.root(b));
        if a == b {
            return;
        }
        self.parents[b] = a;
        let (other, own) = (self.facts[b], &mut self.facts[a]);
        own.is_wanted |= other.is_wanted;
        own.is_pinned |= other.is_pinned;
        own.is_stored |= other.is_stored;
        own.is_element |= other.is_element;
        own.reading = own.reading.max(other.reading);
        match (self.elements[a], self.elements[b]) {
            (Some(own), Some(other)) => self.unite(own, other),
            (own, other) => self.elements[a] = own.or(other),
        }
    }

    /// Pins the elements of whatever is pinned, and of queues, which are converted as a whole.
    pub fn spread_pins(&mut self) {
        for start in 0..self.parents.len() {
            let mut root = self.root(Class(start));
            while let Some(element) = self.elements[root]
                .filter(|_| self.facts[root].is_pinned || self.facts[root].is_wanted)
            {
                root = self.root(element);
                if std::mem::replace(&mut self.facts[root].is_pinned, true) {
                    break;
                }
            }
        }
    }

    pub fn is_chosen(&mut self, class: Class) -> bool {
        let facts = self.facts(class);
        facts.is_wanted && !facts.is_pinned
    }

    /// The type for a slot of this class, whose plain type is given.
    pub fn chosen_type(&mut self, class: Class, plain: &Type) -> Type {
        match plain {
            Type::Str if self.is_chosen(class) => Type::IndexedStr,
            Type::List(item) if self.is_chosen(class) => Type::Queue(Arc::clone(item)),
            Type::List(_) | Type::Map(..) => {
                let element = self.element(class);
                plain.map_parts(|part| self.chosen_type(element, part))
            }
            _ => plain.clone(),
        }
    }
}
