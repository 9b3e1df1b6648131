//! A shop's checkout, whose rules are kept in YAP files that need no Rust to read or change.
//!
//! Start with [`shop`] and `rules/quote.yap`, which prices a cart straight from the shop's types.
//! [`receipt`] shows the other ways in: plain parameters, a build script and an inline macro.

use std::error::Error;

pub mod shop;

/// From `rules/quote.yap`, over the types in [`shop`].
pub mod rules {
    yap_macro::include_yap!("rules/quote.yap");
}

/// From `rules/shipping.yap`, through the macro.
pub mod shipping {
    yap_macro::include_yap!("rules/shipping.yap");
}

/// From `rules/discounts.yap`, through the build script.
pub mod discounts {
    include!(concat!(env!("OUT_DIR"), "/discounts.rs"));
}

pub struct Order<'a> {
    /// In cents.
    pub prices: &'a [i64],
    pub grams: i64,
    pub country: &'a str,
    pub is_member: bool,
}

/// What the customer pays, and why.
///
/// # Errors
///
/// If the shop does not ship to the country, or the discount overflows.
pub fn receipt(order: &Order<'_>) -> Result<String, Box<dyn Error + Send + Sync>> {
    let goods =
        order.prices.iter().sum::<i64>() - discounts::discount(order.prices, order.is_member)?;
    let shipping = shipping::fee(goods, order.grams, order.country)?;
    Ok(yap_macro::yap! {
        - use:
          - goods: int
          - shipping: int
        - function: euros(cents)
          do:
            - return: $"€{cents / 100.0:.2}"
        - return: $"{euros(goods)} + {euros(shipping)} shipping = {euros(goods + shipping)}"
    })
}
