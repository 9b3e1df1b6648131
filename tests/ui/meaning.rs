fn main() {
    yap_macro::yap! {
        - set:
          - count: 1
        - print: cuont
        - print: 1 / 0
        - print: "é" + count
        - if: count
          then:
    }
    yap_macro::yap! {
        - print: length("a")
        - print: len()
        - print: pop([1])
        - print: write(1)
    }
    yap_macro::yap! {
        - break:
        - function: f(a: str, a)
          do:
    }
    yap_macro::yap! {
        - import: "absent.yap"
    }
}
