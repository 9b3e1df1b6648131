//! The rows for Yeep's built-in functions: quick overloads for known types, and then a run-time
//! function that takes any number of dynamic operands and checks them.

use super::operations::{FLOAT, LENGTH, TEXT, UNCONVERTED};
use crate::builtins::Implementation::Rewrite;
use crate::builtins::Pattern::{self, Any, Bool, Element, First, Float, Str};
use crate::builtins::Rewrite::Chain;
use crate::builtins::evaluate::{function, method, std_method};
use crate::builtins::{Builtin, Effect, Returns, Sharing, Spelling, World, overload, own};
use crate::frontend::common::rows::{ARRAY, Objects, REST, STR};
use crate::runtime::common::error::Result;
use crate::runtime::index::method;
use crate::runtime::shared::display::plain;
use crate::runtime::shared::object::Object;
use crate::runtime::yeep::builtins::{self as rt, a_string, only, taking};

macro_rules! builtins {
    ($wanted:expr; $($name:literal $(| $alias:literal)* => [$($typed:expr),*], $result:ident, $dynamic:expr $(, $effect:expr)?;)*) => {
        match $wanted {
            $($name $(| $alias)* => {
                static ROW: Builtin =
                    Builtin::unchecked($name, &[$($typed,)* overload(&[REST], $result, $dynamic).fallible()])$(.effect($effect))?;
                Some(&ROW)
            })*
            "push" => Some(&PUSH),
            "length" | "len" | "size" => Some(&LENGTH),
            _ => None,
        }
    };
}

static PUSH: Builtin = Builtin::unchecked(
    "push",
    &[
        overload(&[own(Pattern::ARRAY), own(Element)], First, method!(Objects::with_last)),
        overload(&[own(Any), own(Any)], Any, function!(rt::push_one)).fallible(),
        overload(&[REST], Any, function!(rt::any_push)).fallible(),
    ],
)
.on_null("expected an array, found a value of type null")
.sharing(Sharing::Extends);

pub fn builtin(name: &str) -> Option<&'static Builtin> {
    builtins! { name;
        "abs" => [overload(&[FLOAT], Float, std_method!(f64::abs))], Float, function!(rt::any_abs);
        "floor" => [overload(&[FLOAT], Float, std_method!(f64::floor))],
            Float, function!(rt::any_floor);
        "ceil" => [overload(&[FLOAT], Float, std_method!(f64::ceil))],
            Float, function!(rt::any_ceil);
        "round" => [overload(&[FLOAT], Float, std_method!(f64::round))],
            Float, function!(rt::any_round);
        "sqrt" => [overload(&[FLOAT], Float, function!(rt::real_root)).fallible()],
            Float, function!(rt::any_sqrt);
        "pow" => [overload(&[FLOAT, FLOAT], Float, std_method!(f64::powf))],
            Float, function!(rt::any_pow);
        "max" => [overload(&[FLOAT, FLOAT], Float, function!(rt::larger))],
            Float, function!(rt::any_max);
        "min" => [overload(&[FLOAT, FLOAT], Float, function!(rt::smaller))],
            Float, function!(rt::any_min);
        "substring" => [overload(&[STR, FLOAT, FLOAT], Str, function!(clipped, evaluated_by |text: &str, from: f64, to: f64| rt::clipped(text, from, to).to_owned())).returning(Returns::Slice).specialised(Spelling::Method(method::clip))],
            Str, function!(rt::any_substring);
        "uppercase" => [overload(&[STR], Str, std_method!(str::to_ascii_uppercase))],
            Str, function!(rt::any_uppercase);
        "lowercase" => [overload(&[STR], Str, std_method!(str::to_ascii_lowercase))],
            Str, function!(rt::any_lowercase);
        "contains" => [overload(&[STR, STR], Bool, std_method!(str::contains<&str>))],
            Bool, function!(rt::any_contains);
        "type" => [], Str, function!(rt::any_type);
        "str" | "toString" => [overload(&[UNCONVERTED], Str, Rewrite(Chain(&[&TEXT])))],
            Str, function!(rt::any_str);
        "toNumber" | "num" => [overload(&[STR], Float, function!(rt::leading_number)).fallible()],
            Float, function!(rt::any_to_number);
        "get" => [overload(&[ARRAY, FLOAT], Element, method!(Objects::read_truncated)).fallible()],
            Any, function!(rt::any_get);

        "pop" => [overload(&[ARRAY], Element, method!(Objects::top_item)).fallible()],
            Any, function!(rt::any_pop);
        "input" => [
            overload(&[], Str, function!(ask, evaluated_by ask)).leading_text("").fallible(),
            overload(&[STR], Str, function!(ask, evaluated_by ask)).fallible()
        ], Str, function!(any_input, evaluated_by any_input), Effect::Output;
        "readFile" => [
            overload(&[STR], Str, function!(read_lossily, evaluated_by <dyn World>::read_file_lossy))
                .fallible()
        ], Str, function!(any_read_file, evaluated_by any_read_file), Effect::Io;
        "writeFile" => [], Bool, function!(any_write_file, evaluated_by any_write_file), Effect::Io;
        "fileExists" => [
            overload(&[STR], Bool, function!(file_exists, evaluated_by <dyn World>::file_exists))
        ], Bool, function!(any_file_exists, evaluated_by any_file_exists), Effect::Io;
    }
}

// The evaluator's forms of the run-time functions that do I/O.

fn ask(world: &mut dyn World, prompt: &str) -> Result<String> {
    world.write(prompt.as_bytes());
    Ok(world.input_lossy()?.unwrap_or_default())
}

fn any_input(world: &mut dyn World, args: &[Object]) -> Result<String> {
    let prompt = taking(args, 0..=1)?.first().map(|prompt| plain(prompt).to_string());
    ask(world, &prompt.unwrap_or_default())
}

fn any_read_file(world: &mut dyn World, args: &[Object]) -> Result<String> {
    world.read_file_lossy(a_string(only(args)?)?)
}

fn any_write_file(world: &mut dyn World, args: &[Object]) -> Result<bool> {
    let args = taking(args, 2..=2)?;
    world.write_file(a_string(&args[0])?, a_string(&args[1])?).map(|()| true)
}

fn any_file_exists(world: &mut dyn World, args: &[Object]) -> Result<bool> {
    Ok(world.file_exists(a_string(only(args)?)?))
}
