fn main() {
    yap_macro::yap! {
        - print: 0x10
    }
    yap_macro::yap! {
        - print: 1_000
    }
    yap_macro::yap! {
        - print: 1u8
    }
    yap_macro::yap! {
        - print: 'a'
    }
    yap_macro::yap! {
        - print: 1 /* why */ + 2
    }
}
