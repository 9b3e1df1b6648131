//! Expressions of a given type. Each is an operand: one with operators comes in parentheses.

use super::patterns::{self, Patterns};
use super::types::{Fill, Type, fields};
use super::{Generator, Place, data};

impl Generator {
    /// An expression in which operations nest at most `depth` deep, apart from `spare_depth`.
    pub(super) fn expr(&mut self, ty: &Type, mut depth: usize) -> String {
        if depth == 0 && self.spare_depth > 0 && self.out.chance(20) {
            (depth, self.spare_depth) = (1, self.spare_depth - 1);
        }
        if self.makes_mistake(2) {
            return match self.out.below(4) {
                1.. if self.features.wrong_types => self.expr(&Type::Any, 0),
                1 if self.features.data => self.any_pattern(data::MISTAKES, 1),
                _ => self.any_pattern(patterns::MISTAKES, 1),
            };
        }
        if self.out.chance(if depth == 0 { 80 } else { 45 })
            && let Some(place) = self.readable_place(ty)
        {
            return place;
        }
        if depth == 0 {
            return self.literal(ty, 0);
        }
        if self.features.data
            && self.out.chance(35)
            && let Some(text) = self.data_operation(ty, depth)
        {
            return text;
        }
        let special = match self.out.below(24) {
            0..=3 => Some(self.literal(ty, depth - 1)),
            4..=7 => self.call_giving(ty, depth - 1),
            8 => self.popped(ty),
            9..=10 => Some(self.pattern(patterns::SUBJECT, ty, depth)),
            // Beside a value of another type, `None` would be taken for an absent one of those.
            11..=12
                if self.features.dynamic_values && !ty.is_never_dynamic() && ty.has_optional() =>
            {
                Some(self.pattern(&["opaque(T)"], ty, depth))
            }
            11..=12 if self.features.dynamic_values && !ty.is_never_dynamic() => {
                Some(self.pattern(patterns::DYNAMIC_SUBJECT, ty, depth))
            }
            _ => None,
        };
        special.unwrap_or_else(|| self.operation(ty, depth))
    }

    fn readable_place(&mut self, goal: &Type) -> Option<String> {
        let roots = [self.variables.clone(), self.constants.clone()].concat();
        self.place_in(roots, |place| place.ty.fits(goal)).map(|place| place.text)
    }

    /// A variable, or a part of one, that can be changed.
    pub(super) fn target(&mut self, suits: impl Fn(&Place) -> bool) -> Option<Place> {
        self.place_in(self.variables.clone(), suits)
    }

    /// One of these places, or a part of one.
    pub(super) fn place_in(
        &mut self,
        mut places: Vec<Place>,
        suits: impl Fn(&Place) -> bool,
    ) -> Option<Place> {
        let mut next = 0;
        while let Some(whole) = places.get(next).cloned() {
            places.extend(self.part(&whole));
            next += 1;
        }
        places.retain(suits);
        (!places.is_empty()).then(|| self.out.pick(&places))
    }

    /// An element or a field that is known to exist.
    pub(super) fn part(&mut self, Place { text, ty }: &Place) -> Option<Place> {
        let (step, ty) = match ty.clone() {
            Type::List(Fill::Full, element) => (format!("[{}]", self.index(text)), *element),
            Type::Map(Fill::Full, key, value) if *key == Type::Str => (".a".to_owned(), *value),
            Type::Map(Fill::Full, key, value) => {
                (format!("[{}]", self.sample_keys(&key)[0]), *value)
            }
            Type::Tuple(parts) => {
                let index = self.out.below(parts.len());
                (format!("[{index}]"), parts[index].clone())
            }
            Type::Declared(name) => {
                let fields = self.declaration(name).record_fields()?.to_vec();
                let (field, ty) = self.out.pick(&fields);
                (format!(".{field}"), ty)
            }
            Type::FixedMap(shape) => {
                let (field, ty) = self.out.pick(&fields(shape));
                (format!(".{field}"), ty)
            }
            _ => return None,
        };
        Some(Place { text: format!("{text}{step}"), ty })
    }

    fn index(&mut self, list: &str) -> String {
        let int = self.variables.iter().rfind(|variable| variable.ty == Type::Int).cloned();
        match (self.out.below(12), int) {
            (0..=1, _) => format!("len({list}) - 1"),
            (2, Some(int)) => format!("abs({} % 7) % len({list})", int.text),
            _ => "0".to_owned(),
        }
    }

    /// Changes a list in the middle of an expression, which tests the order of evaluation.
    fn popped(&mut self, ty: &Type) -> Option<String> {
        let list_type = Type::list(Fill::Full, ty);
        let list = self.variables.iter().find(|variable| variable.ty == list_type)?;
        Some(format!("pop({})", list.text))
    }

