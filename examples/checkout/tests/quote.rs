use checkout::rules::{self, Quote};
use checkout::shop::{Cart, Line, Tier, Warehouse};

fn warehouse() -> Warehouse {
    Warehouse { shelves: [("tea".to_owned(), 1)].into() }
}

#[test]
fn a_quote_asks_the_real_warehouse() -> Result<(), rules::Error> {
    let tea = Line { product: "tea".into(), unit_cents: 450, count: 2 };
    let cart = Cart { tier: Tier::Trade { percent: 20 }, lines: vec![tea] };

    let quote = rules::quote(&cart, &warehouse())?;
    assert_eq!(quote, Quote { cents: 720, delayed: vec!["tea".into()] });
    Ok(())
}

#[test]
fn an_error_of_the_warehouse_names_the_rule_that_asked() {
    let kite = Line { product: "kite".into(), unit_cents: 1200, count: 1 };
    let cart = Cart { tier: Tier::Guest, lines: vec![kite] };

    let error = rules::quote(&cart, &warehouse()).unwrap_err();
    assert_eq!((error.file(), error.message()), ("rules/quote.yap", "we do not sell kite"));
}
