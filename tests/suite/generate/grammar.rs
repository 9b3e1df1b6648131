//! Writes programs from tables of patterns, and keeps track of the names in scope.
//!
//! A type is a lower-case letter. In a pattern, for a type `n`:
//! - `$n` is an expression of that type, and `$N` a variable of it;
//! - `$=n` is a new name, visible from the end of the pattern or from the next `$!`;
//! - `$+n` is a new name that is visible at once; `$#` repeats the last new name of the pattern;
//! - `$[` and `$]` open and close a scope, and `$.` is a run of statements;
//! - `$*` is such a run in a loop, and `$>n` in a function that returns `n`;
//! - `$%` is the type that the function returns, as an expression; `$@` is a counter of the pattern.
//!
//! A pattern that needs a variable that is not there is not chosen. Types before `n` are never
//! declared again.
//! A function is named only once it is complete, so nothing recurses unless a pattern says so.

use super::{NAMES, Writer};

pub struct Grammar {
    /// For each type: its literals, and its other expressions.
    pub types: &'static [(char, &'static [&'static str], &'static [&'static str])],
    pub statements: &'static [&'static str],
    /// Statements that end a block in a loop.
    pub jumps: &'static [&'static str],
    pub exit: &'static str,
    /// Whether a name may be declared again, and an expression now and then has the wrong type.
    pub is_dynamic: bool,
    pub reserved: &'static [&'static str],
}

pub struct Generator {
    grammar: &'static Grammar,
    out: Writer,
    vars: Vec<(String, char)>,
    result: Option<char>,
    in_loop: bool,
    blocks: usize,
    names: usize,
}

impl Generator {
    pub fn new(grammar: &'static Grammar, seed: u64) -> Self {
        let out = Writer::new(seed);
        Self { grammar, out, vars: Vec::new(), result: None, in_loop: false, blocks: 0, names: 0 }
    }

    /// A few of these patterns, each on its own line.
    pub fn some(&mut self, patterns: &[&str], count: usize) -> String {
        (0..count).map(|_| self.choose(patterns, 3).unwrap_or_default() + "\n").collect()
    }

    fn choose(&mut self, patterns: &[&str], depth: usize) -> Option<String> {
        let fits = |pattern: &&str| {
            let is_met = |hole: &str| match hole.chars().next().unwrap() {
                '.' | '*' | '>' => self.blocks < 3,
                ty @ 'A'..='Z' => self.vars.iter().any(|var| var.1 == ty.to_ascii_lowercase()),
                _ => true,
            };
            pattern.split('$').skip(1).all(is_met)
        };
        let patterns: Vec<&str> = patterns.iter().copied().filter(fits).collect();
        let pattern = (!patterns.is_empty()).then(|| self.out.pick(&patterns))?;
        Some(self.expand(pattern, depth))
    }

    fn expr(&mut self, mut ty: char, depth: usize) -> String {
        if self.grammar.is_dynamic && self.out.below(250) == 0 {
            ty = self.out.pick(&self.grammar.types[..4]).0;
        }
        let (_, literals, others) = self.grammar.types.iter().find(|row| row.0 == ty).unwrap();
        let compound = (depth > 0 && self.out.chance(60)).then(|| self.choose(others, depth - 1));
        let found = compound.flatten().or_else(|| self.out.chance(75).then(|| self.var(ty))?);
        found.or_else(|| self.choose(literals, 0)).unwrap()
    }

    fn var(&mut self, ty: char) -> Option<String> {
        let is_hidden =
            |index: usize| self.vars[index + 1..].iter().any(|later| later.0 == self.vars[index].0);
        let mut found: Vec<usize> =
            (0..self.vars.len()).filter(|&at| self.vars[at].1 == ty).collect();
        if found.iter().any(|&at| !is_hidden(at)) {
            found.retain(|&at| !is_hidden(at));
        }
        (!found.is_empty()).then(|| self.vars[self.out.pick(&found)].0.clone())
    }

    fn name(&mut self, ty: char) -> String {
        self.names += 1;
        let name = self.out.pick(&NAMES);
        let may_hide = self.grammar.is_dynamic && self.out.chance(30);
        let is_free = |var: &(String, char)| var.0 != name || may_hide && var.1 == ty && ty > 'm';
        if self.vars.iter().all(is_free) && !self.grammar.reserved.contains(&name) {
            name.to_owned()
        } else {
            format!("{name}{}", self.names)
        }
    }

    fn block(&mut self, margin: &str) -> String {
        self.blocks += 1;
        let count = 1 + self.out.below(3);
        let mut text = self.some(self.grammar.statements, count);
        if self.in_loop && self.out.chance(15) {
            text += &self.some(self.grammar.jumps, 1);
        } else if self.result.is_some() && self.out.chance(12) {
            text += &self.expand(self.grammar.exit, 2);
        }
        self.blocks -= 1;
        text.trim_end().replace('\n', &format!("\n{margin}"))
    }

    pub fn expand(&mut self, pattern: &str, depth: usize) -> String {
        let mut pieces = pattern.split('$');
        let mut text = pieces.next().unwrap().to_owned();
        let (mut scopes, mut waiting, mut last) = (Vec::new(), Vec::new(), String::new());
        self.names += 1;
        let counter = format!("k{}", self.names);
        for piece in pieces {
            let mut rest = piece.chars();
            let line = text.rsplit('\n').next().unwrap();
            let margin = line[..line.len() - line.trim_start().len()].to_owned();
            match rest.next().unwrap() {
                hole @ ('=' | '+') => {
                    let ty = rest.next().unwrap();
                    last = self.name(ty);
                    // A name that waits is taken all the same.
                    self.vars.push((last.clone(), if hole == '+' { ty } else { '?' }));
                    waiting.extend((hole == '=').then(|| (last.clone(), ty)));
                    text += &last;
                }
                '!' => self.vars.append(&mut waiting),
                '#' => text += &last,
                '@' => text += &counter,
                '[' => scopes.push((self.vars.len(), self.result, self.in_loop)),
                ']' => {
                    let length;
                    (length, self.result, self.in_loop) = scopes.pop().unwrap();
                    self.vars.truncate(length);
                }
                '.' => text += &self.block(&margin),
                '*' => {
                    self.in_loop = true;
                    text += &self.block(&margin);
                }
                '>' => {
                    (self.result, self.in_loop) = (rest.next(), false);
                    text += &self.block(&margin);
                }
                '%' => text += &self.expr(self.result.unwrap(), depth),
                ty @ 'A'..='Z' => text += &self.var(ty.to_ascii_lowercase()).unwrap(),
                ty => text += &self.expr(ty, depth),
            }
            text += rest.as_str();
        }
        self.vars.append(&mut waiting);
        text
    }
}
