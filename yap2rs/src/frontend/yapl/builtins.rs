//! The four functions that need no declaration.

use super::symbols::{Name, Program};
use super::types::{BYTE, INT, Type, WORD};
use crate::diagnostic::{Code, Diagnostic};

pub const NAMES: [&str; 4] = ["Putc", "Putstr", "Getc", "Getstr"];

/// The types of the parameters and of the result.
pub fn signature(name: &str) -> Option<(Vec<Type>, Type)> {
    match name {
        "Putc" => Some((vec![BYTE], Type::Void)),
        "Putstr" => Some((vec![BYTE.pointer()], Type::Void)),
        "Getc" => Some((Vec::new(), INT)),
        "Getstr" => Some((vec![BYTE.pointer(), WORD], Type::Void)),
        _ => None,
    }
}

/// The warning for an `extern` that gives a built-in function another type, in a program that does
/// not define the name itself. It is no error, because calls are checked against the built-in.
pub fn conflicting_extern(program: &Program, name: &str) -> Option<Diagnostic> {
    let (params, result) = signature(name)?;
    let span = match *program.public.get(name)? {
        Name::Function(id) => {
            let declared = &program.functions[id];
            let agrees = declared.param_types == params && declared.result == result;
            (declared.body.is_none() && !agrees).then_some(declared.span)?
        }
        Name::Symbol(id) => {
            (!program.symbols[id].is_defined).then_some(program.symbols[id].span)?
        }
        Name::Struct(_) => return None,
    };
    let params: Vec<String> = params.iter().map(|ty| ty.name(&program.structs)).collect();
    let head = format!("{} {name}({})", result.name(&program.structs), params.join(", "));
    let message = format!("this `extern` contradicts the built-in function `{head}`");
    let help = format!("remove it, or define a `{name}` of your own");
    Some(Diagnostic::new(Code::ContradictedBuiltIn, span, message).help(help))
}
