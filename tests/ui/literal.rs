fn main() {
    yap_macro::yap!(r#"
        - print: "fine"
        - print: nope
    "#);
    yap_macro::yap!("- set:\n\t- x: 1");
}
