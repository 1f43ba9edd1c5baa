//! What a host sets: the limits of a call, and the handle that cancels one.

use super::{Error, Result};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

/// The bounds on one call. See `docs/limits.md`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Wall-clock time.
    pub time: Duration,
    /// Nesting depth of an expression; at most [`Limits::MAX_DEPTH`].
    pub depth: u64,
    /// Definitions that are being applied inside one another; at most [`Limits::MAX_DEPTH`].
    pub recursion: u64,
    /// Rewrites of one expression, and a sixteenth of the steps of one pattern match.
    pub iterations: u64,
    /// Bits in an integer or in a precision; at most [`Limits::MAX_COUNT`].
    pub integer_bits: u64,
    /// Distinct nodes in a result; at most [`Limits::MAX_COUNT`].
    pub size: u64,
    /// Bytes that a call holds. With `None` it follows `size`: see [`Limits::memory_in_force`]. What Rust code
    /// allocates counts only under a [`CountingAllocator`](crate::CountingAllocator).
    pub memory: Option<u64>,
}

impl Limits {
    /// The most that `depth` and `recursion` can be.
    pub const MAX_DEPTH: u64 = 100_000;
    /// The most that `integer_bits` and `size` can be.
    pub const MAX_COUNT: u64 = 2_000_000_000;

    const DEFAULT_MEMORY: u64 = 2 << 30;

    pub(super) const DEFAULT: Self = Self {
        time: Duration::from_secs(300),
        depth: 10_000,
        recursion: 4096,
        iterations: 250_000,
        integer_bits: 1 << 26,
        size: 20_000_000,
        memory: None,
    };

    /// `memory` if it is set. Otherwise 2 GiB, and in proportion more if `size` is above its default.
    pub fn memory_in_force(&self) -> u64 {
        let in_proportion =
            || u128::from(Self::DEFAULT_MEMORY) * u128::from(self.size) / u128::from(Self::DEFAULT.size);
        match self.memory {
            Some(bytes) => bytes,
            None if self.size <= Self::DEFAULT.size => Self::DEFAULT_MEMORY,
            None => u64::try_from(in_proportion()).unwrap_or(u64::MAX),
        }
    }

    pub(crate) fn validate(&self) -> Result<()> {
        let ranges = [
            ("depth", self.depth, Self::MAX_DEPTH),
            ("recursion", self.recursion, Self::MAX_DEPTH),
            ("iteration", self.iterations, u64::MAX),
            ("integer size", self.integer_bits, Self::MAX_COUNT),
            ("size", self.size, Self::MAX_COUNT),
            ("memory", self.memory_in_force(), u64::MAX),
        ];
        match ranges.iter().find(|(_, value, most)| !(1..=*most).contains(value)) {
            Some((name, _, most)) => {
                Err(Error::argument(format!("the {name} limit must be from 1 to {most}")))
            }
            None if self.time.is_zero() => Err(Error::argument("the time limit must be positive")),
            None => Ok(()),
        }
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::DEFAULT
    }
}

/// Stops a context's running call from any thread.
#[derive(Clone, Debug, Default)]
pub struct CancelHandle(Arc<AtomicBool>);

impl CancelHandle {
    /// Makes the running call fail with [`ErrorKind::Cancelled`]. Later calls are not affected.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub(super) fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }

    pub(crate) fn reset(&self) {
        self.0.store(false, Ordering::Relaxed);
    }
}
