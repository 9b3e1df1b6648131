//! A Rust expression together with its precedence and the way it holds its value, so that
//! parentheses, `&`, `*` and `.clone()` are added only where they are needed.
//!
//! The code that translates a node returns whatever is cheapest, and its user asks for what it
//! needs:
//!
//! ```text
//! tokens     form      value()           argument()     operand()
//! f()        Owned     f()               &f()           f()
//! name       Place     name.clone()      &name          name
//! row        Ref       row.clone()       row            *row
//! "a"        Slice     "a".to_string()   "a"            "a"
//! ```
//!
//! Tokens are never inspected for their type, so whoever makes a [`Code`] must state its [`Form`]
//! and [`Precedence`] correctly. The constructors assume `Postfix`, which never gets parentheses.

use crate::hir::Width;
use crate::ir::{Program, Type};
use proc_macro2::{Delimiter, Literal, Punct, Spacing, TokenStream, TokenTree};
use quote::{ToTokens, TokenStreamExt, quote};

/// How tightly an expression binds, from the loosest to the tightest.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    /// A struct literal, an `if`, a `match` or a range, which need parentheses as any operand.
    Struct,
    Or,
    And,
    Compare,
    Bits,
    Sum,
    Product,
    Cast,
    Prefix,
    Postfix,
}

/// How an expression holds a value of type `T`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// A `T` that may be moved.
    Owned,
    /// A `T` that must not be moved, such as a variable that is used again.
    Place,
    /// A `&T`, or a `&mut T` that is used once.
    Ref,
    /// A variable that holds a `&mut T`.
    MutRef,
    /// A `&str` or a `&[_]`.
    Slice,
    /// A variable that holds a `&mut [_]`.
    MutSlice,
    /// An `Option<&U>`, where `T` is `Option<U>` or `Option<Box<U>>`.
    OptionRef,
    /// The same, with a `&str` or a `&[_]`.
    OptionSlice,
    /// A `&&str`.
    StrRef,
    /// An array literal, where `T` is a `Vec`.
    Array,
    /// A `LazyLock<T>`.
    Lazy,
}

#[derive(Clone)]
pub struct Code {
    tokens: TokenStream,
    precedence: Precedence,
    pub form: Form,
    /// Whether the form is that of a `Box<T>`, rather than of the `T` in it.
    is_boxed: bool,
    /// Whether the last tokens are a type, after which `<` would open generic arguments.
    ends_in_cast: bool,
    /// Whether a `?` follows the tokens. A function that returns the value can leave it out.
    is_tried: bool,
    /// For `&x[..]`, the `x`, which serves as well as the receiver of a method.
    receiver: Option<TokenStream>,
}

impl ToTokens for Code {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.tokens.to_tokens(tokens);
        if self.is_tried {
            tokens.extend(quote!(?));
        }
    }

    /// Moves the tokens, whereas `quote!(#code)` copies every name in them.
    fn into_token_stream(mut self) -> TokenStream {
        if self.is_tried {
            self.tokens.extend(quote!(?));
        }
        self.tokens
    }
}

impl Code {
    pub fn new(tokens: TokenStream, form: Form) -> Self {
        Self {
            tokens,
            precedence: Precedence::Postfix,
            form,
            is_boxed: false,
            ends_in_cast: false,
            is_tried: false,
            receiver: None,
        }
    }

    pub fn owned(tokens: TokenStream) -> Self {
        Self::new(tokens, Form::Owned)
    }

    pub fn text(text: &str) -> Self {
        Self::new(Literal::string(text).into_token_stream(), Form::Slice)
    }

    /// Sets the precedence of the expression's outermost operator.
    pub fn binding(self, precedence: Precedence) -> Self {
        Self { precedence, ..self }
    }

    pub fn with_form(self, form: Form) -> Self {
        Self { form, ..self }
    }

    pub fn in_box(self, is_boxed: bool) -> Self {
        Self { is_boxed, ..self }
    }

    /// The `T` itself, if this is a `Box` of it.
    fn unboxed(self) -> Self {
        match (self.is_boxed, self.form) {
            (false, _) => self,
            (true, Form::Owned) => Self::prefix(quote!(*), self),
            (true, _) => self.dot(quote!(as_ref())).with_form(Form::Ref),
        }
    }

