//! Seeded generators of programs that end.

mod grammar;
pub mod yap;
pub mod yapl;
pub mod yartbml;
pub mod yeep;
pub mod yo;

pub struct Program {
    pub source: String,
    /// Whether the generator may have broken a rule of the language. If not, the program must
    /// compile without `--defer-errors`.
    pub has_mistake: bool,
    /// Whether it uses YAP's structured data: records, tuples, `None`, `inout` and the like.
    pub uses_data: bool,
}

/// Names that are awkward in Rust, or that become alike there.
const NAMES: [&str; 30] = [
    "a", "b", "n", "x", "total", "items", "row", "self", "Self", "fn", "_", "type", "Some", "main",
    "myVar", "my_var", "gen", "value", "depth", "held", "rt", "Out", "last_x", "_x", "x_2", "text",
    "foo", "len", "state", "item",
];

/// Random choices, and indented lines of output.
struct Writer {
    random: fastrand::Rng,
    text: String,
    indent: usize,
}

impl Writer {
    fn new(seed: u64) -> Self {
        Self { random: fastrand::Rng::with_seed(seed), text: String::new(), indent: 0 }
    }

    fn below(&mut self, bound: usize) -> usize {
        self.random.u32(..bound as u32) as usize
    }

    fn chance(&mut self, percent: usize) -> bool {
        self.below(100) < percent
    }

    fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())].clone()
    }

    fn line(&mut self, line: impl AsRef<str>) {
        self.text += &format!("{}{}\n", " ".repeat(self.indent), line.as_ref());
    }
}
