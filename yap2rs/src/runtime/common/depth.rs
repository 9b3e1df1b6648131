//! The guard that turns endless recursion into an error.

use super::error::{Result, error};
use std::cell::Cell;
use std::thread;

/// How many more calls a recursion may make.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Depth(pub u32);

impl Depth {
    #[inline(always)]
    pub fn deeper(self) -> Result<Self> {
        if self.0.is_multiple_of(64) && (self.0 == 0 || stack_is_low()) {
            return Err(error("stack overflow"));
        }
        Ok(Self(self.0 - 1))
    }

    /// Makes a call that leads to no other, if one more is allowed.
    #[inline(always)]
    pub fn counting<T>(self, call: impl FnOnce() -> T) -> Result<T> {
        self.allowing(()).map(|()| call())
    }

    /// Passes on the last argument of such a call, if one more is allowed.
    #[inline(always)]
    pub fn allowing<T>(self, argument: T) -> Result<T> {
        if self.0 == 0 { Err(error("stack overflow")) } else { Ok(argument) }
    }
}

thread_local!(static STACK_END: Cell<usize> = const { Cell::new(0) });

#[cold]
#[inline(never)]
fn stack_is_low() -> bool {
    stack_position() < STACK_END.get()
}

fn stack_position() -> usize {
    let marker = 0_u8;
    std::ptr::from_ref(std::hint::black_box(&marker)).addr()
}

/// Runs `work` on a very large stack. Pages that are never touched cost nothing.
pub fn with_deep_stack<T: Send>(work: impl FnMut() -> T + Send) -> T {
    with_stack_up_to(if usize::BITS > 32 { 1 << 31 } else { 1 << 29 }, work)
}

pub fn with_stack_up_to<T: Send>(mut size: usize, mut work: impl FnMut() -> T + Send) -> T {
    // Leave the heap its share where the address space is capped.
    while size > 1 << 24 && std::hint::black_box(Vec::<u16>::new().try_reserve(size)).is_err() {
        size /= 2;
    }
    let mut run = |size: usize| {
        STACK_END.set(stack_position().saturating_sub(size / 4 * 3));
        work()
    };
    let finished = thread::scope(|scope| {
        let worker =
            thread::Builder::new().stack_size(size).spawn_scoped(scope, || run(size)).ok()?;
        Some(worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    });
    finished.unwrap_or_else(|| run(1 << 18))
}
