//! The threads on which the entrances run the compiler, whose stages recurse as deeply as a
//! program nests.

use crate::runtime::common::depth::with_deep_stack;
use std::sync::Mutex;

/// Runs `work` on a stack that suffices for any source within the limits, in a debug build too.
pub fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let work = Mutex::new(Some(work));
    with_deep_stack(|| {
        let work = work.lock().ok().and_then(|mut work| work.take());
        work.map_or_else(|| unreachable!("the work is run once"), |work| work())
    })
}