    fn operation(&mut self, ty: &Type, depth: usize) -> String {
        match ty {
            Type::Int => self.any_pattern(patterns::INT, depth),
            Type::Float => self.any_pattern(patterns::FLOAT, depth),
            Type::Number => self.any_pattern(patterns::NUMBER, depth),
            Type::Bool => self.any_pattern(patterns::BOOL, depth),
            Type::Str => self.any_pattern(patterns::STRING, depth),
            Type::Any => self.without_data(|this| this.any_pattern(patterns::ANY, depth)),
            Type::Optional(inner) => self.optional_operation(inner, depth),
            Type::List(fill, element) => self.list_operation(*fill, element, depth),
            Type::Map(fill, key, value) if self.out.chance(50) => {
                let options = if *fill == Fill::Full { patterns::FULL_MAP } else { patterns::MAP };
                let pattern = self.pick_pattern(options, false);
                self.fill_in(pattern, key, value, depth)
            }
            Type::Key | Type::Map(..) | Type::FixedMap(_) | Type::Tuple(_) | Type::Declared(_) => {
                self.literal(ty, depth - 1)
            }
        }
    }

    fn list_operation(&mut self, fill: Fill, element: &Type, depth: usize) -> String {
        let (full, maybe_empty) = match (self.out.below(10), element) {
            (0..=2, Type::Int) => (patterns::FULL_INTS, patterns::INTS),
            (0..=2, Type::Str) => (patterns::FULL_STRINGS, patterns::STRINGS),
            (3, Type::Int | Type::Float | Type::Number | Type::Str) => {
                (patterns::SORTED_FULL_LIST, patterns::SORTED_LIST)
            }
            (4, Type::Int | Type::Str | Type::Key) if self.features.maps => {
                let value = self.random_type(0);
                return format!(
                    "keys({})",
                    self.expr(&Type::map(fill, element, &value), depth - 1)
                );
            }
            _ => (patterns::FULL_LIST, patterns::LIST),
        };
        let is_full = fill == Fill::Full || self.out.chance(25);
        self.pattern(if is_full { full } else { maybe_empty }, element, depth)
    }

    /// One of the patterns, with a random subject type.
    pub(super) fn any_pattern(&mut self, options: Patterns, depth: usize) -> String {
        let pattern = self.pick_pattern(options, true);
        let subject = self.type_for(pattern, |this| this.random_type(1));
        let key = self.type_for(pattern, Self::random_key_type);
        self.fill_in(pattern, &key, &subject, depth)
    }

    pub(super) fn pattern(&mut self, options: Patterns, subject: &Type, depth: usize) -> String {
        let pattern = self.pick_pattern(options, !subject.is_never_dynamic());
        let key = self.type_for(pattern, Self::random_key_type);
        self.fill_in(pattern, &key, subject, depth)
    }

    fn type_for(&mut self, pattern: &str, choose: fn(&mut Self) -> Type) -> Type {
        if patterns::mixes_types(pattern) { self.without_data(choose) } else { choose(self) }
    }

