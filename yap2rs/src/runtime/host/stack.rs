//! Keeps a recursion from overflowing its caller's stack.
//!
//! A recursion starts on the caller's stack. A call that finds too little of its share left is made
//! on a new thread with a large stack, where the recursion goes on from that call.

use crate::runtime::common::error::{Result, error};
use std::cell::Cell;
use std::thread;

/// How much further a recursion may go.
#[derive(Clone, Copy)]
pub struct Recursion {
    calls: u32,
    /// The address below which there may be too little stack.
    end: usize,
}

thread_local!(static LARGE_STACK_END: Cell<Option<usize>> = const { Cell::new(None) });

thread_local!(static MOVES: Cell<usize> = const { Cell::new(0) });

impl Recursion {
    /// Starts a recursion that may use `bytes` of the caller's stack.
    #[inline(always)]
    pub fn start(calls: u32, bytes: usize) -> Self {
        Self { calls, end: stack_address().wrapping_sub(bytes) }
    }

    #[inline(always)]
    pub fn descend(self) -> Result<Self> {
        let calls = self.calls.checked_sub(1).ok_or_else(|| error("stack overflow"))?;
        Ok(Self { calls, ..self })
    }

    #[inline(always)]
    pub fn lacks_stack(self) -> bool {
        stack_address() < self.end && is_past_margin(self.end)
    }

    /// The same recursion, once it is on the large stack.
    pub fn moved(self) -> Self {
        Self { end: LARGE_STACK_END.get().unwrap_or(self.end), ..self }
    }
}

/// The margin grows with each move, up to 16 KiB, and then starts again. Otherwise a loop whose
/// frame lies just at the end would start a thread for each call that it makes.
#[cold]
#[inline(never)]
fn is_past_margin(end: usize) -> bool {
    let margin = MOVES.get() % 32 * 512;
    stack_address() < LARGE_STACK_END.get().unwrap_or(end.saturating_sub(margin))
}

#[inline(always)]
fn stack_address() -> usize {
    let marker = 0_u8;
    std::ptr::from_ref(&marker).addr()
}

/// Arguments, and the function to call with them.
pub struct Call<A, T>(pub A, pub fn(A) -> T);

impl<A: Send, T: Send> Call<A, T> {
    /// Makes the call on a large stack, or gives it back if none can be had.
    #[cold]
    #[inline(never)]
    pub fn on_large_stack(self) -> std::result::Result<T, Self> {
        if LARGE_STACK_END.get().is_some() {
            return Err(self);
        }
        MOVES.set(MOVES.get().wrapping_add(1));
        let mut waiting = Some(self);
        // Pages that are never touched cost nothing. Where the address space is capped, less must do.
        for size in (23..=usize::BITS.min(34) - 3).rev().map(|bits| 1_usize << bits) {
            let work = || {
                LARGE_STACK_END.set(Some(stack_address().saturating_sub(size / 4 * 3)));
                waiting.take().map(|Call(args, function)| function(args))
            };
            let finished = thread::scope(|scope| {
                let worker =
                    thread::Builder::new().stack_size(size).spawn_scoped(scope, work).ok()?;
                worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            });
            if let Some(result) = finished {
                return Ok(result);
            }
        }
        Err(waiting
            .unwrap_or_else(|| unreachable!("only a thread that has started takes the call")))
    }
}

/// Stands in for the method above where the arguments or the result cannot go to another thread.
pub trait NotSend<T>: Sized {
    fn on_large_stack(self) -> std::result::Result<T, Self>;
}

impl<A, T> NotSend<T> for Call<A, T> {
    fn on_large_stack(self) -> std::result::Result<T, Self> {
        Err(self)
    }
}
