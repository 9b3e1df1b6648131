//! Calls of built-in functions.

use super::body::Body;
use super::code::{Code, Form};
use super::ident;
use super::operators::Operands;
use crate::ir::{Builtin, Expr, Type};
use proc_macro2::Literal;
use quote::{ToTokens, quote};

impl Body<'_, '_> {
    pub(super) fn builtin(&mut self, builtin: Builtin, args: &[Expr], expr: &Expr) -> Code {
        use Builtin as B;
        match args.first().map(|first| &first.ty) {
            Some(Type::Dyn(_)) if builtin != B::Repeat => {
                return self.on_dynamic(builtin, args, expr);
            }
            Some(Type::Number) if builtin != B::Repeat => {
                return self.on_number(builtin, args, expr);
            }
            _ => {}
        }
        match builtin {
            B::Int | B::Float if args[0].ty == Type::Str => {
                self.support(if builtin == B::Int { "parse_int" } else { "parse_float" }, expr)
            }
            B::Int => self.support("to_int", expr),
            B::Floor | B::Ceil | B::Round => {
                let rounded = self.std_method(builtin.description().name, args);
                self.try_call("to_int", [rounded], expr)
            }
            B::Abs if expr.ty == Type::Int => self.int_method("abs", Operands::One(&args[0]), expr),
            B::Min | B::Max => {
                let (method, first, second) = (
                    ident(builtin.description().name),
                    self.owned(&args[0], true),
                    self.value(&args[1]),
                );
                first.dot(quote!(#method(#second)))
            }
            B::Abs | B::Sqrt | B::StartsWith | B::EndsWith | B::Replace => {
                self.std_method(builtin.description().name, args)
            }
            B::Trim => self.std_method("trim", args).with_form(Form::View),
            B::Upper => self.std_method("to_uppercase", args),
            B::Lower => self.std_method("to_lowercase", args),
            B::Split | B::Lines | B::Chars => {
                self.pieces(expr).dot(quote!(map(String::from).collect::<Vec<_>>()))
            }
            B::Join => {
                let list = if args[0].is_pieces() {
                    self.pieces(&args[0]).dot(quote!(collect::<Vec<_>>()))
                } else {
                    self.expr(&args[0])
                };
                let separator = self.expr(&args[1]).str();
                list.dot(quote!(join(#separator)))
            }
            B::Chr => self.support("chr", expr).dot(quote!(to_string())),
            B::Len if args[0].is_pieces() => {
                self.pieces(&args[0]).dot(quote!(count())).cast(quote!(i64))
            }
            B::Len if args[0].ty == Type::Str => {
                self.expr(&args[0]).dot(quote!(chars().count())).cast(quote!(i64))
            }
            B::Len => self.expr(&args[0]).dot(quote!(len())).cast(quote!(i64)),
            B::Contains | B::IndexOf => self.search(builtin, args, expr),
            B::Slice if expr.ty == Type::Str => {
                self.support("substring", expr).with_form(Form::View)
            }
            B::Slice => self.support("slice", expr).with_form(Form::View),
            B::Sum if args[0].ty == Type::list(Type::Float) => self.support("sum_floats", expr),
            B::Sum if expr.ty == Type::Number => self
                .support(if expr.is_checked { "exact_sum_numbers" } else { "sum_numbers" }, expr),
            B::Sum => self.support(if expr.is_checked { "exact_sum" } else { "sum" }, expr),
            B::Sorted | B::Reversed => match (self.owned(&args[0], true), builtin) {
                (list, B::Reversed) => self.call("reversed", [list]),
                (list, _) if expr.is_checked && expr.ty.layers().count() > 2 => {
                    self.try_call("sorted_rows", [list], expr)
                }
                (list, _) if expr.is_checked => self.try_call("sorted_values", [list], expr),
                (list, _) => self.call(
                    if expr.ty == Type::list(Type::Float) { "sorted_floats" } else { "sorted" },
                    [list],
                ),
            },
            B::Repeat => {
                let operands = [self.owned(&args[0], true), self.value(&args[1])];
                self.try_call(
                    if matches!(args[0].ty, Type::Str | Type::List(_)) {
                        "repeat_each"
                    } else {
                        "repeat"
                    },
                    operands,
                    expr,
                )
            }
            B::Push | B::Pop | B::Insert | B::Remove => self.in_place(builtin, args, expr),
            B::Range | B::Keys | B::Values | B::Ord | B::HasInput | B::Input | B::Args => {
                self.support(builtin.description().name, expr)
            }
            B::ReadFile | B::WriteFile | B::AppendFile | B::FileExists => {
                self.support(builtin.description().name, expr)
            }
            B::Str | B::Float | B::Pow | B::Get | B::Write | B::Exit | B::Fail => {
                unreachable!("{builtin:?} is another operation in the IR")
            }
        }
    }

    /// Calls the support function of this name, lending it the node's operands.
    pub(super) fn support(&mut self, function: &'static str, expr: &Expr) -> Code {
        let lend =
            |arg: &Expr| if arg.ty.is_copy() { self.value(arg) } else { self.expr(arg).argument() };
        let args: Vec<Code> = expr.args().iter().map(lend).collect();
        if expr.is_checked {
            self.try_call(function, args, expr)
        } else {
            self.call(function, args)
        }
    }

    fn std_method(&mut self, method: &str, args: &[Expr]) -> Code {
        let (method, receiver) = (ident(method), self.expr(&args[0]));
        let rest: Vec<Code> = args[1..].iter().map(|arg| self.argument(arg)).collect();
        receiver.dot(quote!(#method(#(#rest),*)))
    }

    /// An iterator over the `&str` pieces that `split`, `lines` or `chars` gives.
    pub(super) fn pieces(&mut self, expr: &Expr) -> Code {
        match expr.as_builtin() {
            Some((Builtin::Chars, _)) => self.support("chars", expr),
            Some((Builtin::Lines, _)) => self.support("lines", expr),
            Some((_, args @ [_])) => self.std_method("split_whitespace", args),
            Some((_, [text, separator])) if !expr.is_checked => {
                let (text, separator) = (
                    self.expr(text),
                    single_character(separator).unwrap_or_else(|| self.argument(separator)),
                );
                text.dot(quote!(split(#separator)))
            }
            Some(_) => self.support("split", expr),
            None => self.expr(expr).dot(quote!(iter().copied())),
        }
    }

    fn search(&mut self, builtin: Builtin, args: &[Expr], expr: &Expr) -> Code {
        let is_test = builtin == Builtin::Contains;
        match &args[0].ty {
            Type::Str if is_test => return self.std_method("contains", args),
            Type::Str => return self.support("position_in", expr),
            Type::Map(..) if expr.is_checked => return self.find(expr).dot(quote!(is_some())),
            _ => {}
        }
        let literals = self.literal_strings(&args[0]).filter(|_| is_test);
        let (collection, is_literals) =
            literals.map_or_else(|| (self.expr(&args[0]), false), |literals| (literals, true));
        // The support functions are generic, so they give an empty literal no element type.
        let wanted = match self.spelled(&args[1], args[1].any(&super::facts::is_empty_literal)) {
            piece if is_literals && piece.form == Form::Piece => piece,
            text if is_literals => Code::prefix(quote!(&), text.str()),
            other => other.reference(),
        };
        match (&args[0].ty, is_test) {
            (Type::Map(..), _) => collection.dot(quote!(contains_key(#wanted))),
            (_, true) if wanted.form != Form::View => collection.dot(quote!(contains(#wanted))),
            _ => self.call(
                if is_test { "contains" } else { "index_of" },
                [collection.argument(), wanted],
            ),
        }
    }

    /// An array of `&str`, if the expression is a list of string literals.
    pub(super) fn literal_strings(&self, expr: &Expr) -> Option<Code> {
        let items =
            expr.as_op().filter(|(op, items)| **op == crate::ir::Op::List && !items.is_empty())?.1;
        let texts: Vec<&str> = items.iter().map(Expr::as_text).collect::<Option<_>>()?;
        Some(Code::new(quote!([#(#texts),*]), Form::Array))
    }

    fn in_place(&mut self, builtin: Builtin, args: &[Expr], expr: &Expr) -> Code {
        let place = self.part(&args[0], true);
        if let Type::Map(..) = args[0].ty {
            let key = self.loose(&args[1]).reference();
            return self.try_send(place, "take_value", [key], expr);
        }
        let rest: Vec<Code> = args[1..].iter().map(|arg| self.value(arg)).collect();
        match builtin {
            Builtin::Push
                if args[1].ty == Type::Float
                    && args[1]
                        .as_local()
                        .is_some_and(|local| self.function[local].usage.is_mutable) =>
            {
                self.call("push_float", [place.mutable_reference()].into_iter().chain(rest))
            }
            Builtin::Push => place.dot(quote!(push(#(#rest),*))),
            _ => self.try_call(
                builtin.description().name,
                [place.mutable_reference()].into_iter().chain(rest),
                expr,
            ),
        }
    }

    fn on_number(&mut self, builtin: Builtin, args: &[Expr], expr: &Expr) -> Code {
        let number = self.expr(&args[0]);
        match builtin {
            Builtin::Abs if expr.is_checked => self.try_send(number, "exact_magnitude", [], expr),
            Builtin::Abs => self.send(number, "magnitude", []),
            Builtin::Min | Builtin::Max => {
                let other = self.value(&args[1]);
                self.send(
                    number,
                    if builtin == Builtin::Min { "lesser" } else { "greater" },
                    [other],
                )
            }
            _ => {
                let round = ident(if builtin == Builtin::Int {
                    "trunc"
                } else {
                    builtin.description().name
                });
                self.try_send(number, "rounded", [Code::owned(quote!(f64::#round))], expr)
            }
        }
    }

    fn on_dynamic(&mut self, builtin: Builtin, args: &[Expr], expr: &Expr) -> Code {
        let method = match builtin {
            Builtin::Int => "read_int",
            Builtin::Float => "read_float",
            Builtin::Len => "length",
            Builtin::Contains => "has",
            Builtin::IndexOf => "position_of",
            Builtin::Slice => "section",
            Builtin::Keys => "all_keys",
            Builtin::Values => "all_values",
            Builtin::Push => "push_element",
            Builtin::Pop => "pop_element",
            Builtin::Insert => "insert_element",
            Builtin::Remove => "take_element",
            _ => unreachable!("the operands of {builtin:?} have been converted"),
        };
        let receiver = self.part(&args[0], builtin.changes_in_place());
        let stores = matches!(builtin, Builtin::Push | Builtin::Insert);
        let rest: Vec<Code> = args[1..]
            .iter()
            .map(|arg| if stores { self.value(arg) } else { self.argument(arg) })
            .collect();
        self.try_send(receiver, method, rest, expr)
    }
}

/// A `char` literal, if the expression is a string literal of one character.
pub fn single_character(expr: &Expr) -> Option<Code> {
    let mut characters = expr.as_text()?.chars();
    let first = characters.next().filter(|_| characters.next().is_none())?;
    Some(Code::owned(Literal::character(first).into_token_stream()))
}
