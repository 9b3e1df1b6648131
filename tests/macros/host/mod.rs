//! Rules over the host's own types and functions.

mod inline;
mod shop;

mod rules {
    yap_macro::include_yap!("../tests/macros/host/shop.yap");
}

mod plain {
    yap_macro::include_yap!("../tests/macros/host/plain.yap");
}

use allocation_counter::measure;
use rules::Verdict;
use shop::{Cart, Chain, Customer, Database, Line, Numbers, Order, Tier, Tree};
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

fn line(product: &str, unit_cents: u32, count: u16) -> Line {
    Line { product: product.to_owned(), unit_cents, count }
}

const BOB: Customer<'_> = Customer { name: "Bob", tier: Tier::Basic, tags: &[], referrer: None };

fn order() -> Order<'static> {
    let tier = Tier::Gold { percent: 50, since: "May".to_owned() };
    Order {
        customer: Customer { name: "Ann", tier, tags: &["staff"], referrer: Some(Box::new(BOB)) },
        lines: vec![line("tea", 300, 2), line("pot", 1400, 1)],
        coupon: None,
        size: [0.5, 2.0, 4.0],
        place: (-1, "door".to_owned()),
        extras: HashMap::from([("wrapping".to_owned(), 30), ("card".to_owned(), 5)]),
        shelves: BTreeMap::from([(7, vec!["jam".to_owned()])]),
        r#type: 4,
        private_note: Rc::from("unread"),
    }
}

fn message<T>(result: Result<T, rules::Error>) -> String {
    result.err().expect("an error").message().to_owned()
}

/// The line of `shop.yap` that has `text`.
fn line_of(text: &str) -> u32 {
    let index = include_str!("shop.yap").lines().position(|line| line.contains(text)).unwrap();
    u32::try_from(index + 1).unwrap()
}

#[test]
fn reading_nested_records_allocates_nothing() {
    let order = order();
    let allocations = measure(|| {
        assert_eq!(rules::cents(&order), Ok((2000 - 10 + 30 + 4 - 1 - 3) / 2));
        assert_eq!(rules::volume(&order), Ok(4.0));
    });
    assert_eq!((allocations.count_total, &*order.private_note), (0, "unread"));
}

#[test]
fn counting_and_summing_need_no_list() {
    let customers = [order().customer, BOB];
    let numbers = [2, 6, 8].map(|i| Numbers { i, j: 1, k: 0.5, ..Numbers::default() });
    let allocations =
        measure(|| assert_eq!(rules::counts(&customers, &numbers), Ok((3, true, 8.0))));
    assert_eq!(allocations.count_total, 0);
}

#[test]
fn a_generated_record_can_hold_a_copy_of_the_hosts() {
    let quote = rules::quote(&order()).unwrap();
    assert_eq!(quote.total_cents, 1010);
    assert_eq!(quote.reasons, ["card: 5", "wrapping: 30"]);
    assert_eq!(quote.clone().dearest, Some(line("pot", 1400, 1)));
    assert_eq!(
        quote.to_string(),
        r#"Quote(totalCents: 1010, reasons: ["card: 5", "wrapping: 30"], dearest: Line(product: "pot", unitCents: 1400, count: 1))"#
    );
}

#[test]
fn printing_shows_the_declared_fields_and_keys_in_order() {
    let mut order = order();
    order.lines.truncate(1);
    order.customer.tier = Tier::Silver(5);
    let expected = concat!(
        r#"Order(customer: Customer(name: "Ann", tier: Silver(5), tags: ["staff"], "#,
        r#"referrer: Customer(name: "Bob", tier: Basic, tags: [], referrer: None)), "#,
        r#"lines: [Line(product: "tea", unitCents: 300, count: 2)], coupon: None, "#,
        r#"size: [0.5, 2.0, 4.0], place: (-1, "door"), extras: {"card": 5, "wrapping": 30}, "#,
        r#"shelves: {7: ["jam"]}, type: 4)"#
    );
    assert_eq!(rules::show(&order).unwrap(), expected);
}

#[test]
fn a_key_is_checked_against_the_hosts_type() {
    let order = order();
    assert_eq!(rules::shelf(&order, 7).unwrap(), ["jam"]);
    assert_eq!(message(rules::shelf(&order, 263)), "263 does not fit in Rust's `u8`");
    assert_eq!((rules::has_shelf(&order, 7), rules::has_shelf(&order, 263)), (Ok(true), Ok(false)));
}

