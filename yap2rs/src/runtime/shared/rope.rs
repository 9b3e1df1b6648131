//! The string in a dynamic value. Joining two copies neither until the result is read.

use crate::runtime::common::indexed::Offsets;
use std::cell::{Cell, OnceCell};
use std::ops;
use std::rc::Rc;

#[derive(Clone)]
pub struct Rope(Rc<Strands>);

/// It has either the text, or the two halves from which to make it.
#[allow(dead_code, reason = "a program may never read a string by position")]
struct Strands {
    text: OnceCell<String>,
    halves: Cell<Option<[Rope; 2]>>,
    characters: usize,
    offsets: OnceCell<Box<Offsets>>,
}

impl From<String> for Rope {
    fn from(text: String) -> Self {
        let characters = text.chars().count();
        Self(Rc::new(Strands {
            text: OnceCell::from(text),
            halves: Cell::new(None),
            characters,
            offsets: OnceCell::new(),
        }))
    }
}

impl ops::Deref for Rope {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        self.0.text.get_or_init(|| twisted(self.0.halves.take()))
    }
}

/// The text of two halves, which may nest to any depth.
fn twisted(halves: Option<[Rope; 2]>) -> String {
    let (mut whole, mut pending) =
        (String::new(), Vec::from_iter(halves.into_iter().flatten().rev()));
    while let Some(mut rope) = pending.pop() {
        let halves = rope.0.halves.take();
        pending.extend(halves.clone().into_iter().flatten().rev());
        rope.0.halves.set(halves);
        // A first piece that nothing else holds is appended to.
        match Rc::get_mut(&mut rope.0).filter(|_| whole.is_empty()) {
            Some(first) => whole = first.text.take().unwrap_or_default(),
            None => whole.push_str(rope.0.text.get().map_or("", String::as_str)),
        }
    }
    whole
}

/// Takes a long chain of halves apart in a loop.
impl Drop for Strands {
    fn drop(&mut self) {
        let mut pending = Vec::from_iter(self.halves.take().into_iter().flatten());
        while let Some(rope) = pending.pop() {
            pending.extend(
                Rc::into_inner(rope.0)
                    .and_then(|strands| strands.halves.take())
                    .into_iter()
                    .flatten(),
            );
        }
    }
}

impl Rope {
    pub fn characters(&self) -> usize {
        self.0.characters
    }

    pub fn followed_by(&self, more: &Self) -> Self {
        let characters = self.0.characters + more.0.characters;
        if characters < 64 {
            return Self::from([&**self, &**more].concat());
        }
        let halves = Cell::new(Some([self.clone(), more.clone()]));
        Self(Rc::new(Strands {
            text: OnceCell::new(),
            halves,
            characters,
            offsets: OnceCell::new(),
        }))
    }

    /// The characters from one position up to another.
    pub fn strand(&self, start: i64, end: i64) -> Option<&str> {
        let text: &str = self;
        let index = || {
            if text.len() == self.0.characters {
                Offsets::default()
            } else {
                Offsets::of_text(text)
            }
        };
        Offsets::part_of(self.0.offsets.get_or_init(|| Box::new(index())), text, start, end)
    }
}
