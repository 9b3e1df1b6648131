fn main() {
    yap_macro::yap! {
        - options:
          - precedense: usual
    }
    yap_macro::yap! {
        - record: Node
          fields:
            - next: Node
    }
    yap_macro::yap! {
        - record: Parcel
          fields:
            - weight: int
        - print: Parcel(3).wieght
    }
    yap_macro::yap! {
        - match: 1
          cases:
            - _:
            - 0:
    }
    yap_macro::yap! {
        - enum: Light
          cases:
            - Red
            - Amber
            - Green
        - match: Light.Red
          cases:
            - Red:
    }
    yap_macro::yap! {
        - print: [(1, 2), "origin"]
    }
    yap_macro::yap! {
        - function: exchange(inout a: int, inout b: int)
          do:
            - set:
              - (a, b): (b, a)
        - set:
          - xs: [1, 2]
        - call: exchange(xs[0], xs[1])
    }
    yap_macro::yap! {
        - function: doubled() -> int
          do:
            - return: limit * 2
        - set:
          - limit: doubled()
        - print: limit
    }
}
