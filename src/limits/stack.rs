//! Recursion that does not depend on the size of the host's stack.

use super::{Result, tick};

/// Room for the frames of FLINT and GMP, which put temporaries on the stack.
const RESERVE: usize = 160 << 10;
/// Room for the frames that a structural recursion uses on one level of an expression.
const PER_LEVEL: usize = 4 << 10;
const SEGMENT: usize = 2 << 20;

/// Runs `work` with enough stack to recurse through an expression of the given depth.
#[inline]
pub(crate) fn with_stack<T>(depth: u32, work: impl FnOnce() -> T) -> T {
    let needed = RESERVE + depth as usize * PER_LEVEL;
    stacker::maybe_grow(needed, SEGMENT + needed + needed / 2, work)
}

/// One level of a recursion: counts a step and grows the stack if it runs low.
#[inline]
pub(crate) fn nested<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    tick()?;
    with_stack(0, work)
}
