//! Recursion that does not depend on the size of the host's stack.

use super::{Error, Limits, Result, current, fail, failed, tick};
use std::cell::Cell;

/// Room for the frames of FLINT and GMP, which put temporaries on the stack.
const RESERVE: usize = 160 << 10;
/// Room for the frames that a structural recursion uses on one level of an expression.
const PER_LEVEL: usize = 4 << 10;
const SEGMENT: usize = 2 << 20;

/// Runs `work` with enough stack to recurse through an expression of the given depth.
#[inline]
pub(crate) fn with_stack<T>(depth: u32, work: impl FnOnce() -> T) -> T {
    with_bytes(depth as usize * PER_LEVEL, work)
}

/// Runs `work` with so many bytes of stack beyond the reserve.
#[inline]
pub(super) fn with_bytes<T>(bytes: usize, work: impl FnOnce() -> T) -> T {
    let (mut work, mut outcome) = (Some(work), None);
    grow_if_low(RESERVE + bytes, &mut || outcome = work.take().map(|work| work()));
    outcome.expect("the work has run")
}

/// Not generic, so that each of the many kinds of work is compiled once, and not once for each stack.
fn grow_if_low(needed: usize, work: &mut dyn FnMut()) {
    stacker::maybe_grow(needed, SEGMENT + needed + needed / 2, work);
}

/// Leaves a stack whose extent is not known, such as a fiber's.
pub(crate) fn on_new_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::grow(SEGMENT, work)
}

/// Runs a function of the host, which may count on this much stack.
pub(crate) fn with_host_stack<T>(work: impl FnOnce() -> T) -> T {
    const PROMISED: usize = 4 << 20;
    stacker::maybe_grow(PROMISED + RESERVE, 2 * PROMISED, work)
}

/// One level of a recursion: counts a step and grows the stack if it runs low.
#[inline]
pub(crate) fn nested<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    tick()?;
    with_stack(0, work)
}

/// One level of a rewriting in a constructor, whose recursion does not follow the depth of its input.
/// Past a bound the failure is recorded, and nothing is rewritten.
#[inline]
pub(crate) fn rewriting<T>(work: impl FnOnce() -> Option<T>) -> Option<T> {
    thread_local! {
        static LEVEL: Cell<u64> = const { Cell::new(0) };
    }
    struct Restore(u64);
    impl Drop for Restore {
        fn drop(&mut self) {
            LEVEL.set(self.0);
        }
    }
    let outer = Restore(LEVEL.get());
    LEVEL.set(outer.0 + 1);
    if outer.0 < 4 {
        return work();
    }
    if outer.0 > 64 + current().depth.min(Limits::MAX_DEPTH) {
        fail(Error::limit("automatic rewriting passes the depth limit"));
    }
    if failed() { None } else { with_stack(0, work) }
}
