//! Derives the evaluator's call of a built-in from the Rust function that a row names.
//!
//! `function!(text::ord)` gives both the name that codegen prints and a closure that calls
//! `text::ord`. The closure reads each operand in the type that the function's signature asks for
//! ([`FromOperands`]) and wraps what it returns ([`IntoSlot`]). A generic function is called with
//! dynamic elements, as in `function!(list::pop<Value>)`.

use super::{Implementation, Overload, Slot, World};
use crate::runtime::common::error::Result;
use crate::runtime::copied::number::Number;
use crate::runtime::copied::value::{FromValue, Value};
use crate::runtime::shared::array::Array;
use crate::runtime::shared::display::{NumberText, Plainly};
use crate::runtime::shared::object::Object;
use std::any::Any;

/// Runs an overload. It gives nothing if the function returns `()`.
pub type Evaluate = fn(Operands<'_>) -> Result<Option<Slot>>;

/// An [`Evaluate`] that calls a function, or a closure whose parameters have types.
macro_rules! evaluate {
    ($function:expr) => {
        |operands| $crate::builtins::evaluate::Callable::call_with($function, operands)
    };
}

/// A function of the run-time library, as in `function!(text::ord)`.
macro_rules! function {
    ($module:ident::$name:ident $(<$($ty:ty),*>)?) => {
        $crate::builtins::evaluate::function!($name, evaluated_by $module::$name $(::<$($ty),*>)?)
    };
    ($name:ident, evaluated_by $function:expr) => {
        $crate::builtins::Implementation::Call(
            $crate::builtins::Spelling::Function($crate::runtime::index::item::$name),
            $crate::builtins::evaluate::evaluate!($function),
        )
    };
}

/// A method of the run-time library, as in `method!(Value::length)`.
macro_rules! method {
    ($owner:ident::$name:ident) => {
        $crate::builtins::evaluate::method!($name, evaluated_by $owner::$name)
    };
    ($name:ident, evaluated_by $function:expr) => {
        $crate::builtins::Implementation::Call(
            $crate::builtins::Spelling::Method($crate::runtime::index::method::$name),
            $crate::builtins::evaluate::evaluate!($function),
        )
    };
}

/// A method of `std`, as in `std_method!(str::trim)`.
macro_rules! std_method {
    ($owner:ident::$name:ident $(<$($ty:ty),*>)?) => {
        $crate::builtins::evaluate::std_method!($name, evaluated_by $owner::$name $(::<$($ty),*>)?)
    };
    ($name:ident, evaluated_by $function:expr) => {
        $crate::builtins::Implementation::Call(
            $crate::builtins::Spelling::StdMethod(stringify!($name)),
            $crate::builtins::evaluate::evaluate!($function),
        )
    };
}

/// A call that codegen spells by hand, as in `handwritten!(Push, Value::push_element)`.
macro_rules! handwritten {
    ($spelling:ident $(($argument:expr))?, $function:expr) => {
        $crate::builtins::Implementation::Call(
            $crate::builtins::Spelling::Handwritten($crate::builtins::Handwritten::$spelling $(($argument))?),
            $crate::builtins::evaluate::evaluate!($function),
        )
    };
}

pub(crate) use {evaluate, function, handwritten, method, std_method};

impl Overload {
    /// Calls the run-time item. A changed operand is changed in `values`; the others may be taken.
    pub fn evaluate(&self, values: &mut Vec<Slot>, world: &mut dyn World) -> Result<Option<Slot>> {
        let Implementation::Call(_, evaluate) = self.implementation else {
            unreachable!("inference has rewritten the call")
        };
        if self.fixed_operands() < self.operands.len() {
            let rest: Vec<Object> =
                values.drain(self.fixed_operands()..).map(Object::from).collect();
            values.push(Slot::Object(Array::from(rest).into()));
        }
        if let Some(text) = self.leading_text {
            values.insert(0, Slot::Value(text.into()));
        }
        let mut converted: [Option<Box<dyn Any>>; 2] = Default::default();
        evaluate(Operands {
            values: values.iter_mut(),
            converted: converted.iter_mut(),
            world: Some(world),
        })
    }
}

/// The operands of a call that have not been read yet.
pub struct Operands<'a> {
    values: std::slice::IterMut<'a, Slot>,
    /// Room for operands that are converted and then lent, such as a `&[i64]`.
    converted: std::slice::IterMut<'a, Option<Box<dyn Any>>>,
    world: Option<&'a mut (dyn World + 'a)>,
}

impl<'a> Operands<'a> {
    pub fn next_slot(&mut self) -> &'a mut Slot {
        self.values
            .next()
            .unwrap_or_else(|| unreachable!("a row has an operand for each parameter"))
    }

    fn next_value(&mut self) -> &'a mut Value {
        match self.next_slot() {
            Slot::Value(value) => value,
            _ => unreachable!("the row's pattern admits no shared data"),
        }
    }

    /// Keeps a converted operand for as long as the call lasts.
    pub(super) fn lend<T: 'static>(&mut self, converted: T) -> &'a T {
        let kept =
            self.converted.next().and_then(|room| room.insert(Box::new(converted)).downcast_ref());
        kept.unwrap_or_else(|| unreachable!("no function takes more converted operands"))
    }
}

/// The type of a parameter of a run-time function.
pub trait FromOperands<'a>: Sized {
    fn take(operands: &mut Operands<'a>) -> Result<Self>;
}

macro_rules! from_operands {
    ($($ty:ty => |$operands:ident| $take:expr;)*) => {
        $(impl<'a> FromOperands<'a> for $ty {
            fn take($operands: &mut Operands<'a>) -> Result<Self> {
                $take
            }
        })*
    };
}

