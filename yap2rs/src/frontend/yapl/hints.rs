//! The parser's errors that need tailored help, mostly for YAPL that is written as if it were C.

use super::builtins;
use super::parser::Grammar;
use crate::diagnostic::{Code, Diagnostic, closest};
use crate::frontend::common::cursor::{Parsed, fault};
use crate::frontend::common::scan::Kind;
use crate::source::Span;
use std::collections::HashMap;

impl Grammar<'_, '_> {
    /// The texts of the previous token, the next one and the one after that.
    fn surroundings(&self) -> [&str; 3] {
        let cursor = &self.cursor;
        [cursor.previous(), cursor.peek(), cursor.peek_at(1)].map(|token| cursor.text(token))
    }

    /// The error for a token that cannot start an operand.
    pub fn missing_value<T>(&self) -> Parsed<T> {
        let help = match self.surroundings() {
            ["+", "+", _] | [_, "+", "+"] => "there is no `++`; write `n = n + 1`",
            ["-", ";" | ")" | "]", _] if self.follows_two_minuses() => {
                "there is no `--`; write `n = n - 1`"
            }
            ["+" | "-" | "*" | "/" | "%" | "&" | "|" | "^" | "<<" | ">>", "=", _] => {
                "there is no `+=` or the like; write `n = n + 1`"
            }
            [_, "*", _] => "write `@p` for what a pointer points to",
            [_, "+", _] => "there is no unary `+`; remove it",
            [_, "{", _] => "only the declaration of an array takes a list of values",
            [_, "switch" | "case" | "default", _] => "there is no `switch`; use `if` and `else if`",
            [_, "else", _] => "`else` follows the one statement or block of an `if`",
            [_, "var" | "const", _] => "declarations stand at the start of a block",
            [_, "func", _] => "functions do not nest; is a `}` missing above?",
            _ => "write a number, a character, a string or a name",
        };
        self.cursor.unexpected("a value", help)
    }

    fn follows_two_minuses(&self) -> bool {
        let cursor = &self.cursor;
        cursor.at >= 2 && cursor.text(cursor.tokens.code[cursor.at - 2]) == "-"
    }

    /// The error for a type in an expression, when no `(` follows to make it a cast.
    pub fn missing_cast_operand<T>(&self, type_name: &str) -> Parsed<T> {
        let help = match self.surroundings() {
            [_, ")", _] => format!("a cast is written `{type_name}(value)`"),
            _ if self.cursor.peek().kind == Kind::Name || self.cursor.is("*") => {
                format!("a declaration starts with `var`, as in `var {type_name} name;`")
            }
            _ => format!("a type is no value; write `{type_name}(value)` or `sizeof({type_name})`"),
        };
        self.cursor.unexpected("`(`", &help)
    }

    /// Refuses what C would have in the place of a type.
    pub fn refuse_c_type(&self) -> Parsed<()> {
        match self.surroundings() {
            [_, "struct", _] => {
                self.cursor.unexpected("a type", "a struct's name alone is the type")
            }
            [_, "var", _] => {
                self.cursor.unexpected("a type", "fields and parameters take no `var`")
            }
            ["{", "}", _] => self.cursor.unexpected("a type", "a struct needs at least one field"),
            _ => Ok(()),
        }
    }

    /// Refuses what C would have in the place of a declared name.
    pub fn refuse_c_declarator(&self) -> Parsed<()> {
        match self.surroundings() {
            [_, "*", _] => self.cursor.unexpected("a name", "a pointer type is written `@int`"),
            ["void", ")", _] => self.cursor.unexpected("a name", "write `()` for no parameters"),
            _ => Ok(()),
        }
    }

    /// The error for the previous token, a name that stands where a type is required.
    pub fn unknown_type<T>(&self, name: &str) -> Parsed<T> {
        let span = self.cursor.previous().span;
        match self.surroundings() {
            [_, "=" | ";" | "," | "(" | ")", _] => fault(
                Code::UnknownType,
                span,
                format!("expected a type, found `{name}`"),
                "write the type before the name, as in `var int n` or `func void f(int a, int b)`",
            ),
            _ => fault(
                Code::UnknownType,
                span,
                format!("unknown type `{name}`"),
                "the integer types are `byte`, `int16` and `uint16`, and a struct is defined above its use",
            ),
        }
    }

    /// Whether a function of this name has been declared so far, or is built in.
    fn is_function(&self, name: &str) -> bool {
        self.program.function(self.unit, name).is_some() || builtins::NAMES.contains(&name)
    }

    /// The error for a name that is used as a variable but is not declared as one.
    pub fn undefined_variable<T>(&self, name: &str, span: Span) -> Parsed<T> {
        if self.is_function(name) {
            return fault(
                Code::UndefinedVariable,
                span,
                format!("`{name}` is a function, not a variable"),
                format!("functions are not values; call it, as in `{name}(...)`"),
            );
        }
        let known = self
            .scopes
            .iter()
            .flat_map(HashMap::keys)
            .chain(self.program.public.keys())
            .chain(self.program.private[self.unit].keys());
        let help = match closest(name, known.map(String::as_str)) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => instead_of(name).unwrap_or("declare it above its first use").into(),
        };
        fault(Code::UndefinedVariable, span, format!("undefined variable `{name}`"), help)
    }

    /// The error for a call of the next token, which names this variable or constant.
    pub fn not_a_function<T>(&self, symbol: usize) -> Parsed<T> {
        let symbol = &self.program.symbols[symbol];
        let (name, kind) = (&symbol.name, if symbol.is_constant { "constant" } else { "variable" });
        let help = if self.is_function(name) {
            format!("it hides the function `{name}`; rename the {kind}")
        } else {
            format!("a {kind} hides any function of its name; rename it, or remove the call")
        };
        let message = format!("`{name}` is a {kind} here, not a function");
        let error = Diagnostic::new(Code::UnknownFunction, self.cursor.peek().span, message);
        Err(Box::new(error.help(help).related(symbol.span, "declared here")))
    }
}

/// What to write instead of a word of C's that YAPL takes for an undefined variable.
fn instead_of(word: &str) -> Option<&'static str> {
    match word {
        "true" | "false" => Some("there are no booleans; write 1 or 0"),
        "NULL" | "null" | "nil" => Some("the null pointer is written 0"),
        "do" => Some("there is no `do`; use `while` or `for`"),
        "char" | "short" | "long" | "unsigned" => {
            Some("a declaration starts with `var`, and its type is `byte`, `int16` or `uint16`")
        }
        _ => None,
    }
}
