//! Code that is near to a warning, or allows one, builds where warnings are denied.

#![deny(warnings)]

use yap_macro::yap;

#[test]
fn code_near_each_warning_is_quiet() {
    let shown: String = yap! {
        - function: added(cart, item)
          do:
            - call: push(cart, item)
            - return: cart
        - set:
          - xs: added([2, 1], 3)
          - name: "Ada"
        - for: inout x in xs
          do:
            - set:
              - x += 1
        - set:
          - both: xs[0] + xs[1] // 2 of them
          - xs: sorted(xs)
          - texts: ["C:\new", $"a\n{name}", "{other}", {name: 1}, {-1: 2}[-1]]
        - return: $"{both} {float(sum(xs)) / len(xs):.1} {last(xs)} {len(texts)}"
    };
    assert_eq!(shown, "5 3.0 4 5");
}

#[test]
fn a_comment_allows_a_warning() {
    let first: i64 = yap! {
        /// allow: W0001
        - return: 1 + 2 * 3
    };
    let others: i64 = yap! {
        - set:
          - a: 1 + 2 * 3 /// allow: W0001
          // allow: W0001
          - b: 1 + 2 * 3
        - return: a + b * 2 // allow: W0001
    };
    assert_eq!((first, others), (9, 36));
}
