use checkout::{Order, discounts, receipt, shipping};

#[test]
fn a_receipt_applies_discounts_before_shipping() {
    let order = Order { prices: &[2000, 900, 2500], grams: 2300, country: "BE", is_member: true };
    assert_eq!(receipt(&order).unwrap(), "€42.75 + €5.95 shipping = €48.70");
}

#[test]
fn large_orders_ship_for_free() {
    assert_eq!(shipping::fee(shipping::FREE_FROM, 9000, "DE"), Ok(0));
    assert_eq!(shipping::fee(shipping::FREE_FROM - 1, 1000, "DE"), Ok(shipping::BASE_FEES["DE"]));
}

#[test]
fn errors_name_their_rule() {
    assert_eq!(
        shipping::fee(100, 1, "FR").unwrap_err().to_string(),
        "rules/shipping.yap:12:17: we do not ship to FR"
    );
    assert!(
        discounts::discount(&[i64::MAX, 1], true)
            .unwrap_err()
            .to_string()
            .ends_with("integer overflow")
    );
}
