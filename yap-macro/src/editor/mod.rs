//! Expands an inline program for an editor, which needs its type and the variables that it uses.
//!
//! rust-analyzer runs macros in a server of its own, where positions are missing or differ from
//! rustc's, and where the file on disk may be out of date. So the layout is inferred:
//!
//! | Step | Gives |
//! |---|---|
//! | [`words`] | The tokens, and their byte offsets if the editor lets them show |
//! | [`lines`] | Where each line starts, which the grammar fixes |
//! | [`margins`] | What can be learnt of each line's indentation |
//! | [`nesting`] | The block that each line is in |
//! | [`stand_in`] | An expression of unknown type, for a program that does not compile |
//!
//! The result may be a guess, which is harmless only because an editor never runs it. No error
//! about a guess is shown, nor any warning: the editor gets both from `cargo check`.

mod lines;
mod margins;
mod nesting;
mod saved;
mod stand_in;
#[cfg(test)]
mod tests;
mod text;
mod words;

use crate::layout::{self, SpanMap};
use crate::{Form, compile, crate_folder, literal, tokens};
use margins::Margin;
use proc_macro::{Span, TokenStream};
use proc_macro2::TokenStream as Tokens;
use std::path::Path;
use yap2rs::expand::{Inline, LineOrigin};

/// Whether the macro is running for an editor, and not in a compiler.
pub fn is_caller() -> bool {
    let program = std::env::args_os().next().unwrap_or_default();
    let name = Path::new(&program).file_stem().unwrap_or_default().to_string_lossy();
    match &*name {
        "rustc" | "rustdoc" | "clippy-driver" => false,
        _ => name.starts_with("rust-analyzer") || !has_position(Span::call_site()),
    }
}

/// An editor that has no positions answers 1 for every line and column, and knows no file.
fn has_position(span: Span) -> bool {
    tokens::end(span) > (1, 1) || span.local_file().is_some()
}

/// An expression of type `Result`, or what is to stand in the place of the whole macro.
pub fn inline(input: TokenStream, form: Form) -> Result<Tokens, Tokens> {
    let run = |(inline, spans): (Inline, SpanMap)| compile(inline, &spans).map(|(run, _)| run);
    if let Some((text, span)) = literal::string(&input) {
        return run(literal::source(&text, span))
            .map_err(|errors| stand_in::expression(&text, |_| span, form, errors));
    }

    let (words, spans) = words::read(input.clone());
    let lines = lines::split(&words);
    let has_positions = spans.first().copied().is_some_and(has_position);
    let column = |word: usize| has_positions.then(|| spans[word].column().saturating_sub(1));
    let margins = margins::measure(&words, &lines, saved::find(&words, &crate_folder()), column);
    let source = |levels: &[usize]| {
        let (text, ranges) = text::write(&words, &lines, levels);
        let origins = text.split('\n').map(|_| LineOrigin { line: 1, shift: 0 }).collect();
        let tokens = ranges.into_iter().zip(spans.iter().copied()).collect();
        let inline = Inline { text, file: String::new(), origins, has_tokens: true };
        (inline, SpanMap { whole: Span::call_site(), tokens })
    };

    // Margins can mislead, as where a tab has been counted as one column.
    let unknown = vec![Margin::Unknown; lines.len()];
    let mut readings = vec![nesting::levels(&lines, &margins), nesting::levels(&lines, &unknown)];
    readings.dedup();
    if let Some(run) = readings.iter().find_map(|levels| run(source(levels)).ok()) {
        return Ok(run);
    }

    // Errors can be trusted only if the program is read from real positions, all in one place.
    let exact = (has_positions && words::share_an_origin(&words)).then(|| {
        let (words, doc_comments) = tokens::words(input);
        layout::source(&words, &doc_comments).ok()
    });
    exact.flatten().map_or_else(|| Err(Tokens::new()), run).map_err(|errors| {
        let (inline, spans) = source(&readings[0]);
        stand_in::expression(&inline.text, |range| spans.of(range).0, form, errors)
    })
}