from_operands! {
    i64 => |operands| operands.next_value().as_int();
    // The evaluator keeps every integer in 64 bits, within the range of its own type.
    i32 => |operands| i64::take(operands).map(|n| n as i32);
    u32 => |operands| i64::take(operands).map(|n| n as u32);
    i16 => |operands| i64::take(operands).map(|n| n as i16);
    u16 => |operands| i64::take(operands).map(|n| n as u16);
    u8 => |operands| i64::take(operands).map(|n| n as u8);
    f64 => |operands| operands.next_value().as_float();
    Number => |operands| operands.next_value().as_number();
    bool => |operands| operands.next_value().as_bool();
    &'a str => |operands| operands.next_value().as_text();
    Value => |operands| Ok(std::mem::take(operands.next_value()));
    &'a Value => |operands| Ok(operands.next_value());
    &'a mut Value => |operands| Ok(operands.next_value());
    &'a mut Vec<Value> => |operands| operands.next_value().as_list_mut();
    &'a [Value] => |operands| operands.next_value().as_list();
    &'a [bool] => |operands| Vec::take(operands).map(|list| operands.lend(list).as_slice());
    &'a [i64] => |operands| Vec::take(operands).map(|list| operands.lend(list).as_slice());
    &'a [f64] => |operands| Vec::take(operands).map(|list| operands.lend(list).as_slice());
    &'a [Number] => |operands| Vec::take(operands).map(|list| operands.lend(list).as_slice());
    &'a [String] => |operands| Vec::take(operands).map(|list| operands.lend(list).as_slice());
    Object => |operands| Ok(std::mem::take(operands.next_slot()).into());
    &'a Object => |operands| Ok(operands.next_slot().as_object());
    Array<Object> => |operands| Object::take(operands).map(into_array);
    &'a Array<Object> => |operands| Array::take(operands).map(|array| operands.lend(array));
    &'a [Object] => |operands| {
        let rest = Array::take(operands)?.change_items(std::mem::take);
        Ok(operands.lend(rest))
    };
    &'a mut (dyn World + 'a) => |operands| {
        Ok(operands.world.take().unwrap_or_else(|| unreachable!("a function takes the world once")))
    };
}

impl<T: FromValue> FromOperands<'_> for Vec<T> {
    fn take(operands: &mut Operands<'_>) -> Result<Self> {
        operands.next_value().convert()
    }
}

fn into_array(object: Object) -> Array<Object> {
    match object {
        Object::Array(array) => array,
        _ => unreachable!("the row's pattern admits only arrays"),
    }
}

/// The type of the result of a run-time function. `Shape` only keeps the `impl`s apart.
pub trait IntoSlot<Shape> {
    fn into_slot(self) -> Result<Option<Slot>>;
}

macro_rules! into_slot {
    ($($($ty:ty),+ => |$result:ident| $slot:expr;)*) => {
        $($(impl IntoSlot<()> for $ty {
            fn into_slot(self) -> Result<Option<Slot>> {
                let $result = self;
                Ok(Some($slot))
            }
        })+)*
    };
}

into_slot! {
    i64, f64, Number, bool, String, &str => |value| Slot::Value(value.into());
    Option<i64>, Option<f64>, Option<String> => |value| Slot::Value(value.into());
    Value => |value| Slot::Value(value);
    i32, i16, u16, u8 => |n| Slot::Value(Value::Int(n.into()));
    usize => |count| Slot::Value(Value::Int(count as i64));
    char, NumberText, Plainly<'_, Object> => |text| Slot::Value(text.to_string().into());
    &Value => |value| Slot::Value(value.clone());
    &[Value] => |items| Slot::Value(items.to_vec().into());
    Object => |object| object.into();
    Array<Object>, Option<Object>, Option<Array<Object>> => |object| Object::from(object).into();
    Slot => |slot| slot;
}

impl IntoSlot<()> for () {
    fn into_slot(self) -> Result<Option<Slot>> {
        Ok(None)
    }
}

impl<T: Into<Value>> IntoSlot<()> for Vec<T> {
    fn into_slot(self) -> Result<Option<Slot>> {
        Ok(Some(Slot::Value(self.into())))
    }
}

impl<'a, I: Iterator<Item = &'a str>> IntoSlot<[(); 0]> for I {
    fn into_slot(self) -> Result<Option<Slot>> {
        self.collect::<Vec<_>>().into_slot()
    }
}

impl<Shape, T: IntoSlot<Shape>> IntoSlot<(Shape,)> for Result<T> {
    fn into_slot(self) -> Result<Option<Slot>> {
        self?.into_slot()
    }
}

/// A function whose parameters and result the evaluator can convert.
pub trait Callable<'a, Signature> {
    fn call_with(self, operands: Operands<'a>) -> Result<Option<Slot>>;
}

macro_rules! callable {
    ($($($param:ident)*;)*) => {
        $(impl<'a, F, R, Shape, $($param: FromOperands<'a>),*> Callable<'a, (Shape, $($param,)*)> for F
        where
            F: FnOnce($($param),*) -> R,
            R: IntoSlot<Shape>,
        {
            #[allow(unused_variables, unused_mut, reason = "a function may have no parameters")]
            fn call_with(self, mut operands: Operands<'a>) -> Result<Option<Slot>> {
                self($($param::take(&mut operands)?),*).into_slot()
            }
        })*
    };
}

callable! { ; A; A B; A B C; A B C D; }
