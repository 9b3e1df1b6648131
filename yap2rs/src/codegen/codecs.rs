//! Calls that read and write JSON and CSV, and the `impl`s that they need for records and enums.
//!
//! ```text
//! from_json(text, [Order])    rt::from_json::<Vec<Order>>(text), and impl rt::FromJson for Order
//! to_json(orders)             rt::to_json(&orders, None), and impl rt::ToJson for Order
//! from_csv(text, Sale)        rt::from_csv::<Sale>(text), and impl rt::FromCsv for Sale
//! to_csv(sales)               rt::to_csv(&sales, &["day", ...], |record, row| { ... })
//! ```

use super::body::Body;
use super::code::{Code, Form};
use super::declared::{case_fields, field_init};
use super::host::{Printer, has_show_function};
use super::names::{Case, Names};
use super::{Generator, Item, ident};
use crate::builtins::Codec;
use crate::hir::{self, Field};
use crate::ir::{DeclaredType, Expr, Type};
use crate::runtime::index::{feature, item, method};
use crate::types::TypeId;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, quote};
use std::collections::BTreeSet;

/// The declared types that need each `impl`.
#[derive(Default)]
pub struct Codecs {
    from_json: BTreeSet<TypeId>,
    to_json: BTreeSet<TypeId>,
    /// Records that are rows, and enums that are cells.
    from_csv: BTreeSet<TypeId>,
}

