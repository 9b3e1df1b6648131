//! The few built-ins whose Rust is not a plain call of one run-time item.

use super::body::Body;
use super::code::{Code, Form, Precedence};
use super::ident;
use super::operators::Operands;
use crate::builtins::Handwritten;
use crate::ir::{Expr, Op, Type};
use crate::runtime::index::{item, method};
use quote::quote;

impl Body<'_, '_> {
    pub(super) fn handwritten(&mut self, spelling: Handwritten, expr: &Expr) -> Code {
        let args = expr.args();
        match spelling {
            Handwritten::ListContains | Handwritten::ListIndexOf if args[0].ty.has_host_part() => {
                let Some(index) = self.host_index_of(&args[0], &args[1]) else {
                    unreachable!("any other list of the host's is copied")
                };
                match spelling {
                    Handwritten::ListContains => {
                        Code::infix(index, ">=", Precedence::Compare, Code::owned(quote!(0)))
                    }
                    _ => index,
                }
            }
            Handwritten::ContainsKey if args[0].is(&Op::View) => {
                self.find(expr).dot(quote!(is_some()))
            }
            Handwritten::CharCount => self.expr(&args[0]).dot(quote!(chars().count())),
            Handwritten::CheckedAbs => self.int_method("abs", Operands::One(&args[0]), expr),
            Handwritten::Rounded(name) => {
                let (number, round) = (self.expr(&args[0]), ident(name));
                self.try_call_method(
                    number,
                    method::rounded,
                    [Code::owned(quote!(f64::#round))],
                    expr,
                )
            }
            Handwritten::ListContains => self.list_contains(&args[0], &args[1]),
            Handwritten::ListIndexOf => {
                let operands = [self.expr(&args[0]).argument(), self.generic_reference(&args[1])];
                self.call(item::index_of, operands)
            }
            Handwritten::ContainsKey if expr.is_checked => self.find(expr).dot(quote!(is_some())),
            Handwritten::ContainsKey => {
                let (map, key) = (self.expr(&args[0]), self.generic_reference(&args[1]));
                map.dot(quote!(contains_key(#key)))
            }
            Handwritten::Join => {
                let list = if args[0].is_substrings() {
                    self.substrings(&args[0]).dot(quote!(collect::<Vec<_>>()))
                } else {
                    self.expr(&args[0])
                };
                let separator = self.expr(&args[1]).str();
                list.dot(quote!(join(#separator)))
            }
            Handwritten::Push => {
                let (list, value) = (self.place(&args[0], true), self.value(&args[1]));
                let is_accumulator = args[1].ty == Type::Float
                    && args[1]
                        .as_local()
                        .is_some_and(|local| self.function[local].usage.is_mutable);
                if is_accumulator {
                    self.call(item::push_float, [list.mutable_reference(), value])
                } else {
                    list.dot(quote!(push(#value)))
                }
            }
            Handwritten::DecimalLiteral => self.decimal_literal(&args[0]),
            Handwritten::DateLiteral => self.date_literal(args),
            Handwritten::DecimalFromInt => {
                let int = self.owned(&args[0], true);
                self.decimal_from(int)
            }
            Handwritten::DatePart(name) => {
                let name = ident(name);
                let part = self.expr(&args[0]).dot(quote!(#name()));
                Code::owned(quote!(i64::from(#part)))
            }
            Handwritten::IsMatch => {
                let text = self.argument(&args[0]);
                self.compiled_pattern(&args[1]).dot(quote!(is_match(#text)))
            }
            Handwritten::Enumerate | Handwritten::Zip => unreachable!("`Body::pairs` spells these"),
            Handwritten::Identical => {
                let operands = [self.expr(&args[0]).reference(), self.expr(&args[1]).reference()];
                self.call(item::identical, operands)
            }
        }
    }

    fn list_contains(&mut self, list: &Expr, wanted: &Expr) -> Code {
        if let Some(literals) = self.literal_strings(list) {
            let text = self.untyped_expr(wanted);
            let wanted =
                if text.form == Form::StrRef { text } else { Code::prefix(quote!(&), text.str()) };
            return literals.dot(quote!(contains(#wanted)));
        }
        let (list, wanted) = (self.expr(list), self.generic_reference(wanted));
        // A slice's own `contains` takes a `&String`, but not a `&str`.
        if wanted.form == Form::Slice {
            self.call(item::contains, [list.argument(), wanted])
        } else {
            list.dot(quote!(contains(#wanted)))
        }
    }

    /// An array of `&str`, if the expression is a list of string literals.
    pub(super) fn literal_strings(&self, expr: &Expr) -> Option<Code> {
        let (_, items) =
            expr.as_op().filter(|(op, items)| **op == Op::List && !items.is_empty())?;
        let texts: Vec<&str> = items.iter().map(Expr::as_text).collect::<Option<_>>()?;
        Some(Code::new(quote!([#(#texts),*]), Form::Array))
    }
}
