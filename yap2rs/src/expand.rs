//! What `yap-macro` calls. It is not part of the public interface, and may change in any release.

use crate::crates;
use crate::diagnostic::{self, Code, Diagnostic};
use crate::disk::{self, Disk};
use crate::frontend::Target;
use crate::pipeline::{self, Compilation, Compiled, Generated, Input, Settings};
use crate::source::Sources;
use crate::stack::on_large_stack;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use std::ops::Range;
use std::path::{Path, PathBuf};

pub use crate::source::LineOrigin;

/// What a macro call becomes.
pub struct Expansion {
    pub tokens: TokenStream,
    pub warnings: Vec<Fault>,
}

/// A compile error or a warning.
pub struct Fault {
    /// Such as `W0001`. It is empty for a message that is not about the YAP itself.
    pub code: &'static str,
    /// The bytes of the inline text that it is about, unless it is in a file.
    pub range: Option<Range<usize>>,
    /// The code, what is wrong, and the help.
    pub message: String,
}

/// YAP that stands inside a Rust file.
pub struct Inline {
    /// The program, with its first line at the margin.
    pub text: String,
    /// The Rust file that holds it.
    pub file: String,
    /// One for each line of the text.
    pub origins: Vec<LineOrigin>,
    /// Whether rustc can underline parts of the text. If not, each message shows its own excerpt.
    pub has_tokens: bool,
}

/// Compiles inline YAP to an expression of type `Result`. `span_of` finds the token for a range of
/// the text.
pub fn inline(
    source: Inline,
    crate_folder: &Path,
    span_of: impl Fn(Range<usize>) -> Span,
) -> Result<Expansion, Vec<Fault>> {
    // Imports are relative to the crate's folder, as the path of `include_yap!` is.
    let input = Input {
        path: crate_folder.join("yap!"),
        name: source.file,
        bytes: source.text.into_bytes(),
        origins: source.origins,
        resumption: None,
        linked: Vec::new(),
    };
    let (sources, compiled, warnings) = compile(input, Target::Inline, source.has_tokens)?;
    let files = track_files(sources.files().skip(1).map(|file| &file.path));
    let run =
        with_crates(compiled.to_expression(&sources, |name| span_of(sources.main().range(name))))?;
    Ok(Expansion { tokens: if files.is_empty() { run } else { quote!({ #files #run }) }, warnings })
}

/// The items that a file exports.
pub fn include(crate_folder: &Path, path: &str) -> Result<Expansion, Vec<Fault>> {
    let full = crate_folder.join(path);
    let unreadable = |cause| {
        format!(
            "cannot read `{path}`: {cause}\nhelp: the path is relative to the crate's Cargo.toml"
        )
    };
    let bytes = disk::read_file(&full)
        .map_err(|cause| vec![Fault { code: "", range: None, message: unreadable(cause) }])?;
    let (sources, compiled, warnings) = compile(
        Input { name: path.to_owned(), ..Input::new(full, bytes) },
        Target::Library,
        false,
    )?;
    let name: String = path
        .chars()
        .map(|c| if c.is_ascii_alphanumeric() { c.to_ascii_lowercase() } else { '_' })
        .collect();
    let name = Ident::new(&format!("__yap_{name}"), Span::call_site());
    let files = track_files(sources.files().map(|file| &file.path));
    let items = with_crates(compiled.to_module(&sources, &name))?;
    Ok(Expansion { tokens: quote!(#files #items), warnings })
}

/// The tokens, unless they need a crate that rustc has not been given.
///
/// rustc's own arguments tell exactly, whichever table of whichever manifest lists the crate. Where
/// they cannot be seen, as in an editor, nothing is reported.
fn with_crates(generated: Generated<TokenStream>) -> Result<TokenStream, Vec<Fault>> {
    let args: Vec<String> =
        std::env::args_os().map(|arg| arg.to_string_lossy().into_owned()).collect();
    let separate =
        args.windows(2).filter(|pair| pair[0] == "--extern").map(|pair| pair[1].as_str());
    let externs = separate.chain(args.iter().filter_map(|arg| arg.strip_prefix("--extern=")));
    // One is written `name`, `name=path` or `options:name=path`.
    let names: Vec<&str> =
        externs.filter_map(|spec| spec.split('=').next()?.rsplit(':').next()).collect();
    let are_known = !names.is_empty() && !args.iter().any(|arg| arg.starts_with('@'));
    let is_build_script = args.iter().any(|arg| arg.starts_with("build_script_"));
    let command = if is_build_script { "cargo add --build" } else { "cargo add" };
    match crates::missing(&generated.crates, command, |name| !are_known || names.contains(&name)) {
        Some(message) => Err(vec![Fault { code: "", range: None, message }]),
        None => Ok(generated.rust),
    }
}

fn compile(
    input: Input,
    target: Target,
    has_tokens: bool,
) -> Result<(Sources, Compiled, Vec<Fault>), Vec<Fault>> {
    // Tokens cannot leave the macro's own thread, so only the stages before codegen run on the
    // large stack.
    on_large_stack(|| {
        // Rust, or a file that imports it, may use the names that an included file does not.
        let is_included = target == Target::Library;
        let settings = Settings { target, only_checks: is_included, ..Settings::default() };
        let Compilation { sources, mut diagnostics, product } =
            pipeline::compile(input, &settings, &Disk);
        match product {
            Some(compiled) => {
                diagnostics.retain(|warning| !is_included || warning.code != Code::UnusedFunction);
                let warnings = faults(&diagnostics, "more YAP warning", &sources, has_tokens);
                Ok((sources, compiled, warnings))
            }
            None => {
                diagnostics.retain(Diagnostic::is_error);
                Err(faults(&diagnostics, "more YAP error", &sources, has_tokens))
            }
        }
    })
}

/// `noun` counts those that are not shown.
fn faults(
    diagnostics: &[Diagnostic],
    noun: &str,
    sources: &Sources,
    has_tokens: bool,
) -> Vec<Fault> {
    let (shown, left_out) = diagnostic::shown(diagnostics);
    if shown.is_empty() {
        return Vec::new();
    }
    let sources = sources.with_names_as_paths();
    let more = (left_out > 0).then(|| Fault {
        code: "",
        range: None,
        message: format!("{} not shown", diagnostic::counted(left_out, noun)),
    });
    shown
        .into_iter()
        .map(|diagnostic| fault(diagnostic, &sources, has_tokens))
        .chain(more)
        .collect()
}

fn fault(diagnostic: &Diagnostic, sources: &Sources, has_tokens: bool) -> Fault {
    let (file, code) = (sources.file(diagnostic.span), diagnostic.code.as_str());
    if has_tokens && file.start == 0 {
        let help = diagnostic
            .help
            .iter()
            .flat_map(|help| help.lines())
            .flat_map(|line| ["\nhelp: ", line]);
        let message = format!("[{code}] {}{}", diagnostic.message, help.collect::<String>());
        return Fault { code, range: Some(file.range(diagnostic.span)), message };
    }
    let rendered = diagnostic::render(diagnostic, sources, false);
    let message = rendered.trim_start_matches(char::is_alphabetic).replacen("]: ", "] ", 1);
    Fault { code, range: None, message }
}

/// Includes each file as unused bytes, so that Cargo rebuilds the crate when one of them changes.
fn track_files<'a>(paths: impl Iterator<Item = &'a PathBuf>) -> TokenStream {
    let paths = paths.filter_map(|path| path.to_str());
    quote!(#(const _: &[::core::primitive::u8] = ::core::include_bytes!(#paths);)*)
}