    /// An owned `Box<T>`. A value that is in one already keeps it.
    pub fn boxed(self, ty: &Type, program: &Program) -> Self {
        match (self.is_boxed, self.form) {
            (true, Form::Owned) => self.in_box(false),
            (true, _) => self.dot(quote!(clone())),
            (false, _) => {
                let value = self.value(ty, program);
                Self::owned(quote!(Box::new(#value)))
            }
        }
    }

    /// Appends `?`.
    pub fn tried(self) -> Self {
        Self { is_tried: true, ..self }
    }

    /// The `Result` before the `?`, and whether there was one.
    pub fn without_try(self) -> (TokenStream, bool) {
        (self.tokens, self.is_tried)
    }

    /// A `&str` or a slice of whatever string or list this is.
    pub fn sliced(self) -> Self {
        if self.form == Form::Slice {
            return self;
        }
        let whole = self.at_least(Precedence::Postfix).into_token_stream();
        Self {
            receiver: Some(whole.clone()),
            ..Self::new(quote!(&#whole[..]), Form::Slice).binding(Precedence::Prefix)
        }
    }

    /// The expression as the `Ok` result of a function.
    pub fn into_result(self) -> TokenStream {
        if self.is_tried { self.tokens } else { quote!(Ok(#self)) }
    }

    /// Adds parentheses if the expression binds more loosely than `precedence`.
    pub fn at_least(self, precedence: Precedence) -> Self {
        if self.precedence >= precedence {
            self
        } else {
            Self::new(quote!((#self)), self.form).in_box(self.is_boxed)
        }
    }

    /// The expression for the head of a `match`. Only a struct literal needs parentheses there, and
    /// rustc warns of any others.
    pub fn before_block(self) -> Self {
        let mut words =
            self.tokens.clone().into_iter().filter(|token| !matches!(token, TokenTree::Punct(_)));
        let starts_with_name =
            matches!(words.next(), Some(TokenTree::Ident(word)) if word != "if" && word != "match");
        let ends_in_fields = matches!(words.last(), Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Brace);
        if starts_with_name && ends_in_fields {
            Self::new(quote!((#self)), self.form)
        } else {
            self
        }
    }

    pub fn prefix(operator: TokenStream, operand: Self) -> Self {
        let operand = operand.at_least(Precedence::Prefix);
        Self::owned(quote!(#operator #operand)).binding(Precedence::Prefix)
    }

    pub fn infix(left: Self, operator: &str, precedence: Precedence, right: Self) -> Self {
        let is_ambiguous = left.ends_in_cast && operator.starts_with('<');
        let left = if is_ambiguous {
            Self::owned(quote!((#left)))
        } else if left.precedence == Precedence::Compare && precedence == Precedence::Compare {
            // Rust does not allow a chain such as `a < b == c`.
            left.at_least(Precedence::Bits)
        } else {
            left.at_least(precedence)
        };
        let is_associative = precedence <= Precedence::And;
        let right = if right.precedence == precedence && !is_associative {
            right.at_least(Precedence::Postfix)
        } else {
            right.at_least(precedence)
        };
        let (mut tokens, ends_in_cast) = (left.into_token_stream(), right.ends_in_cast);
        tokens.extend([punctuation(operator), right.into_token_stream()]);
        Self { ends_in_cast, ..Self::owned(tokens).binding(precedence) }
    }

    pub fn cast(self, ty: TokenStream) -> Self {
        let operand = self.at_least(Precedence::Cast);
        Self {
            ends_in_cast: true,
            ..Self::owned(quote!(#operand as #ty)).binding(Precedence::Cast)
        }
    }

    /// Appends `.suffix`, giving an owned value.
    pub fn dot(mut self, suffix: TokenStream) -> Self {
        let receiver = self.receiver.take();
        let mut tokens =
            receiver.unwrap_or_else(|| self.at_least(Precedence::Postfix).into_token_stream());
        tokens.append(Punct::new('.', Spacing::Alone));
        tokens.extend([suffix]);
        Self::owned(tokens)
    }

    /// An owned `T`, which is cloned or copied if necessary.
    pub fn value(self, ty: &Type, program: &Program) -> Self {
        let inner = ty.without_null();
        match self.form {
            _ if self.is_boxed => self.unboxed().value(ty, program),
            Form::OptionRef if program.is_boxed_in_option(inner) => {
                self.dot(quote!(cloned().map(Box::new)))
            }
            Form::OptionRef if program.is_plain_data(inner) => self.dot(quote!(copied())),
            Form::OptionRef => self.dot(quote!(cloned())),
            Form::OptionSlice if *inner == Type::Str => self.dot(quote!(map(String::from))),
            Form::OptionSlice => self.dot(quote!(map(<[_]>::to_vec))),
            Form::Owned => self,
            Form::Array => Self::owned(quote!(vec!#self)),
            Form::Slice | Form::StrRef if *ty == Type::Str => self.dot(quote!(to_string())),
            Form::Slice | Form::StrRef | Form::MutSlice => self.dot(quote!(to_vec())),
            Form::Place | Form::Ref | Form::MutRef | Form::Lazy if program.is_plain_data(ty) => {
                self.operand().with_form(Form::Owned)
            }
            Form::Place | Form::Ref | Form::MutRef | Form::Lazy => self.dot(quote!(clone())),
        }
    }

    /// A `T`, or a `&str` or slice, to compare, print or assign to. References are dereferenced.
    pub fn operand(self) -> Self {
        match self.form {
            _ if self.is_boxed => self.unboxed().operand(),
            Form::Ref | Form::MutRef | Form::MutSlice | Form::Lazy => {
                Self::prefix(quote!(*), self).with_form(Form::Place)
            }
            Form::StrRef => Self::prefix(quote!(*), self).with_form(Form::Slice),
            Form::Array => Self::owned(quote!(vec!#self)),
            Form::Owned | Form::Place | Form::Slice | Form::OptionRef | Form::OptionSlice => self,
        }
    }

    /// A reference for a parameter whose type is known, so that Rust coerces it.
    pub fn argument(self) -> Self {
        match self.form {
            Form::Ref
            | Form::MutRef
            | Form::Slice
            | Form::MutSlice
            | Form::StrRef
            | Form::OptionRef
            | Form::OptionSlice => self,
            _ if self.precedence == Precedence::Struct => Self::new(quote!(&#self), Form::Ref),
            Form::Owned | Form::Place | Form::Array | Form::Lazy => {
                Self::prefix(quote!(&), self).with_form(Form::Ref)
            }
        }
    }

    /// Exactly a `&T`, `&str` or slice, for a generic parameter or a variable, where Rust does not
    /// coerce.
    pub fn reference(self) -> Self {
        match self.form {
            _ if self.is_boxed => self.unboxed().reference(),
            Form::Ref | Form::Slice => self,
            Form::MutSlice => Self::prefix(quote!(&), self.operand()).with_form(Form::Slice),
            Form::StrRef => self.operand(),
            Form::OptionRef | Form::OptionSlice if self.precedence == Precedence::Struct => {
                Self::new(quote!(&#self), Form::Ref)
            }
            _ if self.precedence == Precedence::Struct => self.argument(),
            Form::Owned
            | Form::Place
            | Form::MutRef
            | Form::Array
            | Form::Lazy
            | Form::OptionRef
            | Form::OptionSlice => Self::prefix(quote!(&), self.operand()).with_form(Form::Ref),
        }
    }

    pub fn mutable_reference(self) -> Self {
        if matches!(self.form, Form::Ref | Form::MutRef | Form::MutSlice) {
            self
        } else {
            Self::prefix(quote!(&mut), self)
        }
    }

    /// Takes off a leading `&`, which the receiver of a method does not need.
    pub fn referent(self) -> Self {
        let mut tokens = self.tokens.clone().into_iter();
        match tokens.next() {
            Some(TokenTree::Punct(and)) if and.as_char() == '&' => {
                Self::new(tokens.collect(), Form::Place)
            }
            _ => self,
        }
    }

    /// Exactly a `&str`.
    pub fn str(self) -> Self {
        if self.is_slice() {
            self.operand()
        } else {
            self.dot(quote!(as_str())).with_form(Form::Slice)
        }
    }

    /// The value in exactly the Rust type that a borrowed `ty` has, such as `&str` or `Option<&T>`.
    pub fn borrowed(self, ty: &Type, program: &Program) -> Self {
        let inner = ty.without_null();
        let is_sequence = matches!(inner, Type::Str | Type::List(_));
        match (ty, self.form) {
            _ if ty.is_copy() => self.value(ty, program),
            (_, Form::OptionRef) if is_sequence => {
                let view = if *inner == Type::Str {
                    quote!(String::as_str)
                } else {
                    quote!(Vec::as_slice)
                };
                self.dot(quote!(map(#view))).with_form(Form::OptionSlice)
            }
            (_, Form::OptionRef | Form::OptionSlice) => self,
            _ if program.borrows_inside_option(ty) && is_sequence => {
                self.dot(quote!(as_deref())).with_form(Form::OptionSlice)
            }
            _ if program.borrows_inside_option(ty) => self
                .dot(if program.is_boxed_in_option(inner) {
                    quote!(as_deref())
                } else {
                    quote!(as_ref())
                })
                .with_form(Form::OptionRef),
            (Type::Str, _) => self.str(),
            (Type::List(_), Form::Slice | Form::MutSlice) => self.reference(),
            (Type::List(_), _) => self.dot(quote!(as_slice())).with_form(Form::Slice),
            _ => self.reference(),
        }
    }

    /// The value as a place, out of which a pattern can move or copy.
    pub fn place(self) -> Self {
        match (self.is_boxed, self.form) {
            (true, Form::Place) => Self::prefix(quote!(*), self).with_form(Form::Place),
            _ => self.operand(),
        }
    }

    /// All of a list, as the unsized `xs[..]`, which compares with any other.
    pub fn whole_slice(self) -> Self {
        let list = self.at_least(Precedence::Postfix);
        Self::new(quote!(#list[..]), Form::Place)
    }

    /// A closure, or just the function if all that it does is to call one. Clippy asks for that,
    /// unless the call coerces its argument.
    pub fn closure(params: TokenStream, body: TokenStream, is_coerced: bool) -> Self {
        let mut path: Vec<TokenTree> = body.clone().into_iter().collect();
        let is_path = |token: &TokenTree| {
            matches!(token, TokenTree::Ident(_))
                || matches!(token, TokenTree::Punct(punct) if punct.as_char() == ':')
        };
        let is_name = params.clone().into_iter().all(|token| matches!(token, TokenTree::Ident(_)));
        let forwards = matches!(path.pop(), Some(TokenTree::Group(args)) if args.delimiter() == Delimiter::Parenthesis && args.stream().to_string() == params.to_string());
        let is_sign = |token: &TokenTree, sign: char| matches!(token, TokenTree::Punct(punct) if punct.as_char() == sign);
        let is_function = match &path[path.iter().take_while(|token| is_path(token)).count()..] {
            [] => !path.is_empty(),
            [open, types @ .., close] => {
                is_sign(open, '<')
                    && is_sign(close, '>')
                    && !types.iter().any(|token| is_sign(token, '.'))
            }
            [_] => false,
        };
        if forwards && is_name && !is_coerced && is_function {
            Self::owned(path.into_iter().collect())
        } else {
            Self::owned(quote!(|#params| #body))
        }
    }

    pub fn is_slice(&self) -> bool {
        matches!(self.form, Form::Slice | Form::StrRef)
    }
}

impl Form {
    /// The form of a borrowed parameter of this type.
    pub fn of_borrowed(ty: &Type, program: &Program) -> Self {
        match (
            matches!(ty.without_null(), Type::Str | Type::List(_)),
            program.borrows_inside_option(ty),
        ) {
            _ if ty.is_copy() => Self::Place,
            (true, true) => Self::OptionSlice,
            (false, true) => Self::OptionRef,
            (_, false) if matches!(ty, Type::Str | Type::List(_)) => Self::Slice,
            (_, false) => Self::Ref,
        }
    }
}

/// The tokens of an operator such as `<=`.
pub fn punctuation(operator: &str) -> TokenStream {
    let spacing =
        |index: usize| if index + 1 < operator.len() { Spacing::Joint } else { Spacing::Alone };
    operator
        .char_indices()
        .map(|(index, c)| TokenTree::from(Punct::new(c, spacing(index))))
        .collect()
}

/// An `i64` literal, which has a suffix if `is_typed`.
pub fn int(value: i64, is_typed: bool) -> Code {
    match value {
        i64::MIN => Code::owned(quote!(i64::MIN)),
        i64::MAX => Code::owned(quote!(i64::MAX)),
        0..100_000 if !is_typed => Code::owned(Literal::i64_unsuffixed(value).into_token_stream()),
        _ => {
            let mut digits = value.unsigned_abs().to_string();
            if digits.len() > 5 {
                let groups = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy);
                digits = Vec::from_iter(groups).join("_");
            }
            number(value < 0, digits, if is_typed { "_i64" } else { "" })
        }
    }
}

pub fn hex(value: i64, is_typed: bool) -> Code {
    number(value < 0, format!("{:#x}", value.unsigned_abs()), if is_typed { "_i64" } else { "" })
}

pub fn sized(value: i64, width: Width, is_typed: bool) -> Code {
    number(
        value < 0,
        value.unsigned_abs().to_string(),
        &if is_typed { format!("_{}", width.name()) } else { String::new() },
    )
}

/// A byte literal such as `b'a'`, converted to `ty` if that is another fixed-width type.
pub fn character(byte: u8, ty: &Type) -> Code {
    let literal = Literal::byte_character(byte);
    if let Type::Sized(width) = ty
        && *width != Width::U8
    {
        let ty = super::ident(width.name());
        return Code::owned(quote!(#ty::from(#literal)));
    }
    Code::owned(quote!(#literal))
}

pub fn float(value: f64, is_typed: bool) -> Code {
    match value {
        f64::INFINITY => Code::owned(quote!(f64::INFINITY)),
        f64::NEG_INFINITY => Code::owned(quote!(f64::NEG_INFINITY)),
        _ if value.is_nan() => Code::owned(quote!(f64::NAN)),
        _ => number(
            value.is_sign_negative(),
            format!("{:?}", value.abs()),
            if is_typed { "_f64" } else { "" },
        ),
    }
}

fn number(is_negative: bool, digits: String, suffix: &str) -> Code {
    let literal = Code::owned((digits + suffix).parse().unwrap_or_default());
    if is_negative { Code::prefix(quote!(-), literal) } else { literal }
}
