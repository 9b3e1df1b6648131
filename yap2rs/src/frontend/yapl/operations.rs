//! The rows for the operations on memory and on the console.

use crate::builtins::Pattern::{self, First, Nothing, Sized};
use crate::builtins::evaluate::{FromOperands, Operands, function, method};
use crate::builtins::{Builtin, Effect, Operand, Slot, World, borrow, overload};
use crate::hir::Width;
use crate::runtime::common::error::Result;
use crate::runtime::yapl::{self as rt, Memory};

const MEMORY: Operand = borrow(Pattern::Memory);
const INT: Operand = borrow(Pattern::ANY_SIZED);

impl<'a> FromOperands<'a> for &'a Memory {
    fn take(operands: &mut Operands<'a>) -> Result<Self> {
        match operands.next_slot() {
            Slot::Memory(memory) => Ok(memory),
            Slot::Value(_) | Slot::Object(_) => {
                unreachable!("the row's pattern admits only the memory")
            }
        }
    }
}

/// The row for a method of the memory that can fail.
macro_rules! access {
    ($name:ident($($operand:expr),*) -> $result:expr) => {
        Builtin::unchecked(stringify!($name), &[
            overload(&[MEMORY $(, $operand)*], $result, method!(Memory::$name)).fallible(),
        ])
    };
}

pub fn load(width: Width) -> &'static Builtin {
    static BYTE: Builtin = access!(load_u8(INT) -> Sized(Width::U8));
    static SIGNED: Builtin = access!(load_i16(INT) -> Sized(Width::I16));
    static WORD: Builtin = access!(load_u16(INT) -> Sized(Width::U16));
    [&BYTE, &SIGNED, &WORD][width as usize]
}

pub fn store(width: Width) -> &'static Builtin {
    static BYTE: Builtin = access!(store_u8(INT, INT) -> Nothing);
    static SIGNED: Builtin = access!(store_i16(INT, INT) -> Nothing);
    static WORD: Builtin = access!(store_u16(INT, INT) -> Nothing);
    [&BYTE, &SIGNED, &WORD][width as usize]
}

pub static COPY: Builtin = access!(copy_struct(INT, INT, INT) -> Nothing);

pub static NEW_MEMORY: Builtin = Builtin::unchecked(
    "new_memory",
    &[overload(
        &[],
        Pattern::Memory,
        function!(new_memory, evaluated_by || Slot::Memory(rt::new_memory())),
    )],
);

pub static ZERO: Builtin =
    Builtin::unchecked("zero", &[overload(&[MEMORY, INT, INT], Nothing, method!(Memory::zero))]);

pub static PLACE_BYTES: Builtin = Builtin::unchecked(
    "place_bytes",
    &[overload(
        &[MEMORY, INT, borrow(Pattern::ANYTHING)],
        Nothing,
        method!(place_bytes, evaluated_by place_bytes),
    )],
);

pub static PLACE_TEXT: Builtin = Builtin::unchecked(
    "place_text",
    &[overload(&[MEMORY, INT, borrow(Pattern::Str)], Nothing, method!(Memory::place_text))],
);

pub static PUSH_FRAME: Builtin = Builtin::unchecked(
    "push_frame",
    &[overload(&[INT, INT, INT], First, function!(rt::push_frame)).fallible()],
);

pub static PUT_STRING: Builtin = Builtin::unchecked(
    "put_string",
    &[overload(&[MEMORY, INT], Nothing, method!(put_string, evaluated_by put_string)).fallible()],
)
.effect(Effect::Output);

pub static GET_STRING: Builtin = Builtin::unchecked(
    "get_string",
    &[overload(&[MEMORY, INT, INT], Nothing, method!(get_string, evaluated_by get_string))
        .fallible()],
)
.effect(Effect::Io);

pub static PUT_BYTE: Builtin = Builtin::unchecked(
    "put_byte",
    &[overload(
        &[INT],
        Nothing,
        function!(put_byte, evaluated_by |world: &mut dyn World, byte: u8| world.write(&[byte])),
    )],
)
.effect(Effect::Output);

pub static GET_BYTE: Builtin = Builtin::unchecked(
    "get_byte",
    &[overload(&[], Sized(Width::I16), function!(get_byte, evaluated_by<dyn World>::input_byte))],
)
.effect(Effect::Io);

fn place_bytes(memory: &Memory, address: u16, bytes: &[i64]) {
    memory.place_bytes(address, &bytes.iter().map(|&byte| byte as u8).collect::<Vec<_>>());
}

// The evaluator's forms of the run-time methods that do I/O.

fn put_string(world: &mut dyn World, memory: &Memory, mut address: u16) -> Result<()> {
    while let byte @ 1.. = memory.load_u8(address)? {
        world.write(&[byte]);
        address = address.wrapping_add(1);
    }
    Ok(())
}

fn get_string(world: &mut dyn World, memory: &Memory, mut address: u16, size: u16) -> Result<()> {
    for _ in 1..size {
        let Ok(byte) = u8::try_from(world.input_byte()) else { break };
        memory.store_u8(address, byte)?;
        address = address.wrapping_add(1);
        if byte == b'\n' {
            break;
        }
    }
    if size > 0 { memory.store_u8(address, 0) } else { Ok(()) }
}
