//! What `yap-macro` calls. It is not part of the public interface, and may change in any release.

use crate::diagnostic::{self, Diagnostic};
use crate::disk::{self, Disk};
use crate::frontend::Target;
use crate::pipeline::{self, Compilation, Compiled, Input, Settings};
use crate::source::Sources;
use crate::stack::on_large_stack;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use std::ops::Range;
use std::path::{Path, PathBuf};

pub use crate::source::LineOrigin;

/// A compile error.
pub struct Fault {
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
) -> Result<TokenStream, Vec<Fault>> {
    // Imports are relative to the crate's folder, as the path of `include_yap!` is.
    let input = Input {
        path: crate_folder.join("yap!"),
        name: source.file,
        bytes: source.text.into_bytes(),
        origins: source.origins,
        resumption: None,
        linked: Vec::new(),
    };
    let (sources, compiled) = compile(input, Target::Inline, source.has_tokens)?;
    let (files, run) = (
        track_files(sources.files().skip(1).map(|file| &file.path)),
        compiled.to_expression(&sources, |name| span_of(sources.main().range(name))),
    );
    Ok(if files.is_empty() { run } else { quote!({ #files #run }) })
}

/// The items that a file exports.
pub fn include(crate_folder: &Path, path: &str) -> Result<TokenStream, Vec<Fault>> {
    let full = crate_folder.join(path);
    let unreadable = |cause| {
        format!(
            "cannot read `{path}`: {cause}\nhelp: the path is relative to the crate's Cargo.toml"
        )
    };
    let bytes = disk::read_file(&full)
        .map_err(|cause| vec![Fault { range: None, message: unreadable(cause) }])?;
    let (sources, compiled) = compile(
        Input { name: path.to_owned(), ..Input::new(full, bytes) },
        Target::Library,
        false,
    )?;
    let name: String = path
        .chars()
        .map(|c| if c.is_ascii_alphanumeric() { c.to_ascii_lowercase() } else { '_' })
        .collect();
    let name = Ident::new(&format!("__yap_{name}"), Span::call_site());
    let (files, items) =
        (track_files(sources.files().map(|file| &file.path)), compiled.to_module(&sources, &name));
    Ok(quote!(#files #items))
}

fn compile(
    input: Input,
    target: Target,
    has_tokens: bool,
) -> Result<(Sources, Compiled), Vec<Fault>> {
    // Tokens cannot leave the macro's own thread, so only the stages before codegen run on the
    // large stack.
    on_large_stack(|| {
        let Compilation { mut sources, diagnostics, product } =
            pipeline::compile(input, &Settings { target, ..Settings::default() }, &Disk);
        if let Some(compiled) = product {
            return Ok((sources, compiled));
        }
        sources.use_names_as_paths();
        let errors: Vec<Diagnostic> =
            diagnostics.into_iter().filter(Diagnostic::is_error).collect();
        let (shown, left_out) = diagnostic::shown(&errors);
        let more = (left_out > 0).then(|| Fault {
            range: None,
            message: format!("{} not shown", diagnostic::counted(left_out, "more YAP error")),
        });
        Err(shown.into_iter().map(|error| fault(error, &sources, has_tokens)).chain(more).collect())
    })
}

fn fault(error: &Diagnostic, sources: &Sources, has_tokens: bool) -> Fault {
    let file = sources.file(error.span);
    if has_tokens && file.start == 0 {
        let help = error.help.as_ref().map(|help| format!("\nhelp: {help}")).unwrap_or_default();
        return Fault {
            range: Some(file.range(error.span)),
            message: format!("[{}] {}{help}", error.code.as_str(), error.message),
        };
    }
    let rendered = diagnostic::render(error, sources, false);
    Fault { range: None, message: rendered.trim_start_matches("error").replacen("]: ", "] ", 1) }
}

/// Includes each file as unused bytes, so that Cargo rebuilds the crate when one of them changes.
fn track_files<'a>(paths: impl Iterator<Item = &'a PathBuf>) -> TokenStream {
    let paths = paths.filter_map(|path| path.to_str());
    quote!(#(const _: &[::core::primitive::u8] = ::core::include_bytes!(#paths);)*)
}
