//! Finds the code that only some programs get, and the code that brings it in.
//!
//! `#[cfg_attr(false, only_with(Tuples))]` on an `impl`, a variant or a match arm leaves it out
//! unless codegen wants that feature. `#[cfg_attr(false, brings(Tuples))]` on a
//! method wants the feature whenever it is copied. Neither attribute reaches generated code.

use crate::files::File;
use std::ops::Range;
use syn::spanned::Spanned;
use syn::visit::{self, Visit};

/// Lines of a file that are left out unless the feature is wanted. With no feature, they always are.
pub type Omission = (Range<usize>, Option<String>);

/// The features that these attributes name after `verb`.
pub fn named(attributes: &[syn::Attribute], verb: &str) -> Vec<String> {
    let with_verb = attributes.iter().filter_map(parse).filter(|(other, _)| other == verb);
    with_verb.map(|(_, feature)| feature).collect()
}

/// The verb and the feature of one of our attributes.
fn parse(attribute: &syn::Attribute) -> Option<(String, String)> {
    let arguments = |input: syn::parse::ParseStream| {
        input.parse::<syn::LitBool>()?;
        input.parse::<syn::Token![,]>()?;
        let list: syn::MetaList = input.parse()?;
        Ok((list.path.require_ident()?.to_string(), list.tokens.to_string()))
    };
    attribute.parse_args_with(arguments).ok().filter(|_| attribute.path().is_ident("cfg_attr"))
}

/// The omissions of a file, and all the features that it names.
pub fn survey(file: &File) -> (Vec<Omission>, Vec<String>) {
    let mut finder = Finder::default();
    file.items.iter().for_each(|item| finder.visit_item(item));
    (finder.omissions, finder.features)
}

#[derive(Default)]
struct Finder {
    omissions: Vec<Omission>,
    features: Vec<String>,
}

impl Finder {
    fn note(&mut self, code: &impl Spanned, attributes: &[syn::Attribute]) {
        self.omissions.extend(
            named(attributes, "only_with").into_iter().map(|feature| (lines(code), Some(feature))),
        );
    }
}

impl Visit<'_> for Finder {
    fn visit_attribute(&mut self, attribute: &syn::Attribute) {
        if let Some((_, feature)) = parse(attribute) {
            self.omissions.push((lines(attribute), None));
            self.features.push(feature);
        }
    }

    fn visit_arm(&mut self, arm: &syn::Arm) {
        self.note(arm, &arm.attrs);
        visit::visit_arm(self, arm);
    }

    fn visit_variant(&mut self, variant: &syn::Variant) {
        self.note(variant, &variant.attrs);
        visit::visit_variant(self, variant);
    }
}

fn lines(code: &impl Spanned) -> Range<usize> {
    code.span().start().line - 1..code.span().end().line
}
