fn main() {
    let (n, words) = ("one", [1, 2]);
    yap_macro::yap! {
        - call: exit(1)
    }
    yap_macro::yap! {
        - if: True
          then:
            - use:
              - n: int
    }
    yap_macro::yap! {
        - use:
          - n: int
          - words: [string]
          - absent: bool
        - print: [n, words, absent]
    }
}
