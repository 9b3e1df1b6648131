//! Finds the library's files by following its `mod` declarations, and parses them.

use crate::Result;
use syn::spanned::Spanned;

/// The order of the files in generated code. Any other file comes after these.
const ORDER: &[&str] = &[
    "common/program.rs",
    "common/embedded.rs",
    "common/error.rs",
    "common/depth.rs",
    "common/integer.rs",
    "copied/number.rs",
    "copied/list.rs",
    "copied/lookup.rs",
    "copied/map.rs",
    "common/text.rs",
    "common/indexed.rs",
    "common/files.rs",
    "copied/show.rs",
    "copied/value.rs",
    "copied/dynamic.rs",
    "shared/array.rs",
    "shared/display.rs",
    "shared/rope.rs",
    "shared/table.rs",
    "shared/object.rs",
    "yartbml/mod.rs",
    "yeep/operators.rs",
    "yeep/builtins.rs",
];

pub struct File {
    /// The path within the library's folder.
    pub path: String,
    /// The cargo feature that the file is compiled under.
    pub feature: Option<String>,
    pub text: String,
    pub items: Vec<syn::Item>,
}

impl File {
    /// The variant of the index's `Host`, if the file serves only one kind of output.
    pub fn host(&self) -> Option<&'static str> {
        match self.path.as_str() {
            "common/program.rs" => Some("Program"),
            "common/embedded.rs" => Some("Embedded"),
            _ => None,
        }
    }

    pub fn error(&self, place: &impl Spanned, message: &str) -> String {
        format!("{}:{}: {message}", self.path, place.span().start().line)
    }
}

pub fn load(read: &dyn Fn(&str) -> Option<String>) -> Result<Vec<File>> {
    let mut files = Vec::new();
    load_module("", None, read, &mut files)?;
    files
        .sort_by_key(|file| ORDER.iter().position(|path| *path == file.path).unwrap_or(usize::MAX));
    Ok(files)
}

/// Loads a module and those below it. `folder` is where they would be, such as `common/error/`.
fn load_module(
    folder: &str,
    feature: Option<String>,
    read: &dyn Fn(&str) -> Option<String>,
    files: &mut Vec<File>,
) -> Result<()> {
    let (path, text) = [format!("{folder}mod.rs"), format!("{}.rs", folder.trim_end_matches('/'))]
        .into_iter()
        .find_map(|path| read(&path).map(|text| (path, text)))
        .ok_or_else(|| format!("{folder}: cannot read this module's file"))?;
    let syntax = syn::parse_file(&text)
        .map_err(|error| format!("{path}:{}: {error}", error.span().start().line))?;
    let mut file = File { path, feature, text, items: Vec::new() };
    for item in syntax.items {
        let syn::Item::Mod(module) = item else {
            file.items.push(item);
            continue;
        };
        let feature = match condition(&module.attrs) {
            _ if folder.is_empty() && module.ident == "index" => continue,
            Some(syn::Meta::Path(path)) if path.is_ident("test") => continue,
            _ if module.content.is_some() => {
                return Err(file.error(&module, "give this module a file of its own"));
            }
            // Only the evaluator needs the library to be compiled. Codegen copies it in any build.
            _ if folder.is_empty() && module.ident == "library" => None,
            Some(condition) => Some(feature_name(&condition).ok_or_else(|| {
                file.error(&module, "a module's `cfg` must be `test` or a single feature")
            })?),
            None => file.feature.clone(),
        };
        load_module(&format!("{folder}{}/", module.ident), feature, read, files)?;
    }
    files.push(file);
    Ok(())
}

fn condition(attributes: &[syn::Attribute]) -> Option<syn::Meta> {
    attributes.iter().find(|attribute| attribute.path().is_ident("cfg"))?.parse_args().ok()
}

fn feature_name(condition: &syn::Meta) -> Option<String> {
    let pair = condition.require_name_value().ok().filter(|pair| pair.path.is_ident("feature"))?;
    match &pair.value {
        syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(name), .. }) => Some(name.value()),
        _ => None,
    }
}
