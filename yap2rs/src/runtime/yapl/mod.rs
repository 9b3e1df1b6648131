//! YAPL's 16-bit machine: its memory and its console.

use crate::runtime::common::error::{Error, Result, error};
use crate::runtime::common::program::{with_stdin, with_stdout};
use std::cell::Cell;
use std::io;
use std::rc::Rc;

/// 64 KiB, little-endian. Addresses below 256 hold nothing, and 16-bit data must be even.
#[derive(Clone)]
pub struct Memory(Rc<[Cell<u8>; 1 << 16]>);

pub fn new_memory() -> Memory {
    Memory(Rc::new([const { Cell::new(0) }; 1 << 16]))
}

#[cold]
fn bad_address(address: u16) -> Error {
    match address {
        ..256 => error(format_args!("null pointer: address {address} holds nothing")),
        _ => error(format_args!("odd address {address} for 16-bit data")),
    }
}

impl Memory {
    #[inline(always)]
    fn byte_at(&self, address: u16) -> Result<&Cell<u8>> {
        if address < 256 { Err(bad_address(address)) } else { Ok(&self.0[usize::from(address)]) }
    }

    #[inline(always)]
    fn word_at(&self, address: u16) -> Result<&[Cell<u8>; 2]> {
        let is_valid = address >= 256 && address.is_multiple_of(2);
        let word = self.0[usize::from(address)..].first_chunk();
        word.filter(|_| is_valid).ok_or_else(|| bad_address(address))
    }

    #[inline(always)]
    pub fn load_u8(&self, address: u16) -> Result<u8> {
        self.byte_at(address).map(Cell::get)
    }

    #[inline(always)]
    pub fn load_u16(&self, address: u16) -> Result<u16> {
        self.word_at(address).map(|[low, high]| u16::from_le_bytes([low.get(), high.get()]))
    }

    #[inline(always)]
    pub fn load_i16(&self, address: u16) -> Result<i16> {
        self.load_u16(address).map(u16::cast_signed)
    }

    #[inline(always)]
    pub fn store_u8(&self, address: u16, value: u8) -> Result<()> {
        self.byte_at(address).map(|byte| byte.set(value))
    }

    #[inline(always)]
    pub fn store_u16(&self, address: u16, value: u16) -> Result<()> {
        let ([low, high], bytes) = (self.word_at(address)?, value.to_le_bytes());
        low.set(bytes[0]);
        high.set(bytes[1]);
        Ok(())
    }

    #[inline(always)]
    pub fn store_i16(&self, address: u16, value: i16) -> Result<()> {
        self.store_u16(address, value.cast_unsigned())
    }

    /// Sets the first values of static data, or of a local array.
    pub fn place_bytes(&self, address: u16, bytes: &[u8]) {
        self.0[usize::from(address)..].iter().zip(bytes).for_each(|(cell, &byte)| cell.set(byte));
    }

    pub fn place_text(&self, address: u16, text: &str) {
        self.place_bytes(address, text.as_bytes());
    }

    pub fn zero(&self, address: u16, size: u16) {
        self.0[usize::from(address)..].iter().take(size.into()).for_each(|cell| cell.set(0));
    }

    pub fn copy_struct(&self, to: u16, from: u16, size: u16) -> Result<()> {
        let offsets = (0..size).step_by(2);
        let words: Vec<u16> = offsets
            .clone()
            .map(|offset| self.load_u16(from.wrapping_add(offset)))
            .collect::<Result<_>>()?;
        offsets
            .zip(words)
            .try_for_each(|(offset, word)| self.store_u16(to.wrapping_add(offset), word))
    }

    pub fn put_string(&self, mut address: u16) -> Result<()> {
        while let byte @ 1.. = self.load_u8(address)? {
            put_byte(byte);
            address = address.wrapping_add(1);
        }
        Ok(())
    }

    /// Stores a line of input, as much of it as fits, and then a NUL.
    pub fn get_string(&self, mut address: u16, size: u16) -> Result<()> {
        for _ in 1..size {
            let Ok(byte) = u8::try_from(get_byte()) else { break };
            self.store_u8(address, byte)?;
            address = address.wrapping_add(1);
            if byte == b'\n' {
                break;
            }
        }
        if size > 0 { self.store_u8(address, 0) } else { Ok(()) }
    }
}

/// The address of a callee's locals, below the caller's and above the static data.
#[inline]
pub fn push_frame(frame: u16, size: u16, static_end: u16) -> Result<u16> {
    frame
        .checked_sub(size)
        .filter(|&below| below >= static_end)
        .ok_or_else(|| error("stack overflow"))
}

#[inline]
pub fn put_byte(byte: u8) {
    with_stdout(|out| io::Write::write_all(out, &[byte]));
}

/// The next byte of input, or -1 at its end and ever after.
pub fn get_byte() -> i16 {
    thread_local!(static HAS_ENDED: Cell<bool> = const { Cell::new(false) });
    let mut byte = [0];
    HAS_ENDED.set(HAS_ENDED.get() || with_stdin(|stdin| stdin.read_exact(&mut byte)).is_err());
    if HAS_ENDED.get() { -1 } else { byte[0].into() }
}
