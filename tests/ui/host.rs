//! Each module declares one of the host's items wrongly.

pub mod shop {
    pub enum Tier {
        Basic,
        Gold { percent: u8 },
    }

    pub struct Order {
        pub quantities: Vec<u32>,
        pub coupon: Option<String>,
        pub tier: Tier,
        #[allow(dead_code)]
        secret: i64,
    }

    pub fn stock(_product: &str) -> u32 {
        0
    }
}

// The paths are relative to the crate that trybuild makes, in `target/tests/trybuild/yap-macro`.
mod field_type {
    yap_macro::include_yap!("../../../../tests/ui/host/field_type.yap");
}

mod missing_field {
    yap_macro::include_yap!("../../../../tests/ui/host/missing_field.yap");
}

mod private_field {
    yap_macro::include_yap!("../../../../tests/ui/host/private_field.yap");
}

mod missing_case {
    yap_macro::include_yap!("../../../../tests/ui/host/missing_case.yap");
}

mod extra_case {
    yap_macro::include_yap!("../../../../tests/ui/host/extra_case.yap");
}

mod case_shape {
    yap_macro::include_yap!("../../../../tests/ui/host/case_shape.yap");
}

mod no_item {
    yap_macro::include_yap!("../../../../tests/ui/host/no_item.yap");
}

mod parameter {
    yap_macro::include_yap!("../../../../tests/ui/host/parameter.yap");
}

mod result {
    yap_macro::include_yap!("../../../../tests/ui/host/result.yap");
}

mod no_clone {
    yap_macro::include_yap!("../../../../tests/ui/host/no_clone.yap");
}

mod no_equality {
    yap_macro::include_yap!("../../../../tests/ui/host/no_equality.yap");
}

mod undeclared_fields {
    yap_macro::include_yap!("../../../../tests/ui/host/undeclared_fields.yap");
}

fn inline(order: &shop::Order, count: &str) {
    yap_macro::yap! {
        - use:
          - order: Order
          - count: int
        - record: Order
          rust: crate::shop::Order
          fields:
            - coupon: string
        - print: count
    }
}

fn main() {}