#[test]
fn host_functions_are_called_when_and_as_often_as_written() {
    let db = Database::default();
    let lines = [line("tea", 1, 2), line("tea", 1, 2), line("pot", 1, 4), line("cup", 1, 1)];
    assert_eq!(rules::judge(&db, &lines), Ok(Verdict::Refuse { reason: "pot".to_owned() }));
    assert_eq!((db.asked.borrow().join(" "), db.ticks.get()), ("tea tea pot".to_owned(), 3));
    assert_eq!(rules::judge(&db, &lines[..2]), Ok(Verdict::Hold(2)));
    assert_eq!(rules::judge(&db, &[]), Ok(Verdict::Accept));
    assert_eq!(rules::calls(100).unwrap(), r#"tea ["a", "200"] Some(100)"#);
}

#[test]
fn the_err_of_a_host_function_is_located_at_the_call() {
    let error = rules::judge(&Database::default(), &[line("gone", 1, 1)]).unwrap_err();
    assert_eq!(error.message(), "gone is not sold");
    assert!(error.file().ends_with("shop.yap"), "{}", error.file());
    assert_eq!((error.line(), error.column()), (line_of("if: stock(db"), 15));
}

#[test]
fn every_number_is_read_and_checked() {
    let mut n =
        Numbers { a: -1, b: -2, c: -3, d: 4, e: 5, f: 6, g: 7, h: 8, i: 9, j: 10, k: 0.5, l: 0.25 };
    assert_eq!(rules::sum_of(&n), Ok(43.75));
    n.i = u64::MAX;
    assert_eq!(message(rules::sum_of(&n)), "18446744073709551615 does not fit in an int");
    assert_eq!(message(rules::too_large()), "18446744073709551615 does not fit in an int");
    assert_eq!(message(rules::calls(256)), "256 does not fit in Rust's `u8`");
    assert_eq!(message(rules::tier_of(-1)), "-1 does not fit in Rust's `u8`");
}

#[test]
fn earlier_changes_stay_after_an_error() {
    let mut n = Numbers::default();
    assert_eq!(message(rules::fill(&mut n, 300, 1.0)), "300 does not fit in Rust's `u8`");
    assert_eq!(n, Numbers { d: 300, h: 300, ..Numbers::default() });
    assert_eq!(rules::fill(&mut n, 3, 0.1), Ok(()));
    assert_eq!(message(rules::fill(&mut n, 4, 1e300)), "1e300 does not fit in Rust's `f32`");
    assert_eq!((n.f, n.k), (4, 0.1));
    assert_eq!(rules::fill(&mut n, 4, f64::INFINITY), Ok(()));
}

#[test]
fn rules_make_and_change_the_hosts_values() {
    let mut cart = Cart::default();
    rules::add(&mut cart, "tea", 2).unwrap();
    rules::add(&mut cart, "tea", 1).unwrap();
    assert_eq!(cart.lines, [line("tea", 250, 22), line("tea", 250, 1)]);
    assert_eq!((cart.total, cart.note.as_deref(), cart.counts["tea"]), (750, Some("last: tea"), 3));
    assert_eq!(rules::cheaper(&cart.lines[1]), Ok(line("tea", 249, 1)));
    assert!(matches!(rules::tier_of(3), Ok(Tier::Silver(3))));
    assert!(matches!(rules::tier_of(10), Ok(Tier::Gold { percent: 10, .. })));
}

#[test]
fn options_and_tuples_are_passed_by_their_parts() {
    let (tea, pot) = (line("tea", 1, 1), line("pot", 1, 1));
    assert_eq!(rules::either(None, (&pot, "none")).unwrap(), "none");
    assert_eq!(rules::either(Some(&tea), (&pot, "none")).unwrap(), "teapot");
}

#[test]
fn shallow_recursion_stays_on_the_callers_stack() {
    let leaf = |weight| Tree { weight, children: Vec::new() };
    let tree = Tree { weight: 1, children: vec![leaf(2), leaf(3)] };
    let db = Database::default();
    let allocations = measure(|| {
        assert_eq!((rules::depth(20), rules::weigh(&tree)), (Ok(20), Ok(6)));
        assert_eq!(rules::count_down(&db, 20), Ok(20));
    });
    assert_eq!(allocations.count_total, 0);
}

#[test]
fn deep_recursion_is_safe_on_a_small_stack() {
    let run = || {
        assert_eq!(rules::depth(100_000), Ok(100_000));
        assert!(rules::depth(-1).is_err());

        // What is not `Sync` cannot move to another stack. No call is made twice on the way.
        let db = Database::default();
        let error = rules::count_down(&db, 1_000_000).unwrap_err();
        assert!(error.message() == "stack overflow" && db.ticks.get() < 1_000_000, "{error}");
        let link = |next| Chain { next, visits: 0.into() };
        let chain = link(Some(Box::new(link(None))));
        assert_eq!((rules::length(&chain), chain.visits.get()), (Ok(2), 0));
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(run).unwrap().join().unwrap();
}

#[test]
fn two_modules_share_a_generated_type() {
    assert_eq!(plain::doubled(&rules::quote(&order()).unwrap()), Ok(2020));
}

#[test]
fn a_value_has_accessors_that_the_rules_do_not_use() {
    use plain::Value;
    let entries = [
        ("weight", Value::from(3)),
        ("ratio", Value::from(0.5)),
        ("fragile", Value::from(true)),
        ("labels", Value::from(vec!["up".to_owned()])),
    ];
    let parcel = Value::from(BTreeMap::from(entries));
    let allocations = measure(|| {
        let entry = |key| parcel.get_key(key).unwrap();
        assert_eq!((plain::weight(&parcel), entry("weight").as_int()), (Ok(3), Ok(3)));
        assert_eq!((entry("ratio").as_float(), entry("fragile").as_bool()), (Ok(0.5), Ok(true)));
        assert_eq!(entry("labels").as_list().unwrap()[0].as_text(), Ok("up"));
        assert_eq!(parcel.as_map().unwrap().len(), 4);
    });
    assert_eq!(allocations.count_total, 0);
}
