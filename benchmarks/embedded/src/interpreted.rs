//! The rules in Rhai, with the getters through which it reads the host's types.

use crate::pricing::Price;
use crate::shop::{Address, Customer, Line, Order, Product, Tier};
use rhai::{AST, Array, CallFnOptions, Dynamic, Engine, Scope};

const SCRIPT: &str =
    concat!(include_str!("../rules/pricing.rhai"), include_str!("../rules/factorial.rhai"));

pub struct Rhai {
    engine: Engine,
    script: AST,
}

impl Rhai {
    pub fn new() -> Self {
        let mut engine = Engine::new();
        engine
            .register_get("customer", |it: &mut Order| it.customer.clone())
            .register_get("address", |it: &mut Order| it.address.clone())
            .register_get("lines", |it: &mut Order| array(&it.lines))
            .register_get("coupon", |it: &mut Order| optional(it.coupon.as_deref()))
            .register_get("express", |it: &mut Order| it.express)
            .register_get("tier", |it: &mut Customer| it.tier)
            .register_get("past_orders", |it: &mut Customer| i64::from(it.past_orders))
            .register_get("tags", |it: &mut Customer| array(&it.tags))
            .register_get("name", |it: &mut Tier| match it {
                Tier::Basic => "Basic",
                Tier::Silver => "Silver",
                Tier::Gold { .. } => "Gold",
            })
            .register_get("percent", |it: &mut Tier| match *it {
                Tier::Gold { percent } => i64::from(percent),
                _ => 0,
            })
            .register_get("country", |it: &mut Address| it.country.clone())
            .register_get("remote", |it: &mut Address| it.remote)
            .register_get("product", |it: &mut Line| it.product.clone())
            .register_get("count", |it: &mut Line| i64::from(it.count))
            .register_get("category", |it: &mut Product| it.category.clone())
            .register_get("cents", |it: &mut Product| i64::from(it.cents))
            .register_get("grams", |it: &mut Product| i64::from(it.grams))
            .register_get("sale_percent", |it: &mut Product| {
                optional(it.sale_percent.map(i64::from))
            })
            .register_fn("new_price", |goods, discount, shipping, tax, total| Price {
                goods,
                discount,
                shipping,
                tax,
                total,
            });
        let script = engine.compile(SCRIPT).expect("the script compiles");
        Self { engine, script }
    }

    /// `order` holds an [`Order`]. It is bound to `this`, so the call does not copy it.
    pub fn price(&self, order: &mut Dynamic) -> Price {
        let options = CallFnOptions::new().eval_ast(false).bind_this_ptr(order);
        self.engine
            .call_fn_with_options(options, &mut Scope::new(), &self.script, "price", ())
            .expect("the rule gives a price")
    }

    pub fn factorial(&self, n: i64) -> i64 {
        let options = CallFnOptions::new().eval_ast(false);
        self.engine
            .call_fn_with_options(options, &mut Scope::new(), &self.script, "factorial", (n,))
            .expect("the rule gives a number")
    }
}

fn array<T: Clone + 'static>(items: &[T]) -> Array {
    items.iter().cloned().map(Dynamic::from).collect()
}

fn optional(value: Option<impl Into<Dynamic>>) -> Dynamic {
    value.map_or(Dynamic::UNIT, Into::into)
}
