//! The `options` of a file. The parser has already acted on `precedence`.

use super::ast::{Block, Setting, StmtKind};
use crate::diagnostic::{Code, Diagnostic, closest, excerpt};
use crate::frontend::Context;
use crate::hir::Overflow;
use crate::source::{SourceFile, Span};

const NAMES: [&str; 3] = ["precedence", "overflow", "derive"];

pub struct Options {
    pub has_precedence: bool,
    pub overflow: Overflow,
    /// The paths of the extra derives, and the string that lists them.
    pub derives: Vec<String>,
    pub derives_span: Span,
}

impl Options {
    pub fn read(file: &SourceFile, body: &Block, context: &mut Context<'_>) -> Self {
        let Context { overflow, ref resumption, ref mut diagnostics, .. } = *context;
        let mut options = Self {
            has_precedence: false,
            overflow,
            derives: Vec::new(),
            derives_span: Span::default(),
        };
        let statements = body.iter().filter(|stmt| {
            !stmt.is_trivia() && !stmt.is_broken() && !matches!(stmt.kind, StmtKind::Use(_))
        });
        for (position, stmt) in statements.enumerate() {
            let StmtKind::Options(settings) = &stmt.kind else { continue };
            // At a prompt, options may be typed at any time.
            if position > 0 && resumption.is_none() {
                let diagnostic = Diagnostic::new(
                    Code::Misplaced,
                    stmt.span,
                    "`options` must be the first statement of its file",
                );
                diagnostics.push(
                    diagnostic.help("move it to the top, and keep all the options in one block"),
                );
                continue;
            }
            for (index, setting) in settings.iter().enumerate() {
                let name = file.text(setting.name);
                match settings[..index].iter().find(|earlier| file.text(earlier.name) == name) {
                    Some(first) => diagnostics.push(
                        Diagnostic::new(
                            Code::BadOption,
                            setting.name,
                            format!("the option `{}` is given twice", excerpt(name)),
                        )
                        .related(first.name, "first given here")
                        .help("remove one of them"),
                    ),
                    None => diagnostics.extend(options.apply(file, setting).err()),
                }
            }
        }
        options
    }

    fn apply(&mut self, file: &SourceFile, setting: &Setting) -> Result<(), Diagnostic> {
        let (name, value) = (file.text(setting.name), file.text(setting.value));
        let bad_value = |help: &str| {
            let message = format!("`{}` is not a value of the option `{name}`", excerpt(value));
            Err(Diagnostic::new(Code::BadOption, setting.value, message).help(help))
        };
        match (name, value) {
            ("precedence", "flat" | "usual") => self.has_precedence = value == "usual",
            ("precedence", _) => return bad_value("write `flat` or `usual`"),
            ("overflow", "wrap") => self.overflow = Overflow::Wrap,
            ("overflow", "trap") => self.overflow = Overflow::Trap,
            ("overflow", _) => return bad_value("write `wrap` or `trap`"),
            ("derive", _) => {
                let paths = value
                    .trim_matches('"')
                    .split(',')
                    .map(str::trim)
                    .filter(|path| !path.is_empty());
                (self.derives, self.derives_span) =
                    (paths.map(str::to_owned).collect(), setting.value);
                if !value.starts_with('"') || !self.derives.iter().all(|path| is_rust_path(path)) {
                    return bad_value(
                        "list Rust derives in a string, as in `\"serde::Serialize, Hash\"`",
                    );
                }
            }
            _ => {
                let message = format!("unknown option `{}`", excerpt(name));
                let diagnostic = Diagnostic::new(Code::BadOption, setting.name, message);
                return Err(match closest(name, NAMES) {
                    Some(meant) => diagnostic.did_you_mean(meant),
                    None => {
                        diagnostic.help("the options are `precedence`, `overflow` and `derive`")
                    }
                });
            }
        }
        Ok(())
    }
}

fn is_rust_path(path: &str) -> bool {
    let is_name = |segment: &str| {
        segment.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
            && segment != "_"
            && segment.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
    };
    path.strip_prefix("::").unwrap_or(path).split("::").all(is_name)
}
