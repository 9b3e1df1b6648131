//! What an editor is given for a program that does not compile, such as one that is half typed.

use crate::Form;
use proc_macro::Span;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::ops::Range;

/// A variable that is listed under `- use:`.
#[derive(Debug, PartialEq)]
pub struct Input {
    /// Where its name is in the program's text.
    pub name: Range<usize>,
    pub is_inout: bool,
}

/// Reports `errors`, borrows the program's inputs, and has whatever type the code around expects.
pub fn expression(
    text: &str,
    span_of: impl Fn(Range<usize>) -> Span,
    form: Form,
    errors: TokenStream,
) -> TokenStream {
    let borrows = inputs(text).into_iter().map(|Input { name, is_inout }| {
        let (span, name) = (span_of(name.clone()).into(), &text[name]);
        let name = match name {
            "self" | "Self" | "super" | "crate" => Ident::new(name, span),
            _ => Ident::new_raw(name, span),
        };
        // A method borrows a `mut` variable and reborrows a `&mut` one.
        if is_inout { quote!(#name.__yap_change();) } else { quote!(let _ = &#name;) }
    });
    let value = if text.contains("return") { quote!(_) } else { quote!(()) };
    let ty = match form {
        Form::Value => value,
        Form::Result => quote!(::core::result::Result<#value, _>),
    };
    quote!({
        trait __YapChange { fn __yap_change(&mut self) {} }
        impl<T: ?::core::marker::Sized> __YapChange for T {}
        fn __yap<T>() -> T { ::core::panic!("this expansion is for editors") }
        #errors
        #(#borrows)*
        __yap::<#ty>()
    })
}

/// Finds the inputs without the parser, which may have refused the text.
pub fn inputs(text: &str) -> Vec<Input> {
    let (mut inputs, mut end, mut use_margin) = (Vec::new(), 0, None);
    for line in text.split_inclusive('\n') {
        end += line.len();
        let Some(rest) = line.trim_start().strip_prefix('-').map(str::trim_start) else { continue };
        let margin = line.len() - line.trim_start().len();
        if use_margin.is_none_or(|use_margin| margin <= use_margin) {
            use_margin = rest.starts_with("use:").then_some(margin);
            continue;
        }
        let changed = rest.strip_prefix("inout ").map(str::trim_start);
        let rest = changed.unwrap_or(rest);
        let name = rest.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').next();
        if let Some(name) = name.filter(|name| *name != "_")
            && name.starts_with(|first: char| !first.is_ascii_digit())
        {
            let start = end - rest.len();
            inputs.push(Input { name: start..start + name.len(), is_inout: changed.is_some() });
        }
    }
    inputs
}
