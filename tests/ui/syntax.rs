fn main() {
    yap_macro::yap! {
        - if: True
          then:
              - print: 1
            - print: 2
    }
    yap_macro::yap! {
        - print: 1 @ 2
    }
    yap_macro::yap! {
        - print: 1 = 1
    }
    yap_macro::yap! {
        - else:
    }
    yap_macro::yap! {
        - print: 9223372036854775808
    }
    yap_macro::yap! {
        - print: $"{1:x}"
    }
    yap_macro::yap! {
        - set:
        - print: 1
    }
    yap_macro::yap! {
        - print: "a
        b"
    }
}
