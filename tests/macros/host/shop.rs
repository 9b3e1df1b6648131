//! The host's side of `shop.yap`. Only the types that the rules copy or compare derive anything.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

pub enum Tier {
    Basic,
    Silver(u8),
    Gold { percent: u8, since: String },
}

#[derive(Debug, Clone, PartialEq)]
pub struct Line {
    pub product: String,
    pub unit_cents: u32,
    pub count: u16,
}

pub struct Customer<'a> {
    pub name: &'a str,
    pub tier: Tier,
    pub tags: &'a [&'a str],
    pub referrer: Option<Box<Self>>,
}

pub struct Order<'a> {
    pub customer: Customer<'a>,
    pub lines: Vec<Line>,
    pub coupon: Option<String>,
    pub size: [f32; 3],
    pub place: (i8, String),
    pub extras: HashMap<String, u64>,
    pub shelves: BTreeMap<u8, Vec<String>>,
    pub r#type: usize,
    /// The rules do not declare this field.
    pub private_note: Rc<str>,
}

#[derive(Debug, Clone, PartialEq, Default)]
pub struct Numbers {
    pub a: i8,
    pub b: i16,
    pub c: i32,
    pub d: i64,
    pub e: isize,
    pub f: u8,
    pub g: u16,
    pub h: u32,
    pub i: u64,
    pub j: usize,
    pub k: f32,
    pub l: f64,
}

#[derive(Debug, Default)]
pub struct Cart {
    pub lines: Vec<Line>,
    pub total: u32,
    pub note: Option<String>,
    pub counts: HashMap<String, u8>,
}

/// Opaque to the rules, and not `Sync`.
#[derive(Default)]
pub struct Database {
    pub asked: RefCell<Vec<String>>,
    pub ticks: Cell<u32>,
}

pub struct Tree {
    pub weight: u32,
    pub children: Vec<Self>,
}

pub struct Chain {
    pub next: Option<Box<Self>>,
    pub visits: Cell<u8>,
}

pub fn stock(db: &Database, product: &str) -> Result<u32, String> {
    db.asked.borrow_mut().push(product.to_owned());
    if product == "gone" { Err(format!("{product} is not sold")) } else { Ok(3) }
}

pub fn tick(db: &Database) {
    db.ticks.set(db.ticks.get() + 1);
}

pub const fn double(n: u8) -> u64 {
    n as u64 * 2
}

pub const fn huge() -> u64 {
    u64::MAX
}

pub fn describe(line: &Line, words: &[String], limit: Option<i32>) -> String {
    format!("{} {words:?} {limit:?}", line.product)
}

pub fn restock(line: &mut Line) -> Result<(), std::num::TryFromIntError> {
    line.count = u16::try_from(u32::from(line.count) + 10)?;
    Ok(())
}

pub fn sample() -> Option<Line> {
    Some(Line { product: "tea".to_owned(), unit_cents: 5, count: 1 })
}
