//! The host's values under `use`, in `yap!` and `try_yap!`.

use super::line;
use super::shop::{Cart, Tier};
use std::collections::HashMap;
use yap_macro::{try_yap, yap};

#[test]
fn any_number_is_an_int_or_a_float() {
    let (small, size, ratio) = (200_u8, 3_usize, 0.5_f32);
    let (counts, prices) = (vec![1_u32, 2], HashMap::from([("b", 2_u16), ("a", 1)]));
    let shown: String = yap! {
        - use:
          - small: int
          - size: int
          - ratio: float
          - counts: [int]
          - prices: {string: int}
        - return: str((small * size, ratio, counts, prices))
    };
    assert_eq!(shown, r#"(600, 0.5, [1, 2], {"a": 1, "b": 2})"#);

    let large = u64::MAX;
    let result: Result<i64, _> = try_yap! {
        - use:
          - large: int
        - return: large
    };
    assert_eq!(result.unwrap_err().message(), "18446744073709551615 does not fit in an int");
}

#[test]
fn declared_types_are_borrowed_and_inout_ones_changed() {
    let mut cart = Cart { lines: vec![line("tea", 300, 2)], ..Cart::default() };
    let (tier, mut visits) = (Tier::Silver(10), 1_i64);
    yap! {
        - use:
          - inout cart: Cart
          - inout visits: int
          - tier: Tier
        - record: Line
          rust: crate::host::shop::Line
          fields:
            - unitCents: u32
            - count: u16
        - record: Cart
          rust: crate::host::shop::Cart
          fields:
            - lines: [Line]
            - total: u32
        - enum: Tier
          rust: crate::host::shop::Tier
          cases:
            - Basic
            - Silver(u8)
            - Gold(percent: u8, since: string)
        - function: double(n: u8) -> u64
          rust: crate::host::shop::double
        - for: line in cart.lines
          do:
            - set:
              - cart.total: cart.total + (line.unitCents * line.count)
        - match: tier
          cases:
            - Silver(off):
              - set:
                - cart.total: cart.total - double(off)
            - _:
              - call: fail("not silver")
        - set:
          - visits: visits + 1
    };
    assert_eq!((cart.total, visits), (580, 2));
}

#[test]
fn a_map_is_indexed_where_nothing_is_printed() {
    let cart = Cart { counts: HashMap::from([("tea".to_owned(), 3)]), ..Cart::default() };
    let count: i64 = yap! {
        - use:
          - cart: Cart
        - record: Cart
          rust: crate::host::shop::Cart
          fields:
            - counts: {string: u8}
        - return: cart.counts["tea"]
    };
    assert_eq!(count, 3);
}