    fn pick_pattern(&mut self, options: Patterns, may_mix_types: bool) -> &'static str {
        let is_allowed = |pattern: &&str| {
            (self.features.maps || !patterns::uses_maps(pattern))
                && (self.features.dynamic_values || !patterns::uses_dynamic_values(pattern))
                && (self.features.input_and_output || !patterns::does_input_or_output(pattern))
                && (may_mix_types || !patterns::mixes_types(pattern))
        };
        let allowed: Vec<_> = options.iter().copied().filter(is_allowed).collect();
        self.out.pick(if allowed.is_empty() { options } else { &allowed })
    }

    /// Replaces each of a pattern's letters with an operand.
    fn fill_in(&mut self, pattern: &str, key: &Type, subject: &Type, depth: usize) -> String {
        let operand = |(letter, is_operand): (char, bool)| {
            let ty = match letter {
                _ if !is_operand => return letter.to_string(),
                'I' => Type::Int,
                'F' => Type::Float,
                'N' => self.out.pick(&[Type::Int, Type::Float, Type::Number]),
                'B' => Type::Bool,
                'S' => Type::Str,
                'A' => Type::Any,
                'T' => subject.clone(),
                'O' => subject.optional(),
                'L' => Type::list(Fill::Full, subject),
                'E' => Type::list(Fill::MaybeEmpty, subject),
                'M' => Type::map(Fill::Full, key, subject),
                'D' => Type::map(Fill::MaybeEmpty, key, subject),
                'K' => key.clone(),
                'J' => Type::list(Fill::MaybeEmpty, &Type::Int),
                'W' => Type::list(Fill::MaybeEmpty, &Type::Str),
                'C' => return self.out.pick(&["0", "1", "2", "len(\"\")"]).to_owned(),
                'V' if self.variables.is_empty() => return "7".to_owned(),
                'V' => return self.out.pick(&self.variables).text,
                'H' => return self.formatted_hole(),
                'R' => return self.ordering_key(subject),
                'P' => return self.list_comprehension(Fill::MaybeEmpty, subject, depth),
                'Q' => return self.list_comprehension(Fill::Full, subject, depth),
                'X' => return self.list_comprehension(Fill::MaybeEmpty, &Type::Int, depth),
                'Y' => return self.list_comprehension(Fill::MaybeEmpty, &Type::Bool, depth),
                'Z' => return self.list_comprehension(Fill::MaybeEmpty, &Type::Str, depth),
                _ => unreachable!("{letter} stands for nothing in {pattern}"),
            };
            // A list is often made on the spot, as in `join(first_n(names, 2), ",")`.
            let is_deeper = matches!(letter, 'J' | 'W') && self.out.chance(50);
            self.expr(&ty, depth - 1 + usize::from(is_deeper))
        };
        patterns::characters(pattern).map(operand).collect()
    }

    /// A literal whose elements are expressions.
    pub(super) fn literal(&mut self, ty: &Type, depth: usize) -> String {
        self.literal_with(ty, &|this, element| this.expr(element, depth))
    }

    /// A literal whose elements are literals too, as a constant needs.
    pub(super) fn plain_literal(&mut self, ty: &Type) -> String {
        self.literal_with(ty, &Self::plain_literal)
    }

    fn literal_with(&mut self, ty: &Type, part: &dyn Fn(&mut Self, &Type) -> String) -> String {
        let options: &[&str] = match ty {
            Type::Int if self.out.chance(4) => {
                &["9223372036854775807", "3000000000", "(-9223372036854775807 - 1)"]
            }
            Type::Int if self.features.data && self.out.chance(6) => {
                &["0xFF", "1_234_567", "(-0x1f)"]
            }
            Type::Float if self.features.data && self.out.chance(6) => &["12_345.5", "(-1_000.0)"],
            Type::Int => &["0", "1", "1", "2", "3", "7", "10", "(-1)", "(-4)", "100"],
            Type::Float => &["0.0", "1.0", "1.5", "2.0", "(-0.25)", "3.14", "1.0e21", "0.1"],
            Type::Number => &["1", "1.0", "2.5", "0", "(-3.0)"],
            Type::Bool => &["True", "False"],
            Type::Str => {
                &["\"a\"", "\"b\"", "\"\"", "\"a b,C\"", "\" é{}\\ \"", "\"//\"", "\"12\""]
            }
            Type::Key => return self.out.pick(&self.sample_keys(ty)),
            Type::Optional(_) if self.is_deep_in_constructors() || self.out.chance(35) => &["None"],
            Type::Optional(inner) => return part(self, inner),
            Type::Tuple(types) => {
                let parts: Vec<_> = types.iter().map(|ty| part(self, ty)).collect();
                return format!("({})", parts.join(", "));
            }
            Type::Declared(name) => return self.construction(name, part),
            Type::Any if self.features.optionals && self.out.chance(15) => {
                &["None", "None", "[None]", "[1, None]"]
            }
            Type::List(fill, element) => {
                let elements: Vec<_> =
                    (0..self.length(*fill)).map(|_| part(self, element)).collect();
                return format!("[{}]", elements.join(", "));
            }
            Type::Map(fill, key, value) => {
                let entries: Vec<_> = self.sample_keys(key)[..self.length(*fill)]
                    .iter()
                    .map(|key| format!("{key}: {}", part(self, value)))
                    .collect();
                return format!("{{{}}}", entries.join(", "));
            }
            Type::FixedMap(shape) => {
                let mut entries: Vec<_> = fields(*shape)
                    .iter()
                    .map(|(field, ty)| format!("\"{field}\": {}", part(self, ty)))
                    .collect();
                entries.rotate_left(self.out.below(2));
                return format!("{{{}}}", entries.join(", "));
            }
            Type::Any if self.out.chance(15) => {
                &["[]", "{}", "[[], []]", "[[], [1]]", "{\"a\": {}}", "[{}]", "{1: 2, \"a\": [3]}"]
            }
            Type::Any => {
                let ty = self.without_data(|this| this.random_type(1));
                return part(self, &ty);
            }
        };
        self.out.pick(options).to_owned()
    }

    fn length(&mut self, fill: Fill) -> usize {
        if fill == Fill::MaybeEmpty && (self.is_deep_in_constructors() || self.out.chance(50)) {
            0
        } else {
            self.out.pick(&[1, 2, 2, 3])
        }
    }
}
