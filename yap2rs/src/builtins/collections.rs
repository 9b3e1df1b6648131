//! Functions that make, read and change lists and maps. Some of them take strings too.

use super::Implementation::Rewrite;
use super::Pattern::{
    self, Any, AnyOf, Bool, Decimal, Dynamic, First, Float, ForeignKey, Int, K, List, Map, Nothing,
    Number, Pair, Str, T, U,
};
use super::Returns::{Count, Pairs, Reference, Slice};
use super::Rewrite::{GetOr, Range};
use super::Spelling::{Method, StdMethod};
use super::evaluate::{function, handwritten, method, std_method};
use super::library::library;
use super::{Builtin, Class, Streaming, borrow, change, overload, own, reuse, rows};
use crate::runtime::common::error::Result;
use crate::runtime::common::text;

use crate::runtime::copied::queue::KeepRange;
use crate::runtime::copied::value::Value;
use crate::runtime::copied::{list, lookup, number};
use crate::runtime::index::{item, method};
use crate::runtime::shared::object::Object;
use crate::types::{Kinds, Type};

const LIST: Pattern = Pattern::LIST;

/// A string or a list, whose copies need memory of their own.
const SEQUENCE: Pattern = Pattern::Of(&Class {
    kinds: Kinds::STR.or(Kinds::LIST),
    contains: |ty| matches!(ty, Type::Str | Type::List(_)),
});

/// A map, a record or a dynamic value, which is left as it is.
const ANY_MAP: Pattern = Pattern::Of(&Class { kinds: Kinds::MAP, contains: |_| true });
const ANY_KEY: Pattern = Pattern::Of(&Class { kinds: Kinds::ANY_KEY, contains: |_| true });

