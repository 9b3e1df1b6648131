//! Rebuilds the text of a program from its tokens' positions, so that YAP's ordinary lexer can read
//! it.
//!
//! A macro is given tokens without white space, but YAP depends on indentation. Each token is
//! therefore written at its own line and column, less the indentation of the first line:
//!
//! ```text
//! `-` at 7:9, `if` at 7:11, `:` at 7:13, `ok` at 7:15     =>   - if: ok
//! `then` at 8:11, `:` at 8:15                                    then:
//! ```
//!
//! This is right only if the tokens that set the layout were written in one place, in order. A
//! token that `macro_rules!` has substituted, such as a `$name`, has a position somewhere else, so
//! it is appended to the current line. If every token comes from elsewhere, the whole program has
//! been forwarded and their positions are used.
//!
//! Positions count a tab as one column and say nothing of comments, so the Rust file itself is read
//! where that is possible. When the layout is in doubt the result is an error, never a guess.

use crate::Error;
use crate::rust_file::RustFile;
use crate::tokens::{self, DocComments, Word};
use proc_macro::Span;
use std::ops::Range;
use yap2rs::expand::{Inline, LineOrigin};

/// The columns in a tab. Any width keeps the order of what rustfmt writes with `hard_tabs`.
pub const TAB_WIDTH: usize = 4;

const MIXED_ORIGINS: &str = "these tokens come from different places, so their indentation means nothing\n\
                     help: forward a whole program as `$($token:tt)*`, or only names and expressions";

/// Maps ranges of the rebuilt text back to the spans of the tokens.
pub struct SpanMap {
    pub whole: Span,
    pub tokens: Vec<(Range<usize>, Span)>,
}

impl SpanMap {
    /// The first and last tokens in a range. An empty range takes the token that it touches.
    pub fn of(&self, range: Range<usize>) -> (Span, Span) {
        let last_from = |offset: usize| {
            let index = self.tokens.partition_point(|(token, _)| token.start <= offset);
            self.tokens.get(index.saturating_sub(1)).map_or(self.whole, |(_, span)| *span)
        };
        (last_from(range.start), last_from(range.end.saturating_sub(1).max(range.start)))
    }
}

pub fn source(words: &[Word], doc_comments: &DocComments) -> Result<(Inline, SpanMap), Error> {
    let call = Span::call_site();
    let (call_file, written_here) = (call.file(), tokens::start(call)..tokens::end(call));
    let is_here = |word: &Word| written_here.contains(&word.start) && *word.file == call_file;
    let is_forwarded = !words.iter().any(is_here);
    let has_usable_position = |word: &Word| is_forwarded || is_here(word);
    let anchor = words.iter().find(|word| has_usable_position(word)).map_or(call, |word| word.span);
    let (anchor_file, mut file) = (anchor.file(), RustFile::holding(anchor));
    // The lines of a doc test, for one, are not those of the file that it names.
    if !words
        .iter()
        .filter(|word| has_usable_position(word))
        .take(8)
        .all(|word| file.from(word.start).starts_with(&word.text))
    {
        file = RustFile::default();
    }
    let mut writer = Writer {
        file: &file,
        doc_comments,
        text: String::new(),
        origins: Vec::new(),
        tokens: Vec::new(),
        base: None,
        margins: Vec::new(),
    };
    let (mut previous, mut follows_substituted): (Option<&Word>, bool) = (None, false);
    for (index, word) in words.iter().enumerate() {
        if has_usable_position(word) {
            writer.separate(
                previous,
                word,
                follows_substituted,
                is_forwarded && *word.file != anchor_file,
            )?;
            (previous, follows_substituted) = (Some(word), false);
        } else if previous.is_none() || word.depth == 0 && word.text == ":" {
            return Err(Error::at(word.span, MIXED_ORIGINS));
        } else {
            // The pieces of `<=` or `$"..."` must stay together.
            let touches = follows_substituted && words[index - 1].end == word.start;
            writer.text.push_str(if touches { "" } else { " " });
            follows_substituted = true;
        }
        writer.tokens.push((writer.text.len()..writer.text.len() + word.text.len(), word.span));
        writer.text.push_str(&word.text);
    }
    if let Some(last) = previous {
        writer.comments_after(last, usize::MAX);
    }
    writer.check_tabs()?;
    writer.origins.push(LineOrigin { line: anchor.line() as u32, shift: 0 });
    let inline =
        Inline { text: writer.text, file: anchor_file, origins: writer.origins, has_tokens: true };
    Ok((inline, SpanMap { whole: call, tokens: writer.tokens }))
}

struct Writer<'a> {
    file: &'a RustFile,
    doc_comments: &'a DocComments,
    text: String,
    origins: Vec<LineOrigin>,
    tokens: Vec<(Range<usize>, Span)>,
    /// The indentation of the first line, which stands for none.
    base: Option<usize>,
    /// The white space before each line that starts a statement or a clause.
    margins: Vec<(&'a str, Span)>,
}

