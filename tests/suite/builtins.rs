//! Runs every row of the table of built-ins: typed and dynamic, compiled and evaluated.
//!
//! The programs in `tests/programs/builtins` pass their arguments through `given`. Replacing that
//! function with one that takes and returns `any` makes the arguments dynamic, and must not change
//! the output. A unit test of the table checks that the programs call every overload.

use crate::batch::Batch;
use crate::programs::{beside, expect};
use crate::support::{Folder, run, sources_in};

#[test]
fn every_row_gives_the_same_typed_and_dynamic() {
    let (mut sources, mut rust) = (Vec::new(), Vec::new());
    for source in sources_in("tests/programs/builtins") {
        let name = source.file_name().unwrap().to_str().unwrap();
        for given in ["given(value)", "given(value: any) -> any"] {
            for overflow in ["wrap", "trap"] {
                let folder = Folder::with(name, beside(&source, "yap"));
                folder.write(
                    "lib/given.yap",
                    format!("- function: {given}\n  do:\n    - return: value\n"),
                );
                let mut evaluate =
                    folder.command(&format!("run --interpret --overflow {overflow} {name}"));
                expect(&source, "runtime", &run(&mut evaluate, &beside(&source, "in")));
                let translated =
                    folder.yap2rs(&format!("--overflow {overflow} {name} -o -")).stdout;
                if !rust.contains(&translated) {
                    sources.push(source.clone());
                    rust.push(translated);
                }
            }
        }
    }
    let batch = Batch::build(&rust, "clippy-driver", 2024)
        .unwrap_or_else(|said| panic!("{sources:#?}\n{said}"));
    for (index, source) in sources.iter().enumerate() {
        expect(source, "runtime", &batch.run(index, &beside(source, "in")));
    }
}