rows! {
    /// The ints from `start` (0) up to but not including `end`, by `step` (1), which must not be 0.
    /// Under `for`, no list is built.
    RANGE = Builtin::new("range", &["[start]", "end", "[step]"], &[
        overload(&[borrow(Int)], List(&Int), Rewrite(Range)),
        overload(&[borrow(Int), borrow(Int)], List(&Int), Rewrite(Range)),
        overload(&[borrow(Int), borrow(Int), borrow(Int)], List(&Int), Rewrite(Range)),
    ]);

    /// A list of `count` copies.
    REPEAT = Builtin::new("repeat", &["value", "count"], &[
        overload(&[own(SEQUENCE), borrow(Int)], List(&First),
            function!(repeat_each, evaluated_by repeat_shared)).fallible(),
        overload(&[own(Pattern::ANYTHING), borrow(Int)], List(&First),
            function!(list::repeat<Value>)).fallible(),
    ]);

    /// The number of elements, keys or characters.
    LEN = Builtin::new("len", &["collection"], &[
        overload(&[borrow(Dynamic)], Int, method!(Value::length)).fallible(),
        overload(&[borrow(Str)], Int, handwritten!(CharCount, Value::length))
            .returning(Count).specialised(Method(method::chars_len)),
        overload(&[borrow(LIST)], Int, std_method!(len, evaluated_by Value::length))
            .returning(Count).specialised(StdMethod("len")),
        overload(&[borrow(Map)], Int, std_method!(len, evaluated_by Value::length))
            .returning(Count),
    ]);

    /// Whether a list has the element, a map the key, or a string the substring.
    CONTAINS = Builtin::new("contains", &["collection", "value"], &[
        overload(&[borrow(Dynamic), borrow(Any)], Bool, method!(Value::has)).fallible(),
        overload(&[borrow(Str), borrow(Str)], Bool, std_method!(str::contains<&str>)),
        overload(&[borrow(LIST), borrow(T)], Bool,
            handwritten!(ListContains, list::contains::<Value, Value>))
            .specialised(Method(method::has_item)),
        overload(&[borrow(Map), borrow(ForeignKey)], Bool, handwritten!(ContainsKey, Value::has))
            .fallible(),
        overload(&[borrow(Map), borrow(K)], Bool, handwritten!(ContainsKey, has_key)),
    ]);

    /// The first position of an element or a substring, or -1.
    INDEX_OF = Builtin::new("index_of", &["sequence", "value"], &[
        overload(&[borrow(Dynamic), borrow(Any)], Int, method!(Value::position_of)).fallible(),
        overload(&[borrow(Str), borrow(Str)], Int, function!(text::position_in)),
        overload(&[borrow(LIST), borrow(T)], Int,
            handwritten!(ListIndexOf, list::index_of::<Value, Value>)),
    ]);

    /// Part of a list or a string; needs `0 <= start <= end <= len`.
    SLICE = Builtin::new("slice", &["sequence", "start", "end"], &[
        overload(&[borrow(Dynamic), borrow(Int), borrow(Int)], First, method!(Value::section))
            .fallible(),
        overload(&[borrow(Str), borrow(Int), borrow(Int)], Str, function!(substring, evaluated_by Value::section))
            .fallible().returning(Slice).specialised(Method(method::between)),
        overload(&[borrow(LIST), borrow(Int), borrow(Int)], LIST, function!(list::slice<Value>))
            .fallible().returning(Slice),
    ]);

    /// The last element; the list must not be empty.
    LAST = Builtin::new("last", &["list"], &[
        overload(&[borrow(LIST)], T, function!(list::last<Value>))
            .fallible().returning(Reference).specialised(Method(method::peek_last)),
    ]);

    /// A reversed copy.
    REVERSED = Builtin::new("reversed", &["list"], &[
        overload(&[reuse(LIST)], LIST, function!(list::reversed<Value>)),
    ]);

    /// The sum of a list of numbers; the int 0 if it is empty.
    SUM = Builtin::new("sum", &["list"], &[
        overload(&[borrow(List(&Int))], Int, function!(list::exact_sum))
            .trapping().streaming(Streaming::Function(item::exact_total)),
        overload(&[borrow(List(&Int))], Int, function!(list::sum)).streaming(Streaming::WrappingSum),
        overload(&[borrow(List(&Float))], Number, function!(number::sum_floats))
            .streaming(Streaming::Function(item::total_of_floats)),
        overload(&[borrow(List(&Decimal))], Decimal, library!(decimals::sum_decimals))
            .fallible().streaming(Streaming::Function(item::total_of_decimals)),
        overload(&[borrow(List(&Number))], Number, function!(number::exact_sum_numbers)).trapping(),
        overload(&[borrow(List(&Number))], Number, function!(number::sum_numbers))
            .streaming(Streaming::Function(item::total_of_numbers)),
    ]);

    /// Whether any of a list of bools is true; false if it is empty.
    ANY = Builtin::new("any", &["list"], &[
        overload(&[borrow(List(&Bool))], Bool, function!(list::any_true))
            .streaming(Streaming::Search("any")),
    ]);

    /// Whether all of a list of bools are true; true if it is empty.
    ALL = Builtin::new("all", &["list"], &[
        overload(&[borrow(List(&Bool))], Bool, function!(list::all_true))
            .streaming(Streaming::Search("all")),
    ]);

    /// A pair of the position and the element, for each element.
    ENUMERATE = Builtin::new("enumerate", &["list"], &[
        overload(&[borrow(LIST)], List(&Pair(&Int, &T)), handwritten!(Enumerate, enumerate))
            .returning(Pairs),
    ]);

    /// Pairs of the elements at each position, for as long as the shorter list lasts.
    ZIP = Builtin::new("zip", &["a", "b"], &[
        overload(&[borrow(LIST), borrow(List(&U))], List(&Pair(&T, &U)), handwritten!(Zip, zip))
            .returning(Pairs),
    ]);

    /// Pairs of a key and its value, in the order of the keys.
    ITEMS = Builtin::new("items", &["map"], &[
        overload(&[borrow(Map)], List(&Pair(&K, &T)), function!(in_order, evaluated_by items))
            .returning(Pairs),
    ]);

    /// The keys in order, ints before strings.
    KEYS = Builtin::new("keys", &["map"], &[
        overload(&[borrow(Dynamic)], List(&AnyOf(Kinds::KEY)), method!(Value::all_keys)).fallible(),
        overload(&[borrow(Map)], List(&K), function!(keys, evaluated_by Value::all_keys)),
    ]);

    /// The values, in the order of their keys.
    VALUES = Builtin::new("values", &["map"], &[
        overload(&[borrow(Dynamic)], List(&Any), method!(Value::all_values)).fallible(),
        overload(&[borrow(Map)], LIST, function!(values, evaluated_by Value::all_values)),
    ]);

    /// The key's value, or `default` if the map lacks it. Without a default, that is `None`.
    GET = Builtin::new("get", &["map", "key", "[default]"], &[
        overload(&[borrow(ANY_MAP), borrow(ANY_KEY)], Any, Rewrite(GetOr)),
        overload(&[borrow(ANY_MAP), borrow(ANY_KEY), own(Pattern::ANYTHING)], Any, Rewrite(GetOr)),
    ]);

    /// Adds an element at the end, in place.
    PUSH = Builtin::new("push", &["list", "value"], &[
        overload(&[change(Dynamic), own(Any)], Nothing, method!(Value::push_element)).fallible(),
        overload(&[change(LIST), own(T)], Nothing, handwritten!(Push, Vec::<Value>::push))
            .specialised(StdMethod("push_back")),
    ]);

    /// Removes and gives the last element, in place; the list must not be empty.
    POP = Builtin::new("pop", &["list"], &[
        overload(&[change(Dynamic)], Any, method!(Value::pop_element)).fallible(),
        overload(&[change(LIST)], T, function!(list::pop<Value>))
            .fallible().specialised(Method(method::pop_last)),
    ]);

    /// Inserts before `index`, which may be the length, in place.
    INSERT = Builtin::new("insert", &["list", "index", "value"], &[
        overload(&[change(Dynamic), borrow(Int), own(Any)], Nothing, method!(Value::insert_element))
            .fallible(),
        overload(&[change(LIST), borrow(Int), own(T)], Nothing, function!(list::insert<Value>))
            .fallible().specialised(Method(method::insert_item)),
    ]);

    /// Removes and gives the value at an index or a key, in place.
    REMOVE = Builtin::new("remove", &["collection", "key"], &[
        overload(&[change(Dynamic), borrow(Any)], Any, method!(Value::take_element)).fallible(),
        overload(&[change(LIST), borrow(Int)], T, function!(list::remove<Value>))
            .fallible().specialised(Method(method::remove_item)),
        overload(&[change(Map), borrow(K)], T,
            method!(take_value, evaluated_by take_value)).fallible(),
    ]);
}

