//! Random YAP. It mostly respects types, so that programs run far, and now and then does not.

use super::{NAMES, Writer};

#[derive(Clone, PartialEq, Debug)]
enum Type {
    Int,
    Float,
    Number,
    Bool,
    Str,
    List(Box<Type>),
    /// Keys are ints if the flag is set, and strings otherwise.
    Map(bool, Box<Type>),
    Record(usize),
    Any,
}

#[derive(Clone)]
struct Function {
    name: String,
    params: Vec<Type>,
    result: Option<Type>,
}

struct Generator {
    out: Writer,
    vars: Vec<(String, Type)>,
    constants: Vec<(String, Type)>,
    functions: Vec<Function>,
    /// Inside a function: what it returns.
    result: Option<Option<Type>>,
    loops: usize,
    blocks: usize,
    counters: usize,
}

fn list(item: &Type) -> Type {
    Type::List(Box::new(item.clone()))
}

fn fields(record: usize) -> Vec<(&'static str, Type)> {
    match record {
        0 => vec![("x", Type::Float), ("y", Type::Int)],
        1 => vec![("name", Type::Str), ("type", Type::Int), ("tags", list(&Type::Str))],
        _ => vec![("at", Type::Record(0)), ("Owner", Type::Record(1)), ("ok", Type::Bool)],
    }
}

pub fn program(seed: u64) -> String {
    let (vars, constants, functions) = Default::default();
    let mut generator = Generator {
        out: Writer::new(seed),
        vars,
        constants,
        functions,
        result: None,
        loops: 0,
        blocks: 0,
        counters: 0,
    };
    for index in 0..generator.out.below(3) {
        let (name, ty) = (format!("limit{index}"), generator.ty(2));
        let value = generator.literal(&ty, 0);
        generator.set(&name, &value);
        generator.constants.push((name, ty));
    }
    let size = generator.out.pick(&[1, 1, 1, 1, 2, 3]);
    for index in 0..generator.out.below(size + 1) {
        generator.function(index);
    }
    (0..2 * size + generator.out.below(3 * size)).for_each(|_| generator.stmt());
    for (name, _) in generator.vars.clone() {
        if generator.out.chance(70) {
            generator.out.line(format!("- print: {name}"));
        }
    }
    generator.out.text
}

impl Generator {
    fn ty(&mut self, depth: usize) -> Type {
        match self.out.below(if depth == 0 { 12 } else { 21 }) {
            0..=3 => Type::Int,
            4 | 5 => Type::Float,
            6 => Type::Bool,
            7..=9 => Type::Str,
            10 => Type::Number,
            11 => Type::Any,
            12..=16 => list(&self.ty(depth - 1)),
            17 | 18 => Type::Map(self.out.chance(40), Box::new(self.ty(depth - 1))),
            _ => Type::Record(self.out.below(3)),
        }
    }

    fn function(&mut self, index: usize) {
        let name = format!(
            "{}{}",
            self.out.pick(&["f", "a", "self", "main", "Total", "type"]),
            ["", "_", "2", "_x"][index]
        );
        let params: Vec<Type> = (0..self.out.below(4)).map(|_| self.ty(2)).collect();
        let result = self.out.chance(85).then(|| self.ty(2));
        let (is_typed, first) = (self.out.chance(40), self.out.below(NAMES.len() - 3));
        self.vars =
            NAMES[first..].iter().map(|name| name.to_string()).zip(params.clone()).collect();
        let declare = |(name, ty): &(String, Type)| {
            if is_typed { format!(", {name}: {}", spelled(ty)) } else { format!(", {name}") }
        };
        let arrow = result
            .iter()
            .filter(|_| is_typed)
            .map(|ty| format!(" -> {}", spelled(ty)))
            .collect::<String>();
        let header = format!(
            "- function: {name}(fuel{}{}){arrow}",
            if is_typed { ": int" } else { "" },
            self.vars.iter().map(declare).collect::<String>()
        );
        self.result = Some(result.clone());
        self.nested(&header, "do", |generator| {
            (0..generator.out.below(4)).for_each(|_| generator.stmt());
            if generator.out.chance(35) {
                let args: String =
                    params.iter().map(|ty| format!(", {}", generator.expr(ty, 1))).collect();
                let word = if result.is_some() { "return" } else { "call" };
                generator.nested("- if: fuel > 0", "then", |generator| {
                    generator.out.line(format!("- {word}: {name}(fuel - 1{args})"))
                });
            }
            if result.is_some() && generator.out.chance(97) {
                generator.leave();
            }
        });
        (self.result, self.vars) = (None, Vec::new());
        self.functions.push(Function { name, params, result });
    }

