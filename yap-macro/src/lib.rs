//! Embeds YAP, a small YAML-like language for scripts and business rules, in a Rust crate.
//!
//! The YAP is compiled to Rust with the crate. Its mistakes are compile errors, it runs at native
//! speed, and the binary holds no interpreter.
//!
//! ```
//! use yap_macro::yap;
//!
//! let prices = vec![30, 45, 25];
//! let member = true;
//! let total: i64 = yap! {
//!     - use:
//!       - prices: [int]
//!       - member: bool
//!     - if: member
//!       then:
//!         - return: sum(prices) * 90 / 100
//!     - return: sum(prices)
//! };
//! assert_eq!(total, 90);
//! ```
//!
//! Start the YAP on a line of its own. Rust reads it first, and refuses some text, such as
//! `"C:\dir"`; pass such a program as one string literal instead.
//!
//! A warning about the YAP is shown as the use of a deprecated item. `/// allow: W0001`, at the end
//! of a line or on the line above, silences one.
//!
//! The language is described in `doc/language.md` and the pages beside it, in this package.

#![warn(missing_docs, clippy::unwrap_used)]

mod clippy;
mod editor;
mod layout;
mod literal;
mod rust_file;
mod tokens;

use layout::SpanMap;
use proc_macro::{Span, TokenStream};
use proc_macro2::TokenStream as Tokens;
use quote::{quote, quote_spanned};
use std::path::PathBuf;
use yap2rs::expand::{self, Expansion, Fault, Inline};

/// Runs YAP in place, and gives the value that it returns. A run-time error panics.
///
/// `- use:` lists the Rust variables that the program reads. They are borrowed, never consumed.
///
/// ```
/// let name = String::from("Ada");
/// yap_macro::yap! {
///     - use:
///       - name: string
///     - print: $"Hello, {name}!"
/// }
/// yap_macro::yap!(r#"- print: "C:\dir\""#);
/// ```
#[proc_macro]
pub fn yap(input: TokenStream) -> TokenStream {
    match inline(input, Form::Value) {
        Ok(result) => quote!(::core::result::Result::unwrap_or_else(#result, |__yap_error| ::core::panic!("{}", __yap_error))),
        Err(errors) => errors,
    }
    .into()
}

/// Like [`yap!`], but gives a `Result`. The error shows its `file:line:column`, and implements
/// `std::error::Error + Send + Sync`.
///
/// ```
/// let people = 0;
/// let share: Result<i64, _> = yap_macro::try_yap! {
///     - use:
///       - people: int
///     - return: 100 / people
/// };
/// assert!(share.unwrap_err().to_string().ends_with(": division by zero"));
/// ```
#[proc_macro]
pub fn try_yap(input: TokenStream) -> TokenStream {
    inline(input, Form::Result).unwrap_or_else(|errors| errors).into()
}

/// Compiles a YAP file into items. The path is relative to the crate's `Cargo.toml`.
///
/// Each constant becomes a `pub const` or a `pub static`, each function whose parameters all have
/// types a `pub fn` that returns `Result<_, Error>`, and any other statements `pub fn run()`.
///
/// ```
/// mod rules {
///     yap_macro::include_yap!("doc/shipping.yap");
/// }
///
/// assert_eq!(rules::FREE_FROM, 50);
/// assert_eq!(rules::shipping(&[10, 20], "NL")?, 4);
/// # Ok::<(), rules::Error>(())
/// ```
#[proc_macro]
pub fn include_yap(input: TokenStream) -> TokenStream {
    let Some((path, span)) = literal::string(&input) else {
        let span = input.into_iter().next().map_or_else(Span::call_site, |token| token.span());
        return Error::at(
            span,
            "expected a path in a string literal: `include_yap!(\"src/rules.yap\")`",
        )
        .tokens()
        .into();
    };
    let report = |faults: Vec<Fault>| {
        faults.into_iter().map(|fault| Error::at(span, &fault.message).tokens()).collect()
    };
    let items = |Expansion { tokens, warnings }| -> Tokens {
        warnings.iter().map(|fault| warning(fault, span)).chain([clippy::adapt(tokens)]).collect()
    };
    expand::include(&crate_folder(), &path).map_or_else(report, items).into()
}

/// What an inline macro gives.
#[derive(Clone, Copy)]
enum Form {
    Value,
    Result,
}

/// An expression of type `Result`, or the errors to stand in its place.
fn inline(input: TokenStream, form: Form) -> Result<Tokens, Tokens> {
    if editor::is_caller() {
        return editor::inline(input, form);
    }
    let source = match literal::string(&input) {
        Some((text, span)) => Ok(literal::source(&text, span)),
        None => {
            let (words, doc_comments) = tokens::words(input);
            layout::source(&words, &doc_comments)
        }
    };
    let (inline, spans) = source.map_err(|error| error.tokens())?;
    let (run, warnings) = compile(inline, &spans)?;
    Ok(if warnings.is_empty() { run } else { quote!({ #(#warnings)* #run }) })
}

/// An expression of type `Result` and an item for each warning, or a block of errors.
fn compile(inline: Inline, spans: &SpanMap) -> Result<(Tokens, Vec<Tokens>), Tokens> {
    let expansion = expand::inline(inline, &crate_folder(), |range| spans.of(range).0.into());
    let place = |fault: &Fault| {
        fault.range.clone().map_or((spans.whole, spans.whole), |range| spans.of(range))
    };
    let Expansion { tokens, warnings } = expansion.map_err(|faults| {
        let errors = faults.into_iter().map(|fault| {
            let (start, end) = place(&fault);
            Error { start, end, message: fault.message }.tokens()
        });
        quote!({ #(#errors)* })
    })?;
    let warnings = warnings.iter().map(|fault| warning(fault, place(fault).0));
    Ok((clippy::adapt(tokens), warnings.collect()))
}

/// An item that makes rustc warn at `span`. A macro has no way to warn on stable Rust, other than
/// to use something that is deprecated.
fn warning(fault: &Fault, span: Span) -> Tokens {
    let (name, note) = (if fault.code.is_empty() { "YAP" } else { fault.code }, &fault.message);
    let [declared, used] =
        [Span::call_site(), span].map(|span| proc_macro2::Ident::new(name, span.into()));
    quote!(const _: () = {
        #[deprecated(note = #note)]
        const #declared: () = ();
        #used
    };)
}

fn crate_folder() -> PathBuf {
    let folder = std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_else(|| ".".into());
    std::path::absolute(&folder).unwrap_or_else(|_| folder.into())
}

/// A compile error that underlines the tokens from `start` to `end`.
struct Error {
    start: Span,
    end: Span,
    message: String,
}

impl Error {
    fn at(span: Span, message: &str) -> Self {
        Self { start: span, end: span, message: message.to_owned() }
    }

    fn tokens(&self) -> Tokens {
        let message = &self.message;
        let name = quote_spanned!(self.start.into()=> ::core::compile_error!);
        quote_spanned!(self.end.into()=> #name { #message })
    }
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
