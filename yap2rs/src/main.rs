//! The `yap2rs` command.

fn main() -> std::process::ExitCode {
    yap2rs::cli::main()
}