/// The evaluator's copies share their data, but it must refuse what compiled code refuses.
fn repeat_shared(value: Value, count: i64) -> Result<Vec<Value>> {
    let size = value
        .as_text()
        .map_or_else(|_| value.length().unwrap_or(0) as usize * size_of::<i64>(), str::len);
    list::room_for(count.into(), size)?;
    list::repeat(value, count)
}

/// `list: slice(list, start, end)`, done in place.
pub static KEEP_RANGE: Builtin = Builtin::unchecked(
    "keep_range",
    &[overload(
        &[change(LIST), borrow(Int), borrow(Int)],
        Nothing,
        method!(keep_range, evaluated_by <Vec<Value> as KeepRange>::keep_range),
    )
    .fallible()],
);

/// `list: [value] + list`, done in place.
pub static PREPEND: Builtin = Builtin::unchecked(
    "prepend",
    &[overload(&[change(LIST), own(T)], Nothing, function!(list::prepend<Value>))
        .specialised(StdMethod("push_front"))],
);

/// `sum`, where it is used as a float.
pub static FLOAT_SUM: Builtin = Builtin::unchecked(
    "float_sum",
    &[overload(&[borrow(List(&Float))], Float, function!(list::float_sum))
        .streaming(Streaming::Function(item::float_total))],
);

/// The elements of a shared array, for a loop, which sees those that are added while it runs.
pub static ELEMENTS: Builtin = Builtin::unchecked(
    "elements",
    &[overload(
        &[borrow(Pattern::ARRAY)],
        List(&Pattern::Element),
        method!(elements, evaluated_by |array: Object| array),
    )],
);

/// Checks the length of a list that is unpacked.
pub static CHECK_LENGTH: Builtin = Builtin::unchecked(
    "check_length",
    &[overload(&[borrow(LIST), borrow(Int)], Nothing, function!(list::check_length<Value>))
        .fallible()],
);

// The evaluator holds a tuple as a list, which a dynamic map would refuse as a key.

fn pair(first: Value, second: Value) -> Value {
    vec![first, second].into()
}

fn enumerate(list: &[Value]) -> Vec<Value> {
    (0..).zip(list).map(|(index, item)| pair(Value::Int(index), item.clone())).collect()
}

fn zip(a: &[Value], b: &[Value]) -> Vec<Value> {
    a.iter().zip(b).map(|(a, b)| pair(a.clone(), b.clone())).collect()
}

fn items(map: &Value) -> Result<Vec<Value>> {
    Ok(zip(&map.all_keys()?, &map.all_values()?))
}

fn has_key(map: &Value, key: &Value) -> bool {
    matches!(map, Value::Map(map) if map.contains_key(key))
}

fn take_value(map: &mut Value, key: &Value) -> Result<Value> {
    let Value::Map(map) = map else { return Err(map.is_not("a map")) };
    std::sync::Arc::make_mut(map).remove(key).ok_or_else(|| lookup::missing_key(key))
}