impl Body<'_, '_> {
    /// The call, without its check for an error.
    pub(super) fn codec(&mut self, codec: Codec, call: &Expr) -> Code {
        let (first, generator) = (&call.args()[0], &mut *self.generator);
        match codec {
            Codec::FromJson | Codec::ParseJson => {
                let ids = generator.want_codec_for(&call.ty);
                generator.codecs.from_json.extend(ids);
                let (read, ty) = (generator.rt(item::from_json), generator.ty(&call.ty));
                let none = if call.ty.is_dyn() { quote!(#ty::None) } else { quote!(None) };
                let text = self.argument(first);
                let result = Code::owned(quote!(#read::<#ty>(#text)));
                if codec == Codec::ParseJson {
                    result.dot(quote!(unwrap_or(#none)))
                } else {
                    result
                }
            }
            Codec::FromCsv => {
                let ids = generator.want_codec_for(&call.ty);
                generator.codecs.from_csv.extend(ids);
                let (read, row) =
                    (generator.rt(item::from_csv), call.ty.inner().map(|row| generator.ty(row)));
                let text = self.argument(first);
                Code::owned(quote!(#read::<#row>(#text)))
            }
            Codec::ToJson => {
                generator.want_json_writer_for(&first.ty.seen_by_yap());
                let value = self.expr(first);
                let value = self.generator.printable(value, &first.ty, Printer::Json).reference();
                let indent = call.args().get(1).map(|indent| self.value(indent));
                let indent = indent.map_or_else(|| quote!(None), |indent| quote!(Some(#indent)));
                self.call(item::to_json, [value, Code::owned(indent)])
            }
            Codec::ToCsv => {
                let (header, write) =
                    generator.csv_writer(first.ty.inner().unwrap_or(&Type::Never));
                let rows = self.expr(first).argument();
                self.call(
                    item::to_csv,
                    [rows, Code::owned(quote!(&[#(#header),*])), Code::owned(write)],
                )
            }
        }
    }
}

impl<'a> Generator<'a> {
    fn reached<'t>(&self, ty: &'t Type) -> Vec<&'t Type>
    where
        'a: 't,
    {
        let program = self.program;
        hir::reached(ty, |id| &program.types[id.0].definition)
    }

    /// Includes the run-time library's `impls` for all that the type leads to, and returns the
    /// declared types among that.
    fn want_codec_for(&mut self, ty: &Type) -> Vec<TypeId> {
        let reached = self.reached(ty);
        for part in &reached {
            self.want_impls_for(part);
            match part {
                Type::Map(..) => self.support.want(item::Map),
                Type::Dyn(_) => self.support.want(item::Value),
                Type::Number => self.support.want(item::Number),
                _ if self.program.declared(part).is_some_and(|ty| !ty.boxed_fields.is_empty()) => {
                    self.support.want(feature::Boxes)
                }
                _ => {}
            }
        }
        reached.iter().filter_map(|part| part.as_declared()).map(|declared| declared.id).collect()
    }

    fn want_json_writer_for(&mut self, ty: &Type) {
        let ids = self.want_codec_for(ty);
        self.codecs.to_json.extend(ids);
        for part in self.reached(ty) {
            if let Type::Map(key, _) = part {
                self.support.want(method::show);
                self.note_shown(key);
            }
        }
    }

    /// The `impl`s for all the calls that have been translated.
    pub(super) fn codec_impls(&mut self) -> Vec<Item> {
        let (Codecs { from_json, to_json, from_csv }, program) =
            (std::mem::take(&mut self.codecs), self.program);
        let mut items = Vec::new();
        for id in &(&from_json | &to_json) | &from_csv {
            let ty = &program.types[id.0];
            if from_json.contains(&id) || from_csv.contains(&id) {
                self.built_cases.extend((0..ty.definition.cases.len()).map(|case| (id, case)));
            }
            items.extend(from_json.contains(&id).then(|| self.json_reader(ty)));
            items.extend(to_json.contains(&id).then(|| self.json_writer(ty)));
            items.extend(from_csv.contains(&id).then(|| self.csv_reader(ty)));
        }
        items.into_iter().map(Item::from).collect()
    }

    /// Names for the parameters and variables of an `impl`, which hide none of the type's fields.
    fn names_beside_fields<const N: usize>(
        &self,
        ty: &DeclaredType,
        wanted: [&str; N],
    ) -> [Ident; N] {
        let mut taken = Names::default();
        for field in self.names.declared[ty.definition.declared.id.0].fields.iter().flatten() {
            taken.claim(&field.to_string(), Case::Snake);
        }
        wanted.map(|name| ident(&taken.claim(name, Case::Snake)))
    }

    /// A value of the case, given the code for each field.
    fn made_of(&self, ty: &DeclaredType, case: usize, values: Vec<TokenStream>) -> TokenStream {
        let hir::TypeDefinition { declared, cases, .. } = &ty.definition;
        let names = &self.names.declared[declared.id.0];
        let init =
            |(name, value)| if cases[case].is_tuple() { value } else { field_init(name, value) };
        let (fields, name) =
            (Vec::from_iter(names.fields[case].iter().zip(values).map(init)), &names.cases[case]);
        let listed = case_fields(&cases[case], &fields);
        if declared.is_enum() { quote!(Self::#name #listed) } else { quote!(Self { #(#fields),* }) }
    }

    fn json_reader(&mut self, ty: &DeclaredType) -> TokenStream {
        let hir::TypeDefinition { declared, cases, .. } = &ty.definition;
        let [json, name] = self.names_beside_fields(ty, ["json", "case"]);
        let mut body = self.read_case(ty, 0);
        if declared.is_enum() {
            let names = |is_plain: bool| {
                cases
                    .iter()
                    .filter(move |case| case.fields.is_empty() == is_plain)
                    .map(|case| &case.name)
            };
            let (plain, others) = (names(true), names(false));
            let mut arms = Vec::new();
            for (index, case) in cases.iter().enumerate() {
                let pattern =
                    if index + 1 < cases.len() { case.name.to_token_stream() } else { quote!(_) };
                let read = self.read_case(ty, index);
                arms.push(if case.fields.is_empty() {
                    quote!(#pattern => #read,)
                } else {
                    quote!(#pattern => { #read })
                });
            }
            let fields =
                if ty.definition.fields().next().is_some() { quote!(#json) } else { quote!(_) };
            let choose = match cases.len() {
                1 => quote!(|_, #fields| { #body }),
                _ => quote!(|#name, #fields| match #name { #(#arms)* }),
            };
            let read = self.rt(item::json_case);
            body = quote!(#read(#json, &[#(#plain),*], &[#(#others),*], #choose));
        }
        let name = &self.names.declared[declared.id.0].name;
        quote!(impl rt::FromJson for #name { fn from_json(#json: &mut rt::Json) -> rt::Result<Self> { #body } })
    }

    /// The statements that read the fields of a case from an object, and make a value of them.
    fn read_case(&mut self, ty: &DeclaredType, case: usize) -> TokenStream {
        let hir::TypeDefinition { declared, cases, .. } = &ty.definition;
        let ([json, key], fields) =
            (self.names_beside_fields(ty, ["json", "key"]), &cases[case].fields);
        if declared.is_enum() && fields.is_empty() {
            let made = self.made_of(ty, case, Vec::new());
            return quote!(Ok(#made));
        }
        let names = self.names.declared[declared.id.0].fields[case].clone();
        let (mut arms, mut values) = (Vec::new(), Vec::new());
        for (field, name) in fields.iter().zip(&names) {
            let label = &field.name;
            arms.push(if field.rust_ty.has_host_part() {
                let (read, shape) = (self.rt(item::read_host_field), self.shape(&field.rust_ty));
                quote!(#label => #read::<#shape, _>(#json, &mut #name)?,)
            } else {
                let read = self.method(method::read_field);
                quote!(#label => #json.#read(&mut #name)?,)
            });
            values.push(if let Type::Nullable(_) = field.ty {
                quote!(#name.flatten())
            } else {
                let required = self.rt(item::required);
                quote!(#required(#name, #label)?)
            });
        }
        let (next_key, skip, made) = (
            self.method(method::next_key),
            self.method(method::skip_field),
            self.made_of(ty, case, values),
        );
        if fields.is_empty() {
            return quote!(while #json.#next_key()?.is_some() { #json.#skip()?; } Ok(#made));
        }
        quote! {
            #(let mut #names = None;)*
            while let Some(#key) = #json.#next_key()? {
                match #key { #(#arms)* _ => #json.#skip()?, }
            }
            Ok(#made)
        }
    }

    fn json_writer(&mut self, ty: &DeclaredType) -> TokenStream {
        let hir::TypeDefinition { declared, cases, .. } = &ty.definition;
        let (names, is_function) =
            (self.names.declared[declared.id.0].clone(), has_show_function(declared));
        let [json, value] = self.names_beside_fields(ty, ["json", "value"]);
        let (name, subject) = (&names.name, if is_function { value } else { ident("self") });
        let mut arms = Vec::new();
        for (index, (case, fields)) in cases.iter().zip(&names.fields).enumerate() {
            let entries = self.labelled_fields(ty, index, &subject, Printer::Json);
            let (text, case_name, pattern) =
                (&case.name, &names.cases[index], case_fields(case, fields));
            let path =
                if is_function { quote!(#name::#case_name) } else { quote!(Self::#case_name) };
            arms.push(match (declared.is_enum(), fields.is_empty()) {
                (false, _) => self.writing(&json, method::put_object, quote!(&[#(#entries),*])),
                (true, true) => {
                    let call = self.writing(&json, method::put_text, quote!(#text));
                    quote!(#path => #call,)
                }
                (true, false) => {
                    let call =
                        self.writing(&json, method::put_case, quote!(#text, &[#(#entries),*]));
                    quote!(#path #pattern => #call,)
                }
            });
        }
        let body = if declared.is_enum() {
            quote!(match #subject { #(#arms)* })
        } else {
            quote!(#(#arms)*)
        };
        if is_function {
            let subject =
                if ty.definition.fields().next().is_none() { ident("_value") } else { subject };
            let function = self.printing_function(declared, Printer::Json);
            return quote!(fn #function(#subject: &#name, #json: &mut rt::JsonWriter) -> rt::Result<()> { #body });
        }
        quote!(impl rt::ToJson for #name { fn write_json(&self, #json: &mut rt::JsonWriter) -> rt::Result<()> { #body } })
    }

    /// `("name", &value)` for each field of a case. Those of a record are read from `subject`.
    fn labelled_fields(
        &mut self,
        ty: &DeclaredType,
        case: usize,
        subject: &Ident,
        printer: Printer,
    ) -> Vec<TokenStream> {
        let (values, fields) =
            (self.printable_fields(ty, case, subject, printer), &ty.definition.cases[case].fields);
        fields
            .iter()
            .map(|field| &field.name)
            .zip(values)
            .map(|(label, value)| quote!((#label, #value)))
            .collect()
    }

    fn writing(
        &mut self,
        writer: &Ident,
        method: crate::runtime::index::Symbol,
        args: TokenStream,
    ) -> TokenStream {
        let method = self.method(method);
        quote!(#writer.#method(#args))
    }

    fn csv_reader(&mut self, ty: &DeclaredType) -> TokenStream {
        let hir::TypeDefinition { declared, cases, .. } = &ty.definition;
        let name = self.names.declared[declared.id.0].name.clone();
        if declared.is_enum() {
            let (labels, one_of) =
                (cases.iter().map(|case| &case.name), self.method(method::one_of));
            let values = (0..cases.len()).map(|case| self.made_of(ty, case, Vec::new()));
            let body = quote!(row.#one_of(&[#(#labels),*], [#(#values),*]));
            return quote!(impl rt::FromCell for #name { fn from_cell(row: &mut rt::CsvRow) -> rt::Result<Self> { #body } });
        }
        let read = |field: &Field| {
            if !field.rust_ty.has_host_part() {
                let next = self.method(method::next_cell);
                return quote!(row.#next()?);
            }
            let (next, shape) = (self.method(method::next_host_cell), self.shape(&field.rust_ty));
            quote!(row.#next::<#shape, _>()?)
        };
        let values = cases[0].fields.iter().map(read).collect();
        let (labels, made) = (cases[0].csv_fields(), self.made_of(ty, 0, values));
        quote!(impl rt::FromCsv for #name {
            const FIELDS: &[&str] = &[#(#labels),*];
            fn from_row(row: &mut rt::CsvRow) -> rt::Result<Self> { Ok(#made) }
        })
    }

    /// The header for rows of this type, and a closure that writes one.
    fn csv_writer(&mut self, row: &Type) -> (Vec<&'a str>, TokenStream) {
        let place = |name: TokenStream| Code::new(quote!(record.#name), Form::Place);
        let (header, cells): (Vec<&str>, Vec<TokenStream>) = match (self.program.declared(row), row)
        {
            (Some(record), _) => {
                let names = self.names.declared[record.definition.declared.id.0].fields[0].clone();
                let cell = |(field, name): (&'a Field, &Ident)| {
                    (&*field.name, self.add_cell(place(name.to_token_stream()), &field.rust_ty))
                };
                record.definition.fields().zip(&names).map(cell).unzip()
            }
            (None, Type::Tuple(parts)) => {
                let cell = |(index, ty)| {
                    self.add_cell(place(Literal::usize_unsuffixed(index).into_token_stream()), ty)
                };
                (Vec::new(), parts.iter().enumerate().map(cell).collect())
            }
            (None, list) => {
                let add = self.add_cell(
                    Code::new(quote!(cell), Form::Ref),
                    list.parts().next().unwrap_or(&Type::Never),
                );
                return (Vec::new(), quote!(|cells, row| for cell in cells { #add }));
            }
        };
        let params = if cells.is_empty() { quote!(_, _) } else { quote!(record, row) };
        (header, quote!(|#params| { #(#cells)* }))
    }

    fn add_cell(&mut self, cell: Code, held: &Type) -> TokenStream {
        let ty = held.seen_by_yap();
        let (method, value) = match (&ty, ty.without_null()) {
            (Type::Str, _) => (method::add_text, cell.argument()),
            (_, Type::Str) => (method::add_text, cell.dot(quote!(as_deref().unwrap_or_default()))),
            (Type::Dyn(_), _) => (method::add_dynamic, cell.argument()),
            (Type::Nullable(_), _) if !held.has_host_part() => {
                (method::add_optional, cell.dot(quote!(as_ref())))
            }
            (Type::Nullable(_), _) => {
                (method::add_optional, self.printable(cell, held, Printer::Show))
            }
            _ => (method::add_shown, self.printable(cell, held, Printer::Show).reference()),
        };
        if ![method::add_text, method::add_dynamic].contains(&method) {
            self.note_shown(&ty);
        }
        let call = self.writing(&ident("row"), method, value.into_token_stream());
        quote!(#call;)
    }
}
