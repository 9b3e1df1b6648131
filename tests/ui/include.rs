mod absent {
    yap_macro::include_yap!("absent.yap");
}

mod not_a_path {
    yap_macro::include_yap!(rules);
}

// The path is relative to the crate that trybuild makes, in `target/tests/trybuild/yap-macro`.
mod faulty {
    yap_macro::include_yap!("../../../../tests/programs/yap-core/undefined.yap");
}

mod not_exportable {
    yap_macro::include_yap!("../../../../tests/ui/not_exportable.yap");
}

fn main() {}
