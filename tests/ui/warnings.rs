#![deny(warnings)]

mod rules {
    yap_macro::include_yap!("../../../../tests/ui/warnings.yap");
}

fn main() {
    let (base, each, count) = (395, 50, 3);
    let _: i64 = yap_macro::yap! {
        - use:
          - base: int
          - each: int
          - count: int
        - return: base + each * count
    };
    yap_macro::yap! {
        - function: add(cart, item)
          do:
            - call: push(cart, item)
        - set:
          - xs: [2, 1]
          - name: "Ada"
        - call: add(xs, 3)
        - for: x in xs
          do:
            - set:
              - x += 1
        - print: (xs[0] + xs[1]) // 2
        - call: sorted(xs)
        - print: "a\nb"
        - print: "Hi {name}"
        - print: $"{sum(xs) / len(xs):.1}"
        - print: {name: name}
        - print: xs[-1]
    }
    yap_macro::yap!("- print: 1 + 2 * 3");
    let _ = rules::fee(1);
}
