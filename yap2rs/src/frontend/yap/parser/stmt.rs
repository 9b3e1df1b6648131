//! Statements and blocks.

use super::{Parsed, Parser, Reported};
use crate::diagnostic::{Code, Diagnostic, Fix};
use crate::frontend::yap::ast::{Block, Expr, ExprKind, Param, Stmt, StmtKind};
use crate::frontend::yap::token::{Kind, STATEMENTS, Token};
use crate::source::Span;

/// What each dash of a block starts.
#[derive(Clone, Copy, PartialEq)]
pub enum Item {
    Statement,
    /// A line under `set`.
    Assignment,
    /// A line under `use`.
    Input,
}

impl Parser<'_> {
    pub(super) fn program(&mut self) -> Block {
        let mut block = Block::new();
        self.items(&mut block, Item::Statement);
        block
    }

    /// Parses items up to the `Dedent` or the end of the file.
    fn items(&mut self, block: &mut Block, item: Item) {
        let column = self.column(self.peek().span);
        while !matches!(self.peek().kind, Kind::Dedent | Kind::Eof) {
            self.place_comments(block, 0);
            self.place_blank(block, self.peek().span);
            self.item(block, item);
        }
        self.place_comments(block, if self.peek().kind == Kind::Eof { 0 } else { column });
    }

    /// Parses one item, or reports it and moves past it.
    pub(super) fn item(&mut self, block: &mut Block, item: Item) {
        let start = self.at;
        let parsed = match item {
            _ if self.is_known_to_fail() => Err(Reported),
            _ if self.peek().kind == Kind::Indent => {
                let help = "line it up with the statement above; only a line that ends in `:` opens a block";
                self.fail(Code::Indentation, self.peek_at(1).span, "unexpected indentation", help)
            }
            Item::Statement => self.statement(block),
            Item::Assignment => self.assignment(block),
            Item::Input => self.input(block),
        };
        match parsed {
            Ok(()) => {}
            Err(Reported) if self.salvage.is_some() => self.salvage_item(start, block, item),
            Err(Reported) => self.recover(start),
        }
    }

    fn statement(&mut self, block: &mut Block) -> Parsed<()> {
        let dash = self.peek().span;
        let word = self.keyword()?;
        let kind = match self.text(word) {
            "set" => return self.listing(block, dash, word, Item::Assignment, "- name: value"),
            "use" => return self.listing(block, dash, word, Item::Input, "- name: type"),
            "if" => self.conditional()?,
            "while" => StmtKind::While(self.expr()?, self.do_block("while")?),
            "for" => {
                let is_inout = self.eat_inout();
                let pattern = self.names()?;
                if !self.eat("in") {
                    let fix = self.is("of").then(|| Fix::sure(self.peek().span, "in"));
                    let help = "write `- for: item in items`, or to count `- for: i in range(n)`";
                    return self.unexpected_with_fix("`in`", help, fix);
                }
                StmtKind::For {
                    pattern,
                    is_inout,
                    source: self.expr()?,
                    body: self.do_block("for")?,
                }
            }
            "function" => StmtKind::Function(Box::new(self.function()?)),
            "match" => self.match_statement()?,
            keyword @ ("record" | "enum") => {
                StmtKind::Type(Box::new(self.type_definition(keyword)?))
            }
            "test" => StmtKind::Test(Box::new(self.test()?)),
            "options" => StmtKind::Options(self.options()?),
            simple => {
                let kind = self.simple(simple)?;
                self.end_of_line()?;
                self.place_line(block, Stmt { kind, span: word.span });
                return Ok(());
            }
        };
        block.push(Stmt { kind, span: word.span });
        Ok(())
    }

    /// Parses `- word:` and returns the word, which names a statement.
    fn keyword(&mut self) -> Parsed<Token> {
        let has_dash = self.eat_kind(Kind::Dash);
        let word = self.peek();
        if !matches!(word.kind, Kind::Identifier | Kind::Keyword) {
            return self.unexpected("a statement", "a statement looks like `- print: value`");
        }
        let text = self.text(word);
        if !STATEMENTS.contains(&text) {
            return self.unknown_statement(has_dash);
        } else if !has_dash {
            let fix = Fix::sure(word.span.before(), "- ");
            let help = format_args!("a statement starts with a dash: `- {text}:`");
            return self.unexpected_with_fix("`-`", help, Some(fix));
        }
        self.next();
        if !self.eat(":") {
            // After `- test` or `- match`, an `=` or a `[` would show that a variable is meant.
            let is_statement = self.peek().kind == Kind::Newline
                || self.peek().starts_operand(self.file) && !self.is("[");
            let colon =
                if self.peek().span.start == word.span.end && self.peek().kind != Kind::Newline {
                    ": "
                } else {
                    ":"
                };
            let fix = is_statement.then(|| Fix::sure(word.span.after(), colon));
            return self.unexpected_with_fix("`:`", format_args!("write `- {text}:`"), fix);
        }
        Ok(word)
    }

    fn simple(&mut self, word: &str) -> Parsed<StmtKind> {
        Ok(match word {
            "print" => StmtKind::Print(self.expr()?),
            "assert" => StmtKind::Assert(self.expr()?),
            "break" => StmtKind::Break,
            "continue" => StmtKind::Continue,
            "return" if self.peek().kind == Kind::Newline => StmtKind::Return(None),
            "return" => {
                let value = self.expr()?;
                if self.is(",") {
                    let help = "to return several values, put them in parentheses: `(a, b)`";
                    return self.unexpected("the end of the line", help);
                }
                StmtKind::Return(Some(value))
            }
            "import" if self.peek().kind == Kind::String => StmtKind::Import(self.next().span),
            "import" => {
                return self.unexpected("a path in quotes", "write `- import: \"other.yap\"`");
            }
            _ => match self.expr()? {
                call @ Expr { kind: ExprKind::Call(..), .. } => StmtKind::Call(call),
                Expr { span, .. } => {
                    let help = "write `- call: name(arguments)`";
                    return self.fail(
                        Code::UnexpectedToken,
                        span,
                        "expected a function call",
                        help,
                    );
                }
            },
        })
    }

    /// Parses the lines under `- set:` or `- use:` straight into the enclosing block.
    fn listing(
        &mut self,
        block: &mut Block,
        dash: Span,
        word: Token,
        item: Item,
        form: &str,
    ) -> Parsed<()> {
        let keyword = self.text(word);
        let help = format_args!("indent each `{form}` on a line of its own under `- {keyword}:`");
        if !self.eat_kind(Kind::Newline) {
            return self.unexpected("the end of the line", help);
        }
        if self.eat_kind(Kind::Indent) {
            self.items(block, item);
            self.next();
            return Ok(());
        }
        let (column, end) = (self.column(dash), self.peek().span.start);
        let mut below = self.comments.iter().take_while(|span| span.start < end);
        if !below.any(|&span| self.starts_line(span) && self.column(span) > column) {
            let _: Parsed<()> = self.fail(
                Code::Indentation,
                word.span,
                format!("nothing is indented under `{keyword}`"),
                help,
            );
            // Lines that were meant to be indented would each be an unknown statement.
            while self.peek().kind == Kind::Dash
                && !STATEMENTS.contains(&self.text(self.peek_at(1)))
            {
                self.recover(self.at);
            }
        }
        Ok(())
    }

    fn assignment(&mut self, block: &mut Block) -> Parsed<()> {
        if !self.eat_kind(Kind::Dash) {
            let fix = (self.peek().kind == Kind::Identifier)
                .then(|| Fix::sure(self.peek().span.before(), "- "));
            return self.unexpected_with_fix(
                "`-`",
                "an assignment starts with a dash: `- name: value`",
                fix,
            );
        }
        if matches!(self.text(self.peek()), "print" | "if" | "set") {
            let word = self.text(self.peek());
            let help = format!(
                "`{word}` is reserved; rename the variable, or line the statement up with `- set:`"
            );
            return self.unexpected("a variable name", help);
        }
        let target = self.target()?;
        let is_update =
            self.peek().kind == Kind::Update && !matches!(target.kind, ExprKind::Tuple(_));
        let operator = is_update.then(|| self.next().span);
        if operator.is_none() && !self.eat(":") {
            return self.missing_colon(target.span);
        }
        let (span, value) = (target.span, self.expr()?);
        self.end_of_line()?;
        self.place_line(block, Stmt { kind: StmtKind::Assign { target, operator, value }, span });
        Ok(())
    }

    fn input(&mut self, block: &mut Block) -> Parsed<()> {
        let help = "write `- name: type`, as in `- prices: [int]`";
        self.expect("-", help)?;
        let is_inout = self.eat_inout();
        let name = self.expect_name("the name of a Rust variable")?;
        self.expect(":", help)?;
        let ty = Some(self.ty()?);
        self.end_of_line()?;
        self.place_line(
            block,
            Stmt { kind: StmtKind::Use(Param { name, ty, is_inout }), span: name },
        );
        Ok(())
    }

    fn conditional(&mut self) -> Parsed<StmtKind> {
        let condition = self.expr()?;
        self.open_clauses("then", "if")?;
        let mut arms = vec![(condition, self.clause("then")?)];
        while self.eat("elif") {
            self.expect(":", "write `elif: condition`")?;
            let condition = self.expr()?;
            self.end_of_line()?;
            arms.push((condition, self.clause("then")?));
        }
        let otherwise = if self.is("else") { self.clause("else")? } else { Block::new() };
        self.close_clauses("`elif:`, `else:` or the next statement")?;
        Ok(StmtKind::If { arms, otherwise })
    }

    pub(super) fn do_block(&mut self, statement: &str) -> Parsed<Block> {
        self.open_clauses("do", statement)?;
        let body = self.clause("do")?;
        self.close_clauses("the next statement")?;
        Ok(body)
    }

    pub(super) fn open_clauses(&mut self, clause: &str, statement: &str) -> Parsed<()> {
        let help =
            format_args!("put `{clause}:` on the next line, indented under `- {statement}:`");
        if self.is(":") && self.peek_at(1).kind == Kind::Newline {
            let fix = Some(Fix::sure(self.peek().span, ""));
            return self.unexpected_with_fix(
                "the end of the line",
                format_args!("remove the colon, and {help}"),
                fix,
            );
        } else if self.is(clause) || self.is(":") {
            return self.unexpected("the end of the line", help);
        }
        self.end_of_line()?;
        if self.eat_kind(Kind::Indent) {
            return Ok(());
        }
        let is_there = self.is(clause) || self.text(self.peek_at(1)) == clause;
        let span = if is_there { self.peek().span } else { self.last_code().after() };
        self.fail(Code::Indentation, span, format!("expected an indented `{clause}:`"), help)
    }

    pub(super) fn close_clauses(&mut self, expected: &str) -> Parsed<()> {
        if self.eat_kind(Kind::Dedent) {
            return Ok(());
        }
        self.refuse_dashed_clause()?;
        if self.peek().kind == Kind::Dash {
            let help =
                "indent it further to put it in the block above, or less to put it after the block";
            return self.fail(
                Code::Indentation,
                self.peek().span,
                "this statement is in no block",
                help,
            );
        }
        self.unexpected(
            expected,
            "the order is `then:`, any `elif:` with its `then:`, and one `else:`",
        )
    }

    fn refuse_dashed_clause(&mut self) -> Parsed<()> {
        let word = self.peek_at(1);
        match self.text(word) {
            text @ ("then" | "else" | "elif" | "do" | "fields" | "cases" | "fails" | "rust")
                if self.peek().kind == Kind::Dash =>
            {
                let message = format!("`{text}` cannot start a statement");
                let fix = Fix::likely(self.peek().span.to(word.span.before()), "");
                let error = Diagnostic::new(Code::UnknownStatement, word.span, message);
                self.report(error.help(format!("write `{text}:` with no dash")).fix(fix))
            }
            _ => Ok(()),
        }
    }

    /// Parses `then:`, `else:` or `do:` and the block under it, which may be empty.
    pub(super) fn clause(&mut self, word: &str) -> Parsed<Block> {
        self.refuse_dashed_clause()?;
        let start = self.expect(
            word,
            format_args!("write `{word}:` here, and indent the statements under it"),
        )?;
        if word == "else" && (self.is("if") || self.text(self.peek_at(1)) == "if") {
            return self
                .unexpected("`else:` alone on its line", "write `elif: condition`, then `then:`");
        }
        self.expect(":", format_args!("write `{word}:`"))?;
        if !self.eat_kind(Kind::Newline) {
            return self.unexpected(
                "the end of the line",
                format_args!("indent the statements on lines under `{word}:`"),
            );
        }
        let mut block = Block::with_capacity(1);
        if self.peek().kind == Kind::Indent {
            self.indented_statements(&mut block)?;
        } else if self.peek().kind == Kind::Dash {
            self.refuse_dashed_clause()?;
            let message = format!("this statement is not indented under `{word}:`");
            return self.fail(
                Code::Indentation,
                self.peek().span,
                message,
                format_args!("indent it further than `{word}:`"),
            );
        } else {
            self.place_comments(&mut block, self.column(start) + 1);
        }
        Ok(block)
    }

    /// Parses an `Indent`, statements, and the `Dedent` after them.
    pub(super) fn indented_statements(&mut self, block: &mut Block) -> Parsed<()> {
        self.nested(|parser| {
            parser.next();
            parser.items(block, Item::Statement);
            parser.next();
            Ok(())
        })
    }

    /// Parses `fields:` or `cases:` and the items under it.
    pub(super) fn list_clause<T>(
        &mut self,
        word: &str,
        item: fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        self.refuse_dashed_clause()?;
        self.expect(word, format_args!("write `{word}:` here, and indent the {word} under it"))?;
        self.expect(":", format_args!("write `{word}:`"))?;
        self.list(word, item)
    }

    /// Parses the lines under `word:`, each of which is a dash and an item.
    pub(super) fn list<T>(
        &mut self,
        word: &str,
        item: fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let help = format!(
            "put each of the {word} on a line of its own, after a dash, indented further than `{word}:`"
        );
        if !self.eat_kind(Kind::Newline) {
            return self.unexpected("the end of the line", help);
        } else if !self.eat_kind(Kind::Indent) {
            let message = format!("nothing is indented under `{word}`");
            return self.fail(Code::Indentation, self.last_code(), message, help);
        }
        let mut items = Vec::new();
        while !matches!(self.peek().kind, Kind::Dedent | Kind::Eof) {
            let start = self.at;
            let parsed =
                if self.eat_kind(Kind::Dash) { item(self) } else { self.unexpected("`-`", &help) };
            match parsed {
                Ok(item) => items.push(item),
                Err(Reported) => self.recover(start),
            }
        }
        self.next();
        Ok(items)
    }

    pub(super) fn end_of_line(&mut self) -> Parsed<()> {
        if self.eat_kind(Kind::Newline) {
            return Ok(());
        }
        let help = match (self.previous().kind, self.peek().kind) {
            (_, Kind::Error) => return Err(Reported),
            (_, Kind::Equals) => "write `==` to compare",

            (_, Kind::Update) => "an assignment is a line of its own under `- set:`",
            (_, Kind::Arrow) => "a key is the last argument of `sorted`, `min`, `max` or `group`",
            (_, Kind::Close) => "this bracket closes nothing; remove it",
            (Kind::Int, Kind::Comma) if self.peek_at(1).span.start == self.peek().span.end => {
                "to group digits, write `1_000`; a list goes in brackets, and a float has a point"
            }
            (Kind::Int, Kind::Colon) => "text goes in double quotes",
            (_, Kind::Comma) => "join values with `+` or in a template, as in `$\"{a} {b}\"`",
            (Kind::Identifier, Kind::Identifier | Kind::Keyword) => "text goes in double quotes",
            (Kind::Colon, _) => "this statement takes no value",
            _ => "put an operator between two values, and each statement on its own line",
        };
        self.unexpected_after_value("the end of the line", help)
    }
}