impl<'a> Writer<'a> {
    /// Writes the white space before a word whose position is usable, or refuses a layout that is
    /// in doubt.
    fn separate(
        &mut self,
        previous: Option<&Word>,
        word: &Word,
        follows_substituted: bool,
        is_elsewhere: bool,
    ) -> Result<(), Error> {
        let Some(previous) = previous else {
            self.comments_before(word);
            return self.start_line(word);
        };
        if word.start == previous.start && word.end == previous.end && word.depth == 0 {
            let message = "these tokens have no positions, so their indentation is lost\nhelp: pass the program as one string literal";
            return Err(Error::at(word.span, message));
        }
        let is_touching = word.start.0 == previous.end.0 && word.start.1 <= previous.end.1 + 1;
        match (!is_touching && !follows_substituted)
            .then(|| self.file.unexpected_text_between(previous.end, word.start))
            .flatten()
        {
            Some(text) if text.starts_with("/*") => {
                return Err(Error::at(word.span, "YAP has no `/* */` comments\nhelp: write `//`"));
            }
            // In the body of a `macro_rules!`, this is what is left of a repetition.
            Some(text) if !text.starts_with(['$', ')']) => {
                return Err(Error::at(word.span, MIXED_ORIGINS));
            }
            _ if is_elsewhere || word.start < previous.start => {
                return Err(Error::at(word.span, MIXED_ORIGINS));
            }
            _ if word.start.0 > previous.end.0 => {
                self.comments_after(previous, word.start.0);
                self.text.push('\n');
                return self.start_line(word);
            }
            _ if follows_substituted => self.text.push(' '),
            _ => self
                .text
                .extend(std::iter::repeat_n(' ', word.start.1.saturating_sub(previous.end.1))),
        }
        Ok(())
    }

    fn start_line(&mut self, word: &Word) -> Result<(), Error> {
        let before = self.file.split(word.start).0;
        let width = word.start.1.saturating_sub(1) + before.matches('\t').count() * (TAB_WIDTH - 1);
        let base = *self.base.get_or_insert(width);
        if word.depth == 0 {
            if width < base {
                let message = "this line is indented less than the first\nhelp: start the program on a line of its own, after the `{`";
                return Err(Error::at(word.span, message));
            }
            self.margins.push((&before[..before.len() - before.trim_start().len()], word.span));
        }
        let indent = width.saturating_sub(base);
        self.origins.push(LineOrigin {
            line: word.start.0 as u32,
            shift: word.start.1 as i32 - 1 - indent as i32,
        });
        self.text.extend(std::iter::repeat_n(' ', indent));
        Ok(())
    }

    /// Writes the comments above the first word, which may allow a warning.
    fn comments_before(&mut self, first: &Word) {
        let above =
            (1..first.start.0).rev().map_while(|line| Some((line, self.comment_line(line)?)));
        let starts_line = self.file.split(first.start).0.trim().is_empty();
        for (line, text) in Vec::from_iter(above.take_while(|_| starts_line)).into_iter().rev() {
            self.comment(text.trim_start());
            self.text.push('\n');
            self.origins.push(LineOrigin { line: line as u32, shift: 0 });
        }
    }

    /// Writes the comment that ends the line of `word`, and the comment lines from there to the line
    /// `end`. Some warnings depend on comments, and a comment may be all that a `set` holds.
    fn comments_after(&mut self, word: &Word, end: usize) {
        let (line, rest) = (word.end.0, self.file.from(word.end));
        if rest.trim_start().starts_with("//") {
            self.comment(rest);
        } else if let Some(comment) = self.doc_comments.get(&line) {
            self.comment(&format!(" {comment}"));
        }
        let is_blank =
            |line: &usize| self.file.line(*line).is_some_and(|text| text.trim().is_empty());
        let comments: Vec<(usize, &str)> = match self.file.line(line) {
            Some(_) => (line + 1..end)
                .filter(|line| !is_blank(line))
                .map_while(|line| Some((line, self.comment_line(line)?)))
                .collect(),
            None => self
                .doc_comments
                .range(line + 1..end)
                .map(|(line, text)| (*line, text.as_str()))
                .collect(),
        };
        for (line, text) in comments {
            let margin = &text[..text.len() - text.trim_start_matches([' ', '\t']).len()];
            let width = margin.len() + margin.matches('\t').count() * (TAB_WIDTH - 1);
            let indent = " ".repeat(width.saturating_sub(self.base.unwrap_or(0)));
            self.text += &format!("\n{indent}");
            self.comment(text.trim_start());
            self.origins.push(LineOrigin { line: line as u32, shift: 0 });
        }
    }

    /// Writes a comment and the space before it. To YAP, a tab there would be an error, and a lone
    /// carriage return the end of the comment.
    fn comment(&mut self, text: &str) {
        self.text += &text.replace(char::is_whitespace, " ");
    }

    /// The text of a line that holds only a comment.
    fn comment_line(&self, line: usize) -> Option<&'a str> {
        let text =
            self.file.line(line).or_else(|| self.doc_comments.get(&line).map(String::as_str))?;
        text.trim_start().starts_with("//").then_some(text)
    }

    /// Refuses indentation whose meaning depends on the width of a tab. It does not if every line
    /// has the same tabs, or if spaces only follow the tabs and are fewer than a tab's width.
    fn check_tabs(&self) -> Result<(), Error> {
        let tabs = |margin: &str| margin.rfind('\t').map_or(0, |last| last + 1);
        let is_uniform = self
            .margins
            .windows(2)
            .all(|pair| pair[0].0[..tabs(pair[0].0)] == pair[1].0[..tabs(pair[1].0)]);
        let is_ambiguous = |(margin, _): &&(&str, Span)| {
            margin[..tabs(margin)].contains(' ') || margin.len() - tabs(margin) >= TAB_WIDTH
        };
        match self.margins.iter().find(is_ambiguous).filter(|_| !is_uniform) {
            Some((_, span)) => Err(Error::at(
                *span,
                "[E0001] tabs and spaces are mixed here, so the nesting is unclear\nhelp: indent with spaces",
            )),
            None => Ok(()),
        }
    }
}
