//! Ctrl-C, which stops the entry that is running rather than the REPL.

use crate::runtime::common::program::{self, PromptedStdin};
use signal_hook::consts::SIGINT;
use signal_hook::flag;
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

#[derive(Clone, Default)]
pub struct Interrupt {
    was_pressed: Arc<AtomicBool>,
    /// Whether Ctrl-C ends the process, as it does when nothing handles it.
    is_fatal: Arc<AtomicBool>,
}

impl Interrupt {
    /// Handles Ctrl-C for the rest of the process, and lets it end a wait for standard input.
    pub fn install() -> io::Result<Self> {
        let interrupt = Self::default();
        flag::register_conditional_default(SIGINT, interrupt.is_fatal.clone())?;
        flag::register(SIGINT, interrupt.was_pressed.clone())?;
        program::replace_stdin(Box::new(InterruptibleStdin(interrupt.clone())));
        Ok(interrupt)
    }

    /// Forgets any earlier Ctrl-C, and says whether the next is to end the process.
    pub fn reset(&self, is_fatal: bool) {
        self.was_pressed.store(false, Ordering::SeqCst);
        self.is_fatal.store(is_fatal, Ordering::SeqCst);
    }

    pub fn was_pressed(&self) -> bool {
        self.was_pressed.load(Ordering::SeqCst)
    }
}

/// The system restarts a read that a signal has interrupted, so this reads only when there is input.
struct InterruptibleStdin(Interrupt);

impl io::Read for InterruptibleStdin {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        program::flush();
        while !self.0.was_pressed() {
            if input_arrives_soon() {
                return PromptedStdin.read(buffer);
            }
        }
        // The callers would try again after an `ErrorKind::Interrupted`.
        Err(io::Error::other("interrupted"))
    }
}

/// Whether input arrives within a short time. The wait is bounded because the signal may go to
/// another thread, and would then not end it.
#[cfg(unix)]
fn input_arrives_soon() -> bool {
    use nix::errno::Errno;
    use nix::poll::{PollFd, PollFlags, poll};
    use std::os::fd::AsFd;
    const MILLISECONDS: u8 = 50;
    let stdin = io::stdin();
    let ready = poll(&mut [PollFd::new(stdin.as_fd(), PollFlags::POLLIN)], MILLISECONDS);
    // Any other failure is left for the read to report.
    !matches!(ready, Ok(0) | Err(Errno::EINTR))
}

#[cfg(not(unix))]
fn input_arrives_soon() -> bool {
    true
}
