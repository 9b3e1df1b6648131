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
    /// Whether it must keep its plain type, and so must its parts.
    pub is_pinned: bool,
    pub are_parts_pinned: bool,
    /// Whether it is a string that a function returns, which is often lent rather than made.
    pub is_returned: bool,
    /// Whether it is a field, an element or a constant, and so can be read from anywhere.
    pub is_stored: bool,
    pub is_element: bool,
    pub reading: Reading,
}

#[derive(Default)]
pub struct Classes {
    parents: Vec<usize>,
    /// The classes of the parts of a tuple. The elements of a list or a map are its only part.
    parts: Vec<Vec<Class>>,
    facts: Vec<Facts>,
}

impl Classes {
    pub fn add(&mut self, facts: Facts) -> Class {
        self.parents.push(self.parents.len());
        self.parts.push(Vec::new());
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
        let element = self.part(class, 0);
        self.facts(element).is_element = true;
        element
    }

    pub fn part(&mut self, class: Class, index: usize) -> Class {
        let root = self.root(class);
        while self.parts[root].len() <= index {
            let part = self.add(Facts { is_stored: true, ..Facts::default() });
            self.parts[root].push(part);
        }
        self.parts[root][index]
    }

    pub fn pin_parts(&mut self, class: Class) {
        self.facts(class).are_parts_pinned = true;
    }

    /// Takes the pairs for the edges of a graph, and gives each the number of the cycle that it is on.
    pub fn cycles(&mut self, pairs: &[(Class, Class)]) -> Vec<Option<usize>> {
        let pairs =
            Vec::from_iter(pairs.iter().map(|&(from, to)| (self.root(from), self.root(to))));
        let mut edges = vec![Vec::new(); self.parents.len()];
        pairs.iter().for_each(|&(from, to)| edges[from].push(to));
        let cycles = crate::graph::cycles(&edges);
        pairs
            .iter()
            .map(|&(from, to)| cycles[from].filter(|_| cycles[from] == cycles[to]))
            .collect()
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
        own.are_parts_pinned |= other.are_parts_pinned;
        own.is_returned |= other.is_returned;
        own.is_stored |= other.is_stored;
        own.is_element |= other.is_element;
        own.reading = own.reading.max(other.reading);
        let (own, other) = (self.parts[a].clone(), std::mem::take(&mut self.parts[b]));
        self.parts[a].extend(other.iter().skip(own.len()));
        own.into_iter().zip(other).for_each(|(own, other)| self.unite(own, other));
    }

    /// Pins the parts of whatever is pinned, and of queues, which are converted as a whole.
    pub fn spread_pins(&mut self) {
        let holds_pins =
            |facts: &Facts| facts.is_pinned || facts.are_parts_pinned || facts.is_wanted;
        let roots = (0..self.parents.len()).filter(|&index| self.parents[index] == index);
        let mut pending = Vec::from_iter(roots.filter(|&root| holds_pins(&self.facts[root])));
        while let Some(whole) = pending.pop() {
            for part in self.parts[whole].clone() {
                if !std::mem::replace(&mut self.facts(part).is_pinned, true) {
                    pending.push(self.root(part));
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
            Type::Tuple(parts) => {
                let chosen = |(index, plain): (usize, &Type)| {
                    let part = self.part(class, index);
                    self.chosen_type(part, plain)
                };
                Type::Tuple(parts.iter().enumerate().map(chosen).collect())
            }
            _ => plain.clone(),
        }
    }
}
