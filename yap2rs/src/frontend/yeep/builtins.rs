//! Yeep's built-in functions: a general support function each, and quicker cases for known types.

use super::operations::{LENGTH, TEXT};
use crate::hir::Action::{Consume, Function, Method, Std, Then};
use crate::hir::Takes::{Array, Element, Float, Rest, Str, Whatever};
use crate::hir::{Action, Builtin, Gives, Operation, case};
use crate::runtime::shared::object::Object;
use crate::runtime::yeep::builtins as rt;

macro_rules! operation {
    ($general:ident -> $gives:ident $(, $case:expr)*) => {
        Operation::new(
            &[$($case,)* case(&[Rest], Function(stringify!($general)), Gives::$gives).checked()],
            |args| rt::$general(args).map(Object::from),
        )
    };
}

macro_rules! builtins {
    ($name:expr; $($($spelling:literal)|+ => $operation:expr,)*) => {
        match $name {
            $($($spelling)|+ => {
                static OPERATION: Operation = $operation;
                Some(&OPERATION)
            })*
            "length" | "len" | "size" => Some(&LENGTH),
            _ => None,
        }
    };
}

pub fn builtin(name: &str) -> Option<&'static Operation> {
    builtins! { name;
        "abs" => operation!(any_abs -> Float, case(&[Float], Std("abs"), Gives::Float)),
        "floor" => operation!(any_floor -> Float, case(&[Float], Std("floor"), Gives::Float)),
        "ceil" => operation!(any_ceil -> Float, case(&[Float], Std("ceil"), Gives::Float)),
        "round" => operation!(any_round -> Float, case(&[Float], Std("round"), Gives::Float)),
        "sqrt" => operation!(any_sqrt -> Float, case(&[Float], Function("real_root"), Gives::Float).checked()),
        "pow" => operation!(any_pow -> Float, case(&[Float, Float], Std("powf"), Gives::Float)),
        "max" => operation!(any_max -> Float, case(&[Float, Float], Function("larger"), Gives::Float)),
        "min" => operation!(any_min -> Float, case(&[Float, Float], Function("smaller"), Gives::Float)),
        "substring" => operation!(any_substring -> Str, case(&[Str, Float, Float], Function("clipped"), Gives::Str)),
        "uppercase" => operation!(any_uppercase -> Str, case(&[Str], Std("to_ascii_uppercase"), Gives::Str)),
        "lowercase" => operation!(any_lowercase -> Str, case(&[Str], Std("to_ascii_lowercase"), Gives::Str)),
        "contains" => operation!(any_contains -> Bool, case(&[Str, Str], Action::Builtin(Builtin::Contains), Gives::Bool)),
        "type" => operation!(any_type -> Str),
        "str" | "toString" => operation!(any_str -> Str, case(&[Whatever], Then(&TEXT, &TEXT), Gives::Str)),
        "toNumber" | "num" => operation!(any_to_number -> Float, case(&[Str], Function("leading_number"), Gives::Float).checked()),
        "get" => operation!(any_get -> Dynamic, case(&[Array, Float], Method("read_truncated"), Gives::Element).checked()),
        "push" => operation!(any_push -> Dynamic, case(&[Array, Element], Consume("with_last"), Gives::First)),
        "pop" => operation!(any_pop -> Dynamic, case(&[Array], Method("top_item"), Gives::Element).checked()),
        "input" => operation!(any_input -> Str, case(&[], Function("ask"), Gives::Str).tagged("").checked(), case(&[Str], Function("ask"), Gives::Str).checked()).acting(),
        "readFile" => operation!(any_read_file -> Str, case(&[Str], Function("read_lossily"), Gives::Str).checked()).acting(),
        "writeFile" => operation!(any_write_file -> Bool).acting(),
        "fileExists" => operation!(any_file_exists -> Bool, case(&[Str], Function("file_exists"), Gives::Bool)).acting(),
    }
}