    fn leave(&mut self) {
        let value = self.result.clone().flatten().map(|ty| self.expr(&ty, 2)).unwrap_or_default();
        self.out.line(format!("- return: {value}"));
    }

    fn nested(&mut self, header: &str, clause: &str, body: impl FnOnce(&mut Self)) {
        self.out.line(header);
        self.clause(clause, body);
    }

    fn clause(&mut self, clause: &str, body: impl FnOnce(&mut Self)) {
        self.out.line(format!("  {clause}:"));
        let known = self.vars.len();
        (self.out.indent, self.blocks) = (self.out.indent + 4, self.blocks + 1);
        body(self);
        (self.out.indent, self.blocks) = (self.out.indent - 4, self.blocks - 1);
        if self.out.chance(92) {
            self.vars.truncate(known);
        }
    }

    fn block(&mut self) {
        (0..self.out.below(4)).for_each(|_| self.stmt());
    }

    fn set(&mut self, target: &str, value: &str) {
        self.out.line("- set:");
        let comment = if self.out.chance(5) { " /// */ \u{202e} {x}" } else { "" };
        self.out.line(format!("  - {target}: {value}{comment}"));
    }

    fn bind(&mut self, name: &str, ty: Type) {
        match self.vars.iter_mut().find(|(other, _)| other == name) {
            Some((_, old)) if *old != ty => {
                *old = if self.blocks > usize::from(self.result.is_some()) { Type::Any } else { ty }
            }
            Some(_) => {}
            None => self.vars.push((name.to_owned(), ty)),
        }
    }

