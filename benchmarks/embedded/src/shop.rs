//! The host's types, which all three versions of the rule read.

/// Only Rhai needs these types to be `Clone`.
#[derive(Clone)]
pub struct Order {
    pub customer: Customer,
    pub address: Address,
    pub lines: Vec<Line>,
    pub coupon: Option<String>,
    pub express: bool,
}

#[derive(Clone)]
pub struct Customer {
    pub tier: Tier,
    pub past_orders: u32,
    pub tags: Vec<String>,
}

#[derive(Clone, Copy)]
pub enum Tier {
    Basic,
    Silver,
    Gold { percent: u8 },
}

#[derive(Clone)]
pub struct Address {
    pub country: String,
    pub remote: bool,
}

#[derive(Clone)]
pub struct Line {
    pub product: Product,
    pub count: u16,
}

#[derive(Clone)]
pub struct Product {
    pub category: String,
    pub cents: u32,
    pub grams: u32,
    pub sale_percent: Option<u8>,
}

/// Orders of 1 to 8 lines, with varied customers, countries, products and coupons.
pub fn orders() -> Vec<Order> {
    (0..64).map(order).collect()
}

fn order(n: u8) -> Order {
    let tags: &[&str] = pick(n, &[&[][..], &["newsletter"], &[], &["newsletter", "staff"], &[]]);
    Order {
        customer: Customer {
            tier: pick(n, &[Tier::Basic, Tier::Silver, Tier::Gold { percent: 12 }]),
            past_orders: u32::from(n % 7),
            tags: tags.iter().map(|&tag| tag.to_owned()).collect(),
        },
        address: Address {
            country: pick(n, &["NL", "DE", "NL", "BE", "US"]).to_owned(),
            remote: n.is_multiple_of(11),
        },
        lines: (0..=n % 8).map(|i| line(n + i * 5)).collect(),
        coupon: pick(n / 2, &[Some("WELCOME"), None, Some("SHIPFREE"), None]).map(str::to_owned),
        express: n % 6 == 1,
    }
}

fn line(n: u8) -> Line {
    Line {
        product: Product {
            category: pick(n, &["books", "food", "toys", "garden"]).to_owned(),
            cents: 199 + u32::from(n % 13) * 150,
            grams: 80 + u32::from(n % 9) * 120,
            sale_percent: n.is_multiple_of(7).then_some(25),
        },
        count: pick(n, &[1, 1, 2, 1, 3, 12]),
    }
}

fn pick<T: Copy>(n: u8, choices: &[T]) -> T {
    choices[usize::from(n) % choices.len()]
}
