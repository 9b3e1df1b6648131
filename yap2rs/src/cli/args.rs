//! The arguments of the command.

use crate::frontend::{LANGUAGES, Language};
use crate::hir;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use std::ffi::OsString;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  yap2rs hello.yap                 Write hello.rs beside the source
  yap2rs hello.yap -o -            Print the Rust
  yap2rs run hello.yap one two     Compile and run, with two arguments
  yap2rs build hello.yap           Make the executable `hello`
  yap2rs check src                 Only report errors and warnings
  yap2rs test rules                Run the tests of the YAP files in a folder
  yap2rs --lib rules.yap           Export functions and constants for a Rust crate
  yap2rs run --link a.yapl b.yapl  Join two YAPL units, and run them
  yap2rs explain E0007             Say more about an error

The extension chooses the language: .yap, .ybml (YARTBML), .yeep, .yo or .yapl.

Exit status: 0 on success, 1 for a fault in a program or its files, 2 for a wrong call.";

/// Compiles YAP, a small YAML-like scripting language, to readable and fast Rust.
#[derive(Parser)]
#[command(name = "yap2rs", version, after_help = EXAMPLES, arg_required_else_help = true, subcommand_negates_reqs = true)]
#[command(override_usage = "yap2rs [OPTIONS] <FILE>...\n       yap2rs <COMMAND> [OPTIONS] ...")]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub translate: Translate,
    #[command(flatten)]
    pub options: Options,
}

#[derive(Args, Default, PartialEq)]
pub struct Translate {
    /// Source files to translate; `-` is standard input
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Write here instead of beside the source; `-` is standard output
    #[arg(short, long, value_name = "PATH", conflicts_with = "out_dir")]
    pub output: Option<PathBuf>,
    /// Write into this folder, creating it if need be
    #[arg(long, value_name = "DIR")]
    pub out_dir: Option<PathBuf>,
    /// Write a whole Cargo package into this folder, with the dependencies that the Rust needs
    #[arg(long, value_name = "DIR", conflicts_with_all = ["output", "out_dir", "emit"])]
    pub cargo: Option<PathBuf>,

    /// The stage to write; any but `rust` goes to standard output by default
    #[arg(long, value_enum, value_name = "STAGE", default_value_t)]
    pub emit: Emit,
    /// Overwrite a file that yap2rs did not generate
    #[arg(long)]
    pub force: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Compiler options")]
pub struct Options {
    /// Export typed functions and constants instead of making a program
    #[arg(long, global = true)]
    pub lib: bool,
    /// Turn errors in statements that are sure to fail into warnings and run-time errors
    #[arg(long, global = true)]
    pub defer_errors: bool,
    /// What YAP's int arithmetic does when its result does not fit [default: wrap]
    #[arg(long, global = true, value_enum, value_name = "MODE")]
    pub overflow: Option<Overflow>,
    /// Treat warnings as errors
    #[arg(long, global = true)]
    pub deny_warnings: bool,
    /// The language, where the extension does not say
    #[arg(long, global = true, value_name = "NAME", ignore_case = true, value_parser = language_parser())]
    pub lang: Option<&'static Language>,
    /// Make one program of the given YAPL files, named after the first
    #[arg(long, global = true)]
    pub link: bool,
    /// How to print diagnostics
    #[arg(long, global = true, value_enum, value_name = "FORMAT", default_value_t)]
    pub message_format: MessageFormat,
}

#[derive(Subcommand)]
pub enum Command {
    /// Compile a program, or find it in the cache, and run it
    Run {
        /// Start at once with the evaluator, which needs no Rust toolchain
        #[arg(long)]
        interpret: bool,
        /// The source file, then the arguments to pass to it
        #[arg(required = true, trailing_var_arg = true, value_names = ["FILE", "ARGS"], num_args = 1..)]
        program: Vec<OsString>,
    },
    /// Make a native executable
    Build {
        /// The source file, or with `--link` the units
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        /// Write here instead of beside the source
        #[arg(short, long, value_name = "EXE")]
        output: Option<PathBuf>,
        /// Overwrite a file that yap2rs did not build
        #[arg(long)]
        force: bool,
    },
    /// Report errors and warnings, and write nothing
    Check {
        /// Source files, or folders to search for them; `-` is standard input
        #[arg(required = true, value_name = "PATH")]
        paths: Vec<PathBuf>,
    },
    /// Run the `- test:` blocks of YAP files
    Test {
        /// Run only the tests whose names hold this text
        #[arg(short, long, value_name = "TEXT")]
        filter: Option<String>,
        /// Source files, or folders to search for them; `-` is standard input
        #[arg(required = true, value_name = "PATH")]
        paths: Vec<PathBuf>,
    },
    /// Rewrite YAP files in the standard layout
    Fmt {
        /// Change nothing, and fail if a file is not formatted
        #[arg(long)]
        check: bool,
        /// Source files, or folders to search for them; `-` formats standard input to standard output
        #[arg(required = true, value_name = "PATH")]
        paths: Vec<PathBuf>,
    },
    /// Mend the mistakes in YAP files that have one sure fix, and report the rest
    Fix {
        /// Source files, or folders to search for them; `-` fixes standard input to standard output
        #[arg(required = true, value_name = "PATH")]
        paths: Vec<PathBuf>,
    },
    /// Try statements and expressions at a prompt
    Repl,
    /// Serve an editor, with the Language Server Protocol on standard input and output
    Lsp {
        /// Some editors pass this, which changes nothing
        #[arg(long, hide = true)]
        stdio: bool,
    },
    /// Explain the code of an error or a warning
    Explain {
        /// A code such as E0007
        code: String,
    },
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(ValueEnum, Clone, Copy, Default, PartialEq)]
pub enum Emit {
    Tokens,
    Ast,
    Ir,
    #[default]
    Rust,
}

#[derive(ValueEnum, Clone, Copy, Default)]
pub enum Overflow {
    #[default]
    Wrap,
    Trap,
}

#[derive(ValueEnum, Clone, Copy, Default, PartialEq)]
pub enum MessageFormat {
    #[default]
    Human,
    Json,
}

impl From<Overflow> for hir::Overflow {
    fn from(overflow: Overflow) -> Self {
        match overflow {
            Overflow::Wrap => Self::Wrap,
            Overflow::Trap => Self::Trap,
        }
    }
}

fn language_parser() -> impl TypedValueParser<Value = &'static Language> {
    let find = |name: String| {
        LANGUAGES
            .iter()
            .find(|language| language.name.eq_ignore_ascii_case(&name))
            .ok_or("unknown language")
    };
    PossibleValuesParser::new(LANGUAGES.iter().map(|language| language.name)).try_map(find)
}
