//! The table against the reference and the test programs, and a row that is made at compile time.

use super::declared::Declaration;
use super::{Builtin, Implementation, Overload, Pattern};

use crate::hir::{Overflow, Type};
use crate::pipeline::{self, Input, Settings};
use crate::source::Loader;
use crate::{infer, ir};
use std::path::{Path, PathBuf};

#[test]
fn the_reference_holds_every_row_of_the_table() {
    let row = |builtin: &Builtin| format!("| `{}` | {} |\n", builtin.signature(), builtin.doc);
    let pages = [
        ("doc/builtins.md", super::standard().map(row).collect::<String>()),
        ("doc/library.md", super::from_library().map(row).collect()),
    ];
    for (page, table) in pages {
        let path = format!("{}/{page}", env!("CARGO_MANIFEST_DIR"));
        let reference = std::fs::read_to_string(&path).unwrap();
        assert!(reference.contains(&table), "{path} should hold:\n{table}");
    }
}

/// Serves `lib/given.yap`, whose function passes its argument on, typed or dynamic.
struct Given(&'static str);

impl Loader for Given {
    fn load(&self, path: &Path) -> std::io::Result<(PathBuf, Vec<u8>)> {
        let text = format!("- function: {}\n  do:\n    - return: value\n", self.0);
        Ok((path.to_owned(), text.into_bytes()))
    }
}

/// `tests/suite/builtins.rs` runs these programs, in the same four ways.
#[test]
fn the_test_programs_call_every_overload() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/programs/builtins");
    let (mut called, mut text): (Vec<&Overload>, String) = Default::default();
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_none_or(|extension| extension != "yap") {
            continue;
        }
        let source = std::fs::read_to_string(&path).unwrap();
        for given in ["given(value)", "given(value: any) -> any"] {
            for overflow in [Overflow::Wrap, Overflow::Trap] {
                let input = Input::new(path.clone(), source.clone().into_bytes());
                let settings = Settings { overflow, ..Settings::default() };
                let lowered =
                    pipeline::run(input, &settings, &Given(given), settings.language.lower);
                for function in infer::check(&lowered.product.unwrap(), false).program.functions {
                    ir::walk_exprs(&function.body, &mut |expr| {
                        called.extend(expr.as_builtin().map(|call| call.overload))
                    });
                }
            }
        }
        text += &source;
    }
    let mut missing = Vec::new();
    for builtin in super::all() {
        let takes_date = |overload: &Overload| matches!(overload.pattern(0), Pattern::Date);
        let is_never_dynamic = builtin.overloads.first().is_some_and(takes_date);
        let is_plain = builtin.params.is_empty() || builtin.changes_in_place() || is_never_dynamic;
        let first_argument = if is_plain { "" } else { "given(" };
        if !text.contains(&format!("{}({first_argument}", builtin.name)) {
            missing.push(builtin.name.to_owned());
        }
        for (index, overload) in builtin.overloads.iter().enumerate() {
            let is_call = matches!(overload.implementation, Implementation::Call(..));
            if is_call && !called.iter().any(|other| std::ptr::eq(*other, overload)) {
                missing.push(format!("overload {index} of {}", builtin.name));
            }
        }
    }
    assert!(missing.is_empty(), "no program in {folder} calls {missing:?}");
}

#[test]
fn equal_declarations_share_a_row() {
    let stock = Declaration {
        name: "stock".to_owned(),
        params: vec![Type::Str],
        result: Type::Int,
        path: "crate::shop::stock".to_owned(),
    };
    assert!(stock.row() == stock.clone().row());
    assert!(stock.row() != Declaration { result: Type::Float, ..stock.clone() }.row());
}
