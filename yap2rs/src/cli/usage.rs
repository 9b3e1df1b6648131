//! Parses the command line, and explains mistakes in it.
//!
//! Every command accepts every compiler option, so that a script can pass one set to all of them.
//! An option that a command does not use is left out of its help, and gets a warning.

use super::Failure;
use super::args::{Cli, MessageFormat};
use super::report::Reporter;
use crate::diagnostic;
use clap::parser::ValueSource;
use clap::{Arg, ArgMatches, CommandFactory, FromArgMatches};
use std::path::Path;

/// Returns the arguments, and a warning for each option that the command ignores. A usage error,
/// `--help` and `--version` end the process.
pub fn parse() -> (Cli, Vec<String>) {
    let matches = command().try_get_matches().unwrap_or_else(|error| {
        // In `yap2rs fnt --check a.yap` the fault is the command, not the option that clap names.
        if let Some(first) = std::env::args_os().nth(1).filter(|_| error.use_stderr()) {
            refuse_mistyped_command(Path::new(&first), MessageFormat::Human);
        }
        error.exit()
    });
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    if let Some(first) = cli.translate.files.first() {
        refuse_mistyped_command(first, cli.options.message_format);
    }
    (cli, ignored_options(&matches))
}

/// The command's definition, in which each subcommand hides the options that it does not use.
pub fn command() -> clap::Command {
    let command = Cli::command();
    let options = compiler_options(&command);
    // clap copies a global option into a subcommand only if that has none of the same name.
    command.mut_subcommands(|subcommand| {
        let name = subcommand.get_name().to_owned();
        let unused = options.iter().filter(|option| !uses(&name, option));
        subcommand.args(unused.map(|option| option.clone().hide(true)))
    })
}

fn compiler_options(command: &clap::Command) -> Vec<Arg> {
    command.get_arguments().filter(|option| option.is_global_set()).cloned().collect()
}

fn uses(subcommand: &str, option: &Arg) -> bool {
    let option = option.get_long().unwrap_or_default();
    match subcommand {
        "check" => true,
        "run" | "build" => option != "lib",
        "fix" => ["lib", "deny-warnings", "lang", "message-format"].contains(&option),
        "test" => !["lib", "link"].contains(&option),
        "repl" => ["defer-errors", "overflow", "lang", "message-format"].contains(&option),
        "lsp" => ["defer-errors", "overflow", "deny-warnings"].contains(&option),
        "fmt" => ["lang", "message-format"].contains(&option),
        _ => false,
    }
}

fn ignored_options(matches: &ArgMatches) -> Vec<String> {
    let Some(subcommand) = matches.subcommand_name() else { return Vec::new() };
    let is_given = |option: &Arg| {
        matches.value_source(option.get_id().as_str()) == Some(ValueSource::CommandLine)
    };
    compiler_options(&Cli::command())
        .iter()
        .filter(|option| is_given(option) && !uses(subcommand, option))
        .filter_map(Arg::get_long)
        // Even a command with no diagnostics reports a wrong call in that format.
        .filter(|option| *option != "message-format")
        .map(|option| format!("`--{option}` has no effect on `yap2rs {subcommand}`"))
        .collect()
}

/// Ends the process if the first file of a call does not exist and is close to a command's name.
fn refuse_mistyped_command(first: &Path, format: MessageFormat) {
    let is_word = |word: &&str| !word.starts_with('-') && !word.contains(['.', '/', '\\']);
    let Some(word) = first.to_str().filter(is_word).filter(|_| !first.exists()) else { return };
    let command = Cli::command();
    let names = command.get_subcommands().map(clap::Command::get_name).chain(["help"]);
    let names: Vec<&str> = names.collect();
    if names.contains(&word) {
        return;
    }
    let similar =
        || names.iter().copied().find(|name| abbreviates(word, name) || abbreviates(name, word));
    if let Some(name) = diagnostic::closest(word, names.iter().copied()).or_else(similar) {
        let failure = Failure::Usage(format!(
            "`{word}` is neither a command nor a file; did you mean `{name}`?"
        ));
        Reporter::new(format).failure(&failure);
        std::process::exit(failure.status().into());
    }
}

/// Whether `short` is `long` with some letters after the first left out, as `fmt` is `format`.
fn abbreviates(short: &str, long: &str) -> bool {
    let mut letters = long.chars();
    short.len() >= 3
        && short.chars().next() == long.chars().next()
        && short.chars().all(|wanted| letters.any(|letter| letter == wanted))
}
