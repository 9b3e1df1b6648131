//! The operations on memory and on the console.

use crate::frontend::common::integers::int;
use crate::hir::Action::{Function, Method};
use crate::hir::Takes::{Sized, Whatever};
use crate::hir::{Gives, Operation, Width, case};
use crate::runtime::common::error::Result;
use crate::runtime::shared::display::plain;
use crate::runtime::shared::object::Object;
use crate::runtime::yapl::{self as rt, Memory};

thread_local! {
    /// The evaluator has no value that could hold the memory, and runs one program on a thread.
    static MEMORY: Memory = rt::new_memory();
}

fn word(value: &Object) -> u16 {
    int(value) as u16
}

fn byte(value: &Object) -> u8 {
    int(value) as u8
}

fn bytes(value: &Object) -> Vec<u8> {
    if let Object::Array(items) = value {
        items.as_ref().borrow().iter().map(byte).collect()
    } else {
        plain(value).to_string().into_bytes()
    }
}

/// A method of the memory, with how the evaluator reads each operand after the memory itself.
macro_rules! method {
    ($name:ident($($read:expr => $index:literal),*) -> $gives:expr, $can_fail:literal, $result:expr) => {
        Operation::new(
            &[crate::hir::Case { can_fail: $can_fail, ..case(&[Whatever $(, { let _ = $index; Whatever })*], Method(stringify!($name)), $gives) }],
            |args| $result(MEMORY.with(|memory| memory.$name($($read(&args[$index])),*))),
        )
    };
}

fn loaded(value: Result<impl Into<i64>>) -> Result<Object> {
    value.map(|value| Object::Int(value.into()))
}

fn done(outcome: Result<()>) -> Result<Object> {
    outcome.map(Object::from)
}

pub fn load(width: Width) -> &'static Operation {
    static BYTE: Operation = method!(load_u8(word => 1) -> Gives::Sized(Width::U8), true, loaded);
    static INT: Operation = method!(load_i16(word => 1) -> Gives::Sized(Width::I16), true, loaded);
    static WORD: Operation = method!(load_u16(word => 1) -> Gives::Sized(Width::U16), true, loaded);
    [&BYTE, &INT, &WORD][width as usize]
}

pub fn store(width: Width) -> &'static Operation {
    static BYTE: Operation = method!(store_u8(word => 1, byte => 2) -> Gives::Nothing, true, done);
    static INT: Operation =
        method!(store_i16(word => 1, |value| int(value) as i16 => 2) -> Gives::Nothing, true, done);
    static WORD: Operation = method!(store_u16(word => 1, word => 2) -> Gives::Nothing, true, done);
    [&BYTE, &INT, &WORD][width as usize]
}

fn nothing((): ()) -> Result<Object> {
    Ok(Object::Null)
}

fn place(args: &[Object]) -> Result<Object> {
    MEMORY.with(|memory| memory.place_bytes(word(&args[1]), &bytes(&args[2])));
    Ok(Object::Null)
}

pub static NEW_MEMORY: Operation =
    Operation::new(&[case(&[], Function("new_memory"), Gives::Memory)], |_| Ok(Object::Null));
pub static COPY: Operation =
    method!(copy_struct(word => 1, word => 2, word => 3) -> Gives::Nothing, true, done);
pub static ZERO: Operation = method!(zero(word => 1, word => 2) -> Gives::Nothing, false, nothing);
pub static PLACE_BYTES: Operation =
    Operation::new(&[case(&[Whatever; 3], Method("place_bytes"), Gives::Nothing)], place);
pub static PLACE_TEXT: Operation =
    Operation::new(&[case(&[Whatever; 3], Method("place_text"), Gives::Nothing)], place);
pub static PUT_STRING: Operation =
    method!(put_string(word => 1) -> Gives::Nothing, true, done).acting();
pub static GET_STRING: Operation =
    method!(get_string(word => 1, word => 2) -> Gives::Nothing, true, done).acting();

pub static PUT_BYTE: Operation =
    Operation::new(&[case(&[Sized], Function("put_byte"), Gives::Nothing)], |args| {
        rt::put_byte(byte(&args[0]));
        Ok(Object::Null)
    })
    .acting();

pub static GET_BYTE: Operation =
    Operation::new(&[case(&[], Function("get_byte"), Gives::Sized(Width::I16))], |_| {
        loaded(Ok(rt::get_byte()))
    })
    .acting();

pub static PUSH_FRAME: Operation =
    Operation::new(&[case(&[Sized; 3], Function("push_frame"), Gives::First).checked()], |args| {
        loaded(rt::push_frame(word(&args[0]), word(&args[1]), word(&args[2])))
    });
