fn main() {
    yap_macro::yap! { - print: 1
        - print: 2
    }
    yap_macro::yap! {
        - if: True
		  then:
    }
    macro_rules! after_greeting {
        ($($rest:tt)*) => {
            yap_macro::yap! {
                - print: "hello"
                $($rest)*
            }
        };
    }
    after_greeting! { - print: 1 }
}
