//! Builds many generated programs in one call of rustc, each a module of one executable.

use crate::lints::ALLOW_CLIPPY;
use crate::support::{Folder, Ran, capped, run};
use std::fmt::Write;
use std::process::Command;

/// The lints of clippy that blame the way in which the compiler writes Rust. Its other lints mostly
/// blame the logic of the source program.
const OUR_LINTS: [&str; 20] = [
    "borrow_deref_ref",
    "clone_on_copy",
    "cmp_owned",
    "double_parens",
    "explicit_auto_deref",
    "len_zero",
    "let_and_return",
    "needless_borrow",
    "needless_return",
    "op_ref",
    "ptr_arg",
    "redundant_closure",
    "redundant_field_names",
    "single_char_add_str",
    "to_string_in_format_args",
    "unnecessary_cast",
    "unnecessary_to_owned",
    "useless_conversion",
    "useless_format",
    "useless_vec",
];

/// The programs run for a moment only, so these flags favor a quick build. An overflow in the
/// generated code still panics.
const QUICK_BUILD: [&str; 6] = [
    "-Cdebuginfo=0",
    "-Ccodegen-units=1",
    "-Cpanic=abort",
    "-Cdebug-assertions=off",
    "-Coverflow-checks=on",
    "-Cstrip=debuginfo",
];

pub struct Batch {
    folder: Folder,
}

impl Batch {
    /// Builds with all warnings denied. `compiler` is `rustc`, or `clippy-driver` to deny
    /// `OUR_LINTS` too.
    ///
    /// Each source is a program, or a library whose `run` is called as a program's `main` would be.
    pub fn build(
        sources: &[impl AsRef<str>],
        compiler: &str,
        edition: u32,
    ) -> Result<Self, String> {
        let folder = Folder::new();
        let (mut modules, mut arms) = (String::new(), String::new());
        for (index, source) in sources.iter().map(AsRef::as_ref).enumerate() {
            let call = if source.contains("\nfn main()") {
                writeln!(modules, "mod p{index};").unwrap();
                format!("p{index}::main()")
            } else {
                writeln!(modules, "pub mod p{index};").unwrap();
                if source.contains("\npub fn run()") {
                    format!("report(p{index}::run())")
                } else {
                    "{}".to_owned()
                }
            };
            writeln!(arms, "\"{index}\" => {call},").unwrap();
            // A library allows all of clippy's lints, which would hide `OUR_LINTS`.
            // Only `ptr_arg` stays allowed, as an export takes a `&mut Vec` whatever it does with it.
            let source = source.replace(ALLOW_CLIPPY, "#[allow(clippy::ptr_arg)]");
            folder.write(&format!("p{index}.rs"), source.replace("\nfn main()", "\npub fn main()"));
        }
        let report = r#"
            pub fn report(result: Result<(), impl std::error::Error + Send + Sync>) {
                if let Err(error) = result {
                    eprintln!("{}", error.to_string().replacen(": ", ": error: ", 1));
                    std::process::exit(1);
                }
            }"#;
        let choice = r#"std::env::var("PROGRAM").unwrap().as_str()"#;
        folder.write("main.rs", format!("{modules}{report}\nfn main() {{ match {choice} {{\n{arms}\"\" => {{}} _ => panic!() }} }}"));
        let mut command = Command::new(compiler);
        command.arg(format!("--edition={edition}")).args(["-Dwarnings", "-Funsafe_code"]);
        // A program gets only the crates that some header lists, so that one left out is an error.
        let is_listed = |name: &str| {
            sources.iter().any(|source| source.as_ref().contains(&format!("\n// {name} = ")))
        };
        if sources.iter().any(|source| source.as_ref().contains("\n// [dependencies]\n")) {
            let is_wanted = |flag: &&String| {
                flag.starts_with("-L") || flag.split('=').nth(1).is_some_and(is_listed)
            };
            command.args(crate::crates::FLAGS.iter().filter(is_wanted));
        }
        if compiler == "clippy-driver" {
            command.arg("-Aclippy::all").args(OUR_LINTS.map(|lint| format!("-Dclippy::{lint}")));
        }
        let built = run(command.args(QUICK_BUILD).arg("main.rs").current_dir(folder.path("")), b"");
        if built.status == Some(0) { Ok(Self { folder }) } else { Err(built.stderr) }
    }

    /// Runs one program in an empty folder.
    pub fn run(&self, index: usize, stdin: &[u8]) -> Ran {
        let scratch = Folder::new();
        run(
            capped(self.folder.path("main"), 6000, 20)
                .env("PROGRAM", index.to_string())
                .current_dir(scratch.path("")),
            stdin,
        )
    }
}