    /// Inside a loop, a name in use would change its type under the statements above.
    fn name(&mut self) -> &'static str {
        let names = [(); 4].map(|()| self.out.pick(&NAMES));
        names
            .into_iter()
            .find(|name| self.loops == 0 || self.vars.iter().all(|(other, _)| other != name))
            .unwrap_or(names[0])
    }

    fn stmt(&mut self) {
        match self.out.below(if self.blocks > 2 { 15 } else { 24 }) {
            0..=3 => {
                let (name, ty) = (self.name(), self.ty(2));
                let value = self.expr(&ty, 2);
                self.set(name, &value);
                self.bind(name, ty);
            }
            4..=9 if !self.vars.is_empty() => self.change(),
            10 if !self.functions.is_empty() => {
                let function = self.out.pick(&self.functions);
                let call = self.call(&function, 1);
                self.out.line(format!("- call: {call}"));
            }
            11 if self.blocks > 1 || self.loops > 0 => match self.out.below(12) {
                0..=3 if self.result.is_some() => self.leave(),
                0..=4 if self.loops > 0 => self.out.line("- break:"),
                5..=9 if self.loops > 0 => self.out.line("- continue:"),
                10 => self.out.line(["- call: fail(\"no\")", "- call: exit(3)"][self.counters % 2]),
                _ => self.out.line("// a remark"),
            },
            15..=17 => self.branches(),
            18 => {
                self.counters += 1;
                let (counter, extra) =
                    (format!("count{}", self.counters), self.expr(&Type::Bool, 1));
                self.set(&counter, "0");
                let condition = self.out.pick(&[
                    "True".to_owned(),
                    format!("{counter} < 3"),
                    format!("{counter} < 3 and {extra}"),
                ]);
                self.repeat(&format!("- while: {condition}"), |generator| {
                    generator.set(&counter, &format!("{counter} + 1"));
                    generator.nested(&format!("- if: {counter} > 3"), "then", |generator| {
                        generator.out.line("- break:")
                    });
                });
            }
            19 | 20 => {
                let (name, mut ty) = (self.name(), self.ty(1));
                let source = match self.out.below(8) {
                    0 => self.expr(
                        &Type::Map(false, Box::new(std::mem::replace(&mut ty, Type::Str))),
                        1,
                    ),
                    1 if ty == Type::Str => self.expr(&Type::Str, 1),
                    _ => self.expr(&list(&ty), 2),
                };
                self.repeat(&format!("- for: {name} in {source}"), |generator| {
                    generator.bind(name, ty)
                });
            }
            21 => self.gather(),
            22 if !self.vars.is_empty() => self.put_back(),
            23 => self.sweep(),
            _ => {
                let ty = self.ty(2);
                let value = self.expr(&ty, 3);
                self.out.line(if self.counters % 5 == 4 {
                    format!("- call: write({value})")
                } else {
                    format!("- print: {value}")
                });
            }
        }
    }

    /// Fills an empty list or map, whose type only the later statements tell.
    fn gather(&mut self) {
        let (name, ty, is_map) = (self.name(), self.ty(1), self.out.chance(40));
        self.vars.retain(|(other, _)| other != name);
        self.set(name, if is_map { "{}" } else { "[]" });
        let value = self.expr(&ty, 1);
        self.nested("- for: round in range(2)", "do", |generator| {
            match (is_map, generator.out.chance(50)) {
                (true, _) => generator.set(&format!("{name}[chr(97 + round)]"), &value),
                (false, true) => generator.set(name, &format!("{name} + [{value}]")),
                (false, false) => generator.out.line(format!("- call: push({name}, {value})")),
            }
        });
        self.bind(name, if is_map { Type::Map(false, Box::new(ty)) } else { list(&ty) });
    }

    /// Copies a part out, changes it, and puts it back.
    fn put_back(&mut self) {
        let ((place, ty), name) =
            (self.place(&self.vars.clone(), None), format!("copy{}", self.blocks));
        self.set(&name, &place);
        let hidden = if self.out.chance(70) { std::mem::take(&mut self.vars) } else { Vec::new() };
        self.bind(&name, ty);
        (0..2).for_each(|_| self.change());
        self.set(&place, &name);
        self.vars.extend(hidden);
        self.vars.retain(|(other, _)| *other != name);
    }

    /// An inner loop over the cells of a grid.
    fn sweep(&mut self) {
        let (name, ty) = (self.name(), self.ty(0));
        let first = self.expr(&ty, 0);
        self.set(name, &format!("repeat(repeat({first}, 2), 2)"));
        self.bind(name, list(&list(&ty)));
        let (row, end) = (
            self.out.pick(&["0", "1", "1", "2"]),
            self.out.pick(&["0".to_owned(), "2".to_owned(), format!("len({name}[0])")]),
        );
        self.repeat(&format!("- for: k in range({end})"), |generator| {
            let value = if generator.out.chance(50) {
                format!("{name}[{row}][1 - k]")
            } else {
                generator.expr(&ty, 1)
            };
            generator.set(&format!("{name}[{row}][k]"), &value);
        });
    }

    fn repeat(&mut self, header: &str, start: impl FnOnce(&mut Self)) {
        self.loops += 1;
        self.nested(header, "do", |generator| {
            start(generator);
            generator.block();
        });
        self.loops -= 1;
    }

    fn branches(&mut self) {
        let common = self.out.chance(30).then(|| (self.name(), self.ty(1)));
        let arm = |generator: &mut Self| {
            generator.block();
            if let Some((name, ty)) = &common {
                let value = generator.expr(ty, 1);
                generator.set(name, &value);
            }
        };
        for header in ["- if:", "  elif:", "  elif:"].iter().take(self.out.pick(&[1, 1, 1, 2, 3])) {
            let condition = self.expr(&Type::Bool, 2);
            self.nested(&format!("{header} {condition}"), "then", arm);
        }
        if common.is_some() || self.out.chance(50) {
            self.clause("else", arm);
        }
        common.into_iter().for_each(|(name, ty)| self.bind(name, ty));
    }

    /// A variable, or a part of one.
    fn place(&mut self, vars: &[(String, Type)], goal: Option<&Type>) -> (String, Type) {
        let (mut text, mut ty) = self.out.pick(vars);
        while goal.map_or_else(|| self.out.chance(55), |goal| *goal != ty) {
            (text, ty) = match ty {
                Type::List(item) => (format!("{text}[{}]", self.index(&text)), *item),
                Type::Map(true, value) => (format!("{text}[1]"), *value),
                Type::Map(false, value) => (format!("{text}.a"), *value),
                Type::Record(record) => {
                    let (field, ty) = self.out.pick(&fields(record));
                    (format!("{text}.{field}"), ty)
                }
                _ => return (text, ty),
            };
        }
        (text, ty)
    }

    fn index(&mut self, list: &str) -> String {
        match self.out.below(12) {
            0 | 1 => format!("len({list}) - 1"),
            2 => {
                let int = self
                    .vars
                    .iter()
                    .rfind(|(_, ty)| *ty == Type::Int)
                    .map_or(format!("len({list})"), |(name, _)| name.clone());
                format!("abs({int} % 7) % len({list})")
            }
            _ => "0".to_owned(),
        }
    }

    fn change(&mut self) {
        let (place, ty) = self.place(&self.vars.clone(), None);
        match (&ty, self.out.below(8)) {
            (Type::List(item), 0..=2) => {
                let (item, call) = (self.expr(item, 2), self.out.pick(&["push", "push", "insert"]));
                self.out.line(format!(
                    "- call: {call}({place}, {}{item})",
                    if call == "push" { "" } else { "0, " }
                ));
            }
            (Type::List(_), 3) => {
                let call = self.out.pick(&[
                    format!("pop({place})"),
                    format!("remove({place}, 1)"),
                    format!("push({place}, pop({place}))"),
                ]);
                self.nested(&format!("- if: len({place}) > 1"), "then", |generator| {
                    generator.out.line(format!("- call: {call}"))
                });
            }
            (Type::Map(is_int, value), 0..=4) => {
                let key = self.expr(if *is_int { &Type::Int } else { &Type::Str }, 0);
                let (first, more) = (self.literal(value, 0), self.expr(value, 1));
                let adds = matches!(
                    **value,
                    Type::Int | Type::Float | Type::Number | Type::Str | Type::List(_)
                ) && self.out.chance(60);
                self.set(
                    &format!("{place}[{key}]"),
                    &if adds { format!("get({place}, {key}, {first}) + {more}") } else { more },
                );
            }
            (Type::Map(is_int, _), 5) => {
                let key = if *is_int { "2" } else { "\"b\"" };
                self.nested(&format!("- if: contains({place}, {key})"), "then", |generator| {
                    generator.out.line(format!("- print: remove({place}, {key})"))
                });
            }
            (Type::Int | Type::Float | Type::Number, 0..=4) => {
                let (operator, more) = (self.out.pick(&["+", "+", "-", "*"]), self.expr(&ty, 1));
                self.set(&place, &format!("{place} {operator} {more}"));
            }
            (Type::Str | Type::List(_), 0..=5) => {
                let more = self.expr(&ty, usize::from(self.loops < 2));
                self.set(&place, &format!("{place} + {more}"));
            }
            _ => {
                let value = self.expr(&ty, 2);
                self.set(&place, &value);
            }
        }
    }

    fn call(&mut self, function: &Function, depth: usize) -> String {
        let is_off = self.out.chance(4);
        let args: String = function
            .params
            .iter()
            .map(|ty| format!(", {}", self.expr(if is_off { &Type::Any } else { ty }, depth)))
            .collect();
        format!("{}({}{args})", function.name, self.out.below(3))
    }

    /// An operand: anything with operators in it comes in parentheses.
    fn expr(&mut self, ty: &Type, depth: usize) -> String {
        if self.out.below(600) == 0 {
            return self.expr(&Type::Any, 0);
        }
        let visible = [self.vars.clone(), self.constants.clone()].concat();
        for _ in 0..if visible.is_empty() || self.out.chance(if depth == 0 { 20 } else { 55 }) {
            0
        } else {
            5
        } {
            match self.place(&visible, Some(ty)) {
                (place, found) if found == *ty => return place,
                _ => {}
            }
        }
        let callable: Vec<Function> = self
            .functions
            .iter()
            .filter(|function| function.result.as_ref() == Some(ty))
            .cloned()
            .collect();
        let lists: Vec<String> = self
            .vars
            .iter()
            .filter(|(_, other)| *other == list(ty))
            .map(|(name, _)| name.clone())
            .collect();
        match self.out.below(if depth == 0 { 1 } else { 24 }) {
            0..=2 => self.literal(ty, depth.saturating_sub(1)),
            3..=8 if !callable.is_empty() && self.loops < 2 => {
                let function = self.out.pick(&callable);
                self.call(&function, depth - 1)
            }
            9 if !lists.is_empty() => format!("pop({})", self.out.pick(&lists)),
            10 => format!("{}[0]", self.expr(&list(ty), depth - 1)),
            11 => self.fill("get(M, S, T)", ty, depth),
            _ => self.operation(ty, depth),
        }
    }

    fn operation(&mut self, ty: &Type, depth: usize) -> String {
        let (patterns, subject): (&[&str], Type) = match ty {
            Type::Int => (
                &[
                    "(I + I)",
                    "(I - I * I)",
                    "(I / 3)",
                    "(I % 4)",
                    "(I / (abs(I % 5) + 1))",
                    "(I % -1)",
                    "(-I)",
                    "len(L)",
                    "len(S)",
                    "len(M)",
                    "abs(I)",
                    "min(I, I)",
                    "max(I, I)",
                    "pow(I, 2)",
                    "pow(I, len(S))",
                    "round(min(N, 9.5))",
                    "floor(N % 7)",
                    "int(str(I))",
                    "int(N % 9)",
                    "index_of(L, T)",
                    "index_of(S, S)",
                    "sum([I, I])",
                    "ord(chars(S + \"é\")[0])",
                    "len(split(S))",
                    "(len(L) - 1)",
                ],
                self.ty(1),
            ),
            Type::Float => (
                &[
                    "(F + F)",
                    "(F * N - I)",
                    "(N / 2.0)",
                    "(F / (abs(F) + 1))",
                    "(F % 2)",
                    "(-F)",
                    "sqrt(abs(N))",
                    "float(N)",
                    "pow(F, 2)",
                    "min(F, I)",
                    "float(str(F))",
                ],
                Type::Int,
            ),
            Type::Number => (
                &[
                    "(N + N)",
                    "(N * I)",
                    "(-N)",
                    "abs(N)",
                    "max(N, N)",
                    "(N / 2)",
                    "sum([F, F])",
                    "sum([N, N])",
                    "[I, F][1]",
                    "pow(N, 2)",
                ],
                Type::Int,
            ),
            Type::Bool => (
                &[
                    "(I < I)",
                    "(N >= N)",
                    "(F <= I)",
                    "(S < S)",
                    "(S == S)",
                    "(I != I)",
                    "(L == L)",
                    "(M != M)",
                    "([T] == [A])",
                    "(B and B)",
                    "(B or B)",
                    "(not B)",
                    "(B == B)",
                    "(not N < N)",
                    "contains(L, T)",
                    "contains(M, S)",
                    "contains(M, I)",
                    "contains(S, S)",
                    "starts_with(S, S)",
                    "(len(L) > 0)",
                    "has_input()",
                    "(B and B or B)",
                    "contains([\"a\", \"\"], S)",
                ],
                self.ty(1),
            ),
            Type::Str => (
                &[
                    "(S + S)",
                    "(S + S + S)",
                    "str(T)",
                    "upper(S)",
                    "trim(S)",
                    "replace(S, \"a\", S)",
                    "join(split(S, \",\"), S)",
                    "join([S, S], \"-\")",
                    "slice(S + \"ab\", 0, 2)",
                    "chr(abs(I % 9) + 97)",
                    "split(S, \" \")[0]",
                    "$\"{V}\"",
                    "$\"<{V}|{V}> {{\\\"\\t\"",
                    "$\"{1.5 * len(str(V)):.2}\"",
                ],
                self.ty(2),
            ),
            Type::List(item)
                if self.out.chance(40)
                    && matches!(**item, Type::Int | Type::Str | Type::Float | Type::Number) =>
            {
                match **item {
                    Type::Int => (
                        &[
                            "range(1, 4)",
                            "range(3)",
                            "range(I % 3 + 5, 0, -2)",
                            "range(2, -1, -1)",
                            "range(0, 5, len(S) + 2)",
                            "sorted(L)",
                        ],
                        Type::Int,
                    ),
                    Type::Str => (
                        &[
                            "split(S, \",\")",
                            "chars(S + \"z\")",
                            "lines(S + \"x\")",
                            "split(S + \" w\")",
                            "keys(M)",
                            "sorted(L)",
                            "split(S, S + \"a\")",
                        ],
                        Type::Str,
                    ),
                    _ => (&["sorted(L)", "sorted([L, L])[0]"], (**item).clone()),
                }
            }
            Type::List(item) => (
                &[
                    "(L + L)",
                    "(L + [T])",
                    "reversed(L)",
                    "repeat(T, 2)",
                    "slice(L, 0, 1)",
                    "values(M)",
                    "([] + L)",
                ],
                (**item).clone(),
            ),
            Type::Any => (
                &[
                    "T",
                    "[T, A][0]",
                    "[A, T][1]",
                    "get(M, S, A)",
                    "([S, I][0] + S)",
                    "([L, I][0] + L)",
                    "sorted([[I, S], [I, S]])",
                    "[M, I][0].a",
                ],
                self.ty(2),
            ),
            Type::Map(..) | Type::Record(_) => return self.literal(ty, depth - 1),
        };
        let pattern = self.out.pick(patterns);
        self.fill(pattern, &subject, depth)
    }

    /// Replaces each capital letter of a pattern with an operand. `T` is of the subject's type,
    /// `L` and `M` are a list and a map of it, and `V` is any variable.
    fn fill(&mut self, pattern: &str, subject: &Type, depth: usize) -> String {
        let operand = |c: char| {
            let ty = match c {
                'I' => Type::Int,
                'F' => Type::Float,
                'N' => self.out.pick(&[Type::Int, Type::Float, Type::Number]),
                'B' => Type::Bool,
                'S' => Type::Str,
                'A' => Type::Any,
                'T' => subject.clone(),
                'L' => list(subject),
                'M' => Type::Map(false, Box::new(subject.clone())),
                'V' if self.vars.is_empty() => return "7".to_owned(),
                'V' => return self.out.pick(&self.vars).0,
                _ => return c.to_string(),
            };
            self.expr(&ty, depth - 1)
        };
        pattern.chars().map(operand).collect()
    }

    fn literal(&mut self, ty: &Type, depth: usize) -> String {
        let options: &[&str] = match ty {
            Type::Int if self.out.chance(4) => {
                &["9223372036854775807", "3000000000", "(-9223372036854775807 - 1)"]
            }
            Type::Int => &["0", "1", "2", "3", "7", "10", "(-1)", "(-4)", "100"],
            Type::Float => &["0.0", "1.5", "2.0", "(-0.25)", "3.14", "1.0e21", "0.1"],
            Type::Number => &["1", "2.5", "0", "(-3.0)"],
            Type::Bool => &["True", "False"],
            Type::Str => {
                &["\"a\"", "\"b\"", "\"\"", "\"a b,c\"", "\" é{}\\ \"", "\"//\"", "$\"x\\n\""]
            }
            Type::List(item) => {
                return format!(
                    "[{}]",
                    (0..=self.out.below(3))
                        .map(|_| self.expr(item, depth))
                        .collect::<Vec<_>>()
                        .join(", ")
                );
            }
            Type::Map(is_int, value) => {
                let keys = if *is_int { ["1", "2", "-5"] } else { ["\"a\"", "\"b\"", "\"1 é\""] };
                let entries: Vec<String> = keys[..=self.out.below(3)]
                    .iter()
                    .map(|key| format!("{key}: {}", self.expr(value, depth)))
                    .collect();
                return format!("{{{}}}", entries.join(", "));
            }
            Type::Record(record) => {
                let mut entries: Vec<String> = fields(*record)
                    .iter()
                    .map(|(key, ty)| format!("\"{key}\": {}", self.expr(ty, depth)))
                    .collect();
                entries.rotate_left(self.out.below(2));
                return format!("{{{}}}", entries.join(", "));
            }
            Type::Any if self.out.chance(10) => &["[]", "{}", "[[], [1]]", "{1: 2, \"a\": [3]}"],
            Type::Any => {
                let ty = self.ty(1);
                return self.expr(&ty, depth);
            }
        };
        self.out.pick(options).to_owned()
    }
}

fn spelled(ty: &Type) -> String {
    match ty {
        Type::Int => "int".to_owned(),
        Type::Float => "float".to_owned(),
        Type::Bool => "bool".to_owned(),
        Type::Str => "string".to_owned(),
        Type::List(item) => format!("[{}]", spelled(item)),
        Type::Map(is_int, value) => {
            format!("{{{}: {}}}", if *is_int { "int" } else { "string" }, spelled(value))
        }
        Type::Number | Type::Record(_) | Type::Any => "any".to_owned(),
    }
}
