//! Statements whose operands must be chosen together, because random ones would seldom meet.

use super::types::{Fill, Type};
use super::{Generator, Place, patterns};

impl Generator {
    /// Gives one untyped function a full list and an empty one, which is then used as a list of
    /// another type.
    pub(super) fn pass_full_and_empty(&mut self) {
        let call = self.out.pick(patterns::UNTYPED_CALLS);
        let mut fills = [Fill::Full, Fill::MaybeEmpty];
        self.out.random.shuffle(&mut fills);
        for fill in fills {
            let ty = Type::list(fill, &self.random_type(0));
            let argument = if fill == Fill::Full { self.expr(&ty, 0) } else { "[]".to_owned() };
            let value = self.use_of(&Place { text: call.replace('@', &argument), ty });
            self.print(&value);
        }
    }

    /// Gives a list that is made from dynamic values to a typed parameter.
    pub(super) fn narrow_dynamic_list(&mut self) {
        let (function, element) = self.out.pick(&[("add_up", Type::Int), ("sentence", Type::Str)]);
        for _ in 0..2 {
            let list = self.pattern(patterns::NARROWED_LIST, &element, 1);
            self.print(&format!("{function}({list})"));
        }
    }

    /// Looks in a list for values of its own type and of others, some of which equal an element.
    pub(super) fn probe(&mut self) {
        let (fill, element) = (self.random_fill(), self.random_type(1));
        let list = if self.features.maps {
            let key = self.random_key_type();
            let map = self.new_variable(Type::map(Fill::Full, &key, &element), 0);
            format!("{}({})", self.out.pick(&["keys", "keys", "values"]), map.text)
        } else {
            self.new_variable(Type::list(fill, &element), 1).text
        };
        let own = self.plain_literal(&element);
        let others = ["1", "0.0", "2.5", "\"a\"", "\"b\"", "True", "[]"];
        let mut wanted = vec![own.as_str()];
        if self.features.dynamic_values {
            wanted.extend(["1.0", self.out.pick(&others)]);
        }
        let searches = wanted.into_iter().map(|wanted| {
            let function = self.out.pick(&["contains", "contains", "index_of"]);
            format!("str({function}({list}, {wanted}))")
        });
        let line = searches.collect::<Vec<_>>().join(" + ");
        self.print(&line);
    }
}
