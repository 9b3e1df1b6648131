//! Functions that compare values: `min`, `max`, `sorted` and `group`, with and without a key.

use super::Pattern::{
    self, AnyOf, Bounded, Date, Decimal, First, FirstAsGiven, Float, Groups, Int, K, KeysOf, List,
    Number, Of, Str, T,
};
use super::Returns::Reference;
use super::evaluate::{function, method, std_method};
use super::{Builtin, Class, Overload, Streaming, borrow, overload, own, reuse, rows};
use crate::runtime::common::program::Map;
use crate::runtime::copied::number::Number as Num;
use crate::runtime::copied::order::{self, in_turn};
use crate::runtime::copied::value::Value;
use crate::runtime::copied::{list, map};
use crate::runtime::index::item;
use crate::types::{Kinds, Ordered};

const LIST: Pattern = Pattern::LIST;
const PARTS: Kinds = Kinds::LIST.or(Kinds::TUPLE);

/// A type whose `Ord` in Rust is its order in YAP.
const TOTAL: Pattern =
    Of(&Class { kinds: Kinds::ORDERED, contains: |ty| ty.ordered() == Ordered::Totally });
/// A type that has an order which needs no check.
const STATIC: Pattern =
    Of(&Class { kinds: Kinds::ORDERED, contains: |ty| ty.ordered() <= Ordered::ButForNan });
/// A type whose order may be checked at run time.
const CHECKED: Pattern =
    Of(&Class { kinds: Kinds::ORDERED, contains: |ty| ty.ordered() <= Ordered::IfChecked });
/// A type with a part that has no order. It is made dynamic, so it passes if that part is absent.
const UNORDERED: Pattern = AnyOf(Kinds::ORDERED);

const STATIC_PARTS: Pattern =
    Bounded(&Class { kinds: PARTS, contains: |ty| ty.ordered() <= Ordered::ButForNan });
const CHECKED_PARTS: Pattern = Bounded(&Class {
    kinds: PARTS,
    contains: |ty| !ty.is_dyn() && ty.ordered() <= Ordered::IfChecked,
});
const DYNAMIC: Pattern =
    Bounded(&Class { kinds: Kinds::STR.or(Kinds::LIST), contains: |ty| ty.is_dyn() });

/// The overloads of `min` or of `max`.
macro_rules! extreme {
    ($std:ident, $number:ident, $parts:ident, $checked_parts:ident, $dynamic:ident,
     $element:ident, $streamed:ident, $checked_element:ident) => {
        &[
            overload(&[borrow(List(&STATIC))], Pattern::Element, function!(order::$element<Value>))
                .fallible()
                .returning(Reference)
                .streaming(Streaming::Function(item::$streamed)),
            overload(&[borrow(List(&CHECKED))], Pattern::Element, function!(order::$checked_element<Value>))
                .fallible()
                .returning(Reference),
            overload(&[borrow(List(&UNORDERED))], Pattern::Element, function!(order::$checked_element<Value>))
                .fallible()
                .returning(Reference),
            overload(&[own(Int), own(Int)], Int, std_method!(i64::$std)),
            overload(&[borrow(Number), own(Number)], Number, method!(Num::$number)),
            overload(&[own(Str), own(Str)], Str, std_method!($std, evaluated_by order::$parts::<Value>)),
            overload(&[own(Decimal), own(Decimal)], Decimal, std_method!($std, evaluated_by order::$parts::<Value>)),
            overload(&[own(Date), own(Date)], Date, std_method!($std, evaluated_by order::$parts::<Value>)),
            overload(&[own(STATIC_PARTS), own(STATIC_PARTS)], T, function!(order::$parts<Value>)),
            overload(&[own(CHECKED_PARTS), own(CHECKED_PARTS)], T, function!(order::$checked_parts<Value>)).fallible(),
            overload(&[own(DYNAMIC), own(DYNAMIC)], T, method!(Value::$dynamic)).fallible(),
            overload(&[own(Float), own(Float)], Float, std_method!(f64::$std)),
        ]
    };
}

