//! The rules in plain Rust.

use crate::pricing::Price;
use crate::shop::{Customer, Line, Order, Tier};

/// The optimiser turns this into a loop.
pub fn factorial(n: i64) -> i64 {
    if n <= 1 { 1 } else { n * factorial(n - 1) }
}

/// The same, kept from becoming a loop, to show what the calls alone cost.
#[inline(never)]
pub fn factorial_by_calls(n: i64) -> i64 {
    if n <= 1 {
        return 1;
    }
    let rest = factorial_by_calls(n - 1);
    std::hint::black_box(());
    n * rest
}

fn line_cents(line: &Line) -> i64 {
    let cents = i64::from(line.product.cents) * i64::from(line.count);
    match line.product.sale_percent {
        Some(percent) => cents - cents * i64::from(percent) / 100,
        None if line.count >= 10 => cents - cents / 10,
        None => cents,
    }
}

fn percent_off(customer: &Customer) -> i64 {
    if customer.tags.iter().any(|tag| tag == "staff") {
        return 30;
    }
    match customer.tier {
        Tier::Basic => 0,
        Tier::Silver => (2 + i64::from(customer.past_orders)).min(7),
        Tier::Gold { percent } => i64::from(percent),
    }
}

fn tax_percent(category: &str, country: &str) -> i64 {
    let (reduced, standard) = match country {
        "NL" => (9, 21),
        "BE" => (6, 21),
        "DE" => (7, 19),
        _ => (0, 0),
    };
    if matches!(category, "books" | "food") { reduced } else { standard }
}

fn shipping_cents(order: &Order, goods: i64) -> i64 {
    let weight = |line: &Line| i64::from(line.product.grams) * i64::from(line.count);
    let grams: i64 = order.lines.iter().map(weight).sum();
    let mut fee = match order.address.country.as_str() {
        "NL" if goods >= 5000 => 0,
        "NL" => 395,
        "BE" | "DE" => 695,
        _ => 1995,
    };
    fee += (grams - 2000).max(0) / 500 * 40;
    if order.coupon.as_deref() == Some("SHIPFREE") {
        fee = 0;
    }
    if order.address.remote {
        fee += 750;
    }
    if order.express { fee * 2 } else { fee }
}

pub fn price(order: &Order) -> Price {
    let percent = percent_off(&order.customer);
    let (mut goods, mut discount, mut tax) = (0, 0, 0);
    for line in &order.lines {
        let cents = line_cents(line);
        let off = if line.product.category == "books" { 0 } else { cents * percent / 100 };
        goods += cents;
        discount += off;
        tax += (cents - off) * tax_percent(&line.product.category, &order.address.country) / 100;
    }
    if order.coupon.as_deref() == Some("WELCOME") && order.customer.past_orders == 0 {
        discount += (goods - discount).min(500);
    }
    let shipping = shipping_cents(order, goods - discount);
    Price { goods, discount, shipping, tax, total: goods - discount + shipping + tax }
}
