//! String concatenation, interpolation and printing, which all use format strings.

use super::body::Body;
use super::builtins::single_character;
use super::code::{Code, Form, Precedence};
use super::host::Printer;
use crate::builtins::{Returns, Sharing};
use crate::hir::Align;
use crate::ir::{Expr, ExprKind, Op, Padding, Returning, Type};
use crate::runtime::index::{item, method};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

/// A format string and its arguments.
#[derive(Default)]
struct Template {
    text: String,
    args: Vec<Code>,
}

impl ToTokens for Template {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let (text, args) = (Literal::string(&self.text), &self.args);
        tokens.extend(quote!(#text #(, #args)*));
    }
}

impl Body<'_, '_> {
    pub(super) fn format(&mut self, parts: &[Expr]) -> Code {
        if let Some(text) = parts.iter().map(literal_text).collect::<Option<String>>() {
            return Code::text(&text);
        }
        if let [part] = parts
            && specifier(part).is_empty()
        {
            let is_lent = matches!(part.as_op(), Some((Op::Call(id), _)) if matches!(self.generator.program[*id].returning, Returning::Part(_)));
            // Clippy would take `to_string` for needless, though the argument is about to change.
            return if is_lent && part.ty == Type::Str {
                let text = self.expr(part);
                Code::owned(quote!(String::from(#text)))
            } else if part.ty == Type::Str {
                self.value(part)
            } else {
                self.shown(part).dot(quote!(to_string()))
            };
        }
        // Append to a string that is not used again. Otherwise a recursion or a fold that builds a
        // string would copy it at every step.
        if let [first, rest @ ..] = parts
            && first.ty == Type::Str
            && self.may_be_long_and_spare(first, rest)
        {
            let first = self.value(first);
            let rest = if let [part] = rest
                && part.ty == Type::Str
            {
                self.argument(part)
            } else {
                self.format(rest).argument()
            };
            return Code::infix(first, "+", Precedence::Sum, rest);
        }
        let template = self.template(parts);
        Code::owned(quote!(format!(#template)))
    }

    /// Whether the first part of a concatenation is a `String` to append to, rather than to copy.
    fn may_be_long_and_spare(&self, first: &Expr, rest: &[Expr]) -> bool {
        let (function, program) = (self.function, self.generator.program);
        match &first.kind {
            ExprKind::Local(local, true) => {
                function.cycle.is_some()
                    || function.params.contains(local)
                    || matches!(rest, [part] if part.ty == Type::Str)
            }
            ExprKind::Op(Op::Field(_), _) => {
                first.moves()
                    && first.root().is_some_and(|root| {
                        function.params.contains(&root)
                            || !function[root].is_temporary && function[root].usage.is_mutable
                    })
            }
            ExprKind::Op(Op::Call(id), _) => {
                function.cycle.is_some()
                    && program[*id].cycle == function.cycle
                    && program[*id].returning == Returning::Owned
            }
            ExprKind::Op(Op::Builtin(call), _) => call.builtin.sharing == Sharing::Takes,
            _ => false,
        }
    }

    pub(super) fn print(&mut self, parts: &[Expr], newline: bool) -> Code {
        let mut template = self.template(parts);
        let newline = newline || template.text.ends_with('\n') && template.text.pop().is_some();
        let template = (!newline || !template.text.is_empty()).then_some(template).into_iter();
        Code::owned(if self.generator.is_embedded() {
            // The standard macros interleave with the host's output, and `cargo test` captures them.
            let name = if newline { quote!(println) } else { quote!(print) };
            quote!(#name!(#(#template)*))
        } else {
            self.generator.method(method::write_fmt);
            let (name, out) = (
                if newline { quote!(writeln) } else { quote!(write) },
                self.generator.import(item::Out),
            );
            quote!(#name!(#out #(, #template)*))
        })
    }

    /// Appends to a string without building a temporary one.
    pub(super) fn append(&mut self, place: Code, text: &Expr) -> Code {
        if let Some(character) =
            single_character(text).or_else(|| text.returns(Returns::Char).then(|| self.shown(text)))
        {
            return place.dot(quote!(push(#character)));
        }
        if let Some((Op::Format, parts)) = text.as_op() {
            let template = self.template(parts);
            return self.call(
                item::append,
                [place.mutable_reference(), Code::owned(quote!(format_args!(#template)))],
            );
        }
        let text = self.argument(text);
        place.dot(quote!(push_str(#text)))
    }

    fn template(&mut self, parts: &[Expr]) -> Template {
        let mut template = Template::default();
        for part in parts {
            if let Some(text) = literal_text(part) {
                template.text += &text.replace('{', "{{").replace('}', "}}");
                continue;
            }
            let value = unformatted(part);
            // A plain name can stand inside the braces, as in `{total}`.
            let is_name = match value.kind {
                ExprKind::Local(local, _) => self.function[local].usage.shared_by.is_none(),
                ExprKind::Constant(id) => self.generator.program.is_rust_const(id),
                ExprKind::Int(_)
                | ExprKind::Float(_)
                | ExprKind::Bool(_)
                | ExprKind::Str(_)
                | ExprKind::Op(..) => false,
            };
            let (shown, specifier) = (self.shown(value), specifier(part));
            if is_name && shown.to_token_stream().into_iter().count() == 1 {
                template.text += &format!("{{{}{specifier}}}", shown.into_token_stream());
            } else {
                template.text += &format!("{{{specifier}}}");
                template.args.push(shown);
            }
        }
        template
    }

    /// An expression that prints the value as the language does, when formatted with its
    /// [`specifier`].
    fn shown(&mut self, value: &Expr) -> Code {
        if let Some(call) = value
            .as_builtin()
            .filter(|call| matches!(call.overload.returns, Returns::Char | Returns::Display))
        {
            return self.raw_call(call, value);
        }
        let code = self.expr(value);
        if value.ty == Type::Decimal {
            return code.dot(quote!(normalize()));
        }
        let code = self.generator.printable(code, &value.ty, Printer::Show);
        if !needs_show(&value.ty) {
            self.generator
                .displayed_types
                .extend(value.ty.as_declared().map(|declared| declared.id));
            return if matches!(code.form, Form::Lazy | Form::Array) {
                code.operand()
            } else {
                code
            };
        }
        self.generator.note_shown(&value.ty);
        self.call(item::show, [code.reference()])
    }
}

/// The printed text of a literal.
fn literal_text(part: &Expr) -> Option<String> {
    match &part.kind {
        ExprKind::Str(text) => Some(text.clone()),
        ExprKind::Int(value) => Some(value.to_string()),
        ExprKind::Float(value) => Some(format!("{value:?}")),
        ExprKind::Bool(value) => Some(value.to_string()),
        ExprKind::Local(..) | ExprKind::Constant(_) | ExprKind::Op(..) => None,
    }
}

/// Whether neither `Display` nor `Debug` prints a value of this type the way the language does.
fn needs_show(ty: &Type) -> bool {
    let differs = |ty: &Type| {
        matches!(
            ty,
            Type::Str
                | Type::Number
                | Type::Decimal
                | Type::Date
                | Type::Map(..)
                | Type::Record(_)
                | Type::Declared(_)
                | Type::Nullable(_)
        )
    };
    !matches!(ty, Type::Str | Type::Number | Type::Decimal | Type::Date | Type::Declared(_))
        && ty.any(&differs)
        || ty.holds_host_item()
}

/// The value in a part, without the formats around it.
fn unformatted(part: &Expr) -> &Expr {
    if let Some((Op::Fixed(_) | Op::Pad(_), [value])) = part.as_op() {
        unformatted(value)
    } else {
        part
    }
}

/// The format specifier for a part, such as `:?` or `:.2`.
fn specifier(part: &Expr) -> String {
    match (part.as_op(), &part.ty) {
        (Some((Op::Fixed(decimals), _)), _) => format!(":.{decimals}"),
        (Some((Op::Pad(Padding { align, width }), [value])), _) => {
            let flag = align.map_or("0", Align::symbol);
            format!(":{flag}{width}{}", specifier(value).trim_start_matches(':'))
        }
        (_, Type::Float | Type::List(_) | Type::Tuple(_)) if !needs_show(&part.ty) => {
            ":?".to_owned()
        }
        _ => String::new(),
    }
}
