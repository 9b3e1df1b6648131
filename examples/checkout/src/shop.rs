//! The shop's own types. They know nothing of YAP, and derive nothing for it.

use std::collections::HashMap;

pub struct Cart {
    pub tier: Tier,
    pub lines: Vec<Line>,
}

pub enum Tier {
    Guest,
    Trade { percent: u8 },
}

pub struct Line {
    pub product: String,
    pub unit_cents: u32,
    pub count: u16,
}

pub struct Warehouse {
    pub shelves: HashMap<String, u32>,
}

impl Warehouse {
    /// How many of a product can be sent today.
    ///
    /// # Errors
    ///
    /// If the shop does not sell it.
    pub fn stock(&self, product: &str) -> Result<u32, String> {
        self.shelves.get(product).copied().ok_or_else(|| format!("we do not sell {product}"))
    }
}