/// The overloads of `min` or of `max` with a key.
macro_rules! extreme_by_keys {
    ($static:ident, $checked:ident) => {
        &[
            extreme_by_keys!(STATIC, $static;),
            extreme_by_keys!(CHECKED, $checked;),
            extreme_by_keys!(UNORDERED, $checked;),
        ]
    };
    ($keys:ident, $function:ident;) => {
        overload(&[borrow(LIST), own(KeysOf(&$keys))], T, function!($function, evaluated_by
            |list: &[Value], keys: Vec<Value>| order::$function(list, in_turn(keys)).cloned()
        ))
        .fallible()
        .returning(Reference)
    };
}

rows! {
    /// The lesser of two numbers (a float if either is), dates, strings, tuples or lists. With one list,
    /// or a list and a key, its first least element; the list must not be empty.
    MIN = Builtin::new("min", &["a", "[b]"], extreme!(
        min, lesser, lesser_of, lesser_checked, lesser_value, min_in, min_of, min_checked
    )).by_keys(&MIN_BY_KEYS);

    /// As `min`, for the greater or the greatest. `NaN` counts as the greatest element of a list.
    MAX = Builtin::new("max", &["a", "[b]"], extreme!(
        max, greater, greater_of, greater_checked, greater_value, max_in, max_of, max_checked
    )).by_keys(&MAX_BY_KEYS);

    /// A copy in the order of the elements, or of their keys. It is stable, and `NaN` goes last.
    SORTED = Builtin::new("sorted", &["list", "[key]"], &[
        overload(&[reuse(List(&TOTAL))], First, function!(list::sorted<Value>)),
        overload(&[reuse(List(&Float))], First, function!(list::sorted_floats)),
        overload(&[reuse(List(&STATIC))], First, function!(order::sorted_by_order<Value>)),
        overload(&[reuse(List(&CHECKED))], First, function!(order::sorted_checked<Value>)).fallible(),
        overload(&[reuse(List(&UNORDERED))], FirstAsGiven, function!(order::sorted_checked<Value>))
            .fallible(),
    ]).by_keys(&SORTED_BY_KEYS);

    /// A map from each key to the elements that have it, in their order.
    GROUP = Builtin::new("group", &["list", "key"], &[]).by_keys(&GROUP_BY_KEYS);
}

static MIN_BY_KEYS: Builtin =
    Builtin::new("min", &["list", "key"], extreme_by_keys!(min_by_key, min_by_checked_key));

static MAX_BY_KEYS: Builtin =
    Builtin::new("max", &["list", "key"], extreme_by_keys!(max_by_key, max_by_checked_key));

const fn sorted_by_checked_keys(operands: &'static [super::Operand]) -> Overload {
    let call = function!(sorted_by_checked_key, evaluated_by |list: Vec<Value>, keys: Vec<Value>| order::sorted_by_checked_key(list, in_turn(keys)));
    overload(operands, LIST, call).fallible()
}

pub static SORTED_BY_KEYS: Builtin = Builtin::new(
    "sorted",
    &["list", "key"],
    &[
        overload(
            &[reuse(LIST), own(KeysOf(&STATIC))],
            LIST,
            function!(sorted_by_key, evaluated_by |list: Vec<Value>, keys: Vec<Value>| order::sorted_by_key(list, in_turn(keys))),
        ),
        sorted_by_checked_keys(&[reuse(LIST), own(KeysOf(&CHECKED))]),
        sorted_by_checked_keys(&[reuse(LIST), own(KeysOf(&UNORDERED))]),
    ],
);

static GROUP_BY_KEYS: Builtin = Builtin::new(
    "group",
    &["list", "key"],
    &[overload(
        &[reuse(LIST), own(KeysOf(&K))],
        Groups,
        function!(group_by_key, evaluated_by group),
    )],
);

fn group(list: Vec<Value>, keys: Vec<Value>) -> Value {
    order::group_by_key(list, in_turn(keys)).into()
}

/// A key at one end of a map, which the optimiser takes without listing the others.
macro_rules! end_key {
    ($($row:ident $name:ident)*) => {$(
        pub static $row: Builtin = Builtin::unchecked(
            stringify!($name),
            &[overload(&[borrow(Pattern::Map)], K, function!($name, evaluated_by |map: &Value| {
                map::$name(&map.convert::<Map<Value, Value>>()?).cloned()
            }))
            .fallible()
            .returning(Reference)],
        );
    )*};
}

end_key!(FIRST_KEY first_key LAST_KEY last_key LEAST_KEY least_key GREATEST_KEY greatest_key);
