//! The one way into FLINT and GMP for a call whose cost is not linear in its input.
//!
//! Such a call needs a [`Permit`], and only [`Cost::run`] makes one. See `docs/limits.md`.

use super::{Error, Result, check_integer_bits, check_size, fail, spend, stack, worker};
use crate::flint::runtime::{self, Place};

/// Shows that a call has stated its cost.
pub(crate) struct Permit {
    is_stoppable: bool,
}

impl Permit {
    /// Whether the work runs as a job. Any other is too slight to stop.
    #[inline]
    pub fn is_stoppable(&self) -> bool {
        self.is_stoppable
    }
}

/// Upper estimates for one call. There is no default, so that none can be left out.
#[derive(Clone, Copy)]
pub(crate) struct Cost {
    /// The highest exponent in the result.
    pub degree: f64,
    /// The memory of the result and of the work towards it, in nodes of 32 bytes.
    pub size: f64,
    /// The longest integer or precision in the result.
    pub bits: f64,
    /// Word operations.
    pub work: f64,
    /// Bytes of stack, beyond the reserve that every call has.
    pub stack: f64,
}

/// Exponents are words, and sums of a few of them must not wrap.
const MAX_DEGREE: f64 = (1u64 << 61) as f64;
const MAX_STACK: f64 = (1u64 << 30) as f64;
/// Work that takes some milliseconds, and so runs on a worker, since it may not allocate for long.
const LONG_WORK: f64 = 4e6;
/// Work that is likely to be stopped, beside which refilling FLINT's pool of integers (0.3 ms) costs nothing.
const VERY_LONG_WORK: f64 = 1e9;
/// Work on numbers that takes some microseconds, and so is done even for a call that has failed.
const SLIGHT_WORK: f64 = 16_384.0;
/// Arithmetic on a few words, which cannot fail.
const TRIVIAL_WORK: f64 = 2048.0;
const WORK_PER_STEP: f64 = 64.0;
/// Estimates for GCDs and factoring are far above the usual cost, so the count of steps follows the size too.
const MOST_STEPS_PER_NODE: f64 = 96.0;

pub(crate) fn check_degree(degree: f64) -> Result<()> {
    if degree < MAX_DEGREE {
        Ok(())
    } else {
        Err(Error::limit("an exponent passes the degree limit of 2^61"))
    }
}

impl Cost {
    /// For a result that is one number, with so much work for each of its words.
    #[inline]
    pub fn of_number(bits: f64, work_per_word: f64) -> Self {
        Self { degree: 0.0, size: bits / 256.0, bits, work: bits / 64.0 * work_per_word, stack: 0.0 }
    }

    /// Refuses the call, or runs it here, or runs it on a worker. The call is made once, and what it has captured
    /// is dropped after the job.
    #[inline]
    pub fn run<T: Send + 'static>(
        self,
        mut call: impl FnMut(&Permit) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        self.admit()?;
        let mut work = move |place: Place| {
            if self.work > VERY_LONG_WORK {
                runtime::empty_pool();
            }
            stack::with_bytes(self.stack as usize, || {
                runtime::job(place, &mut || call(&Permit { is_stoppable: true }))
            })
        };
        if self.work <= LONG_WORK { work(Place::CallingThread) } else { worker::offload(work) }
    }

    /// `run` for arithmetic, which has no `Result`. A failure is recorded, and gives `None`.
    #[inline]
    pub fn run_or_record<T: Send + 'static>(
        self,
        mut call: impl FnMut(&Permit) -> Result<T> + Send + 'static,
    ) -> Option<T> {
        let is_slight =
            self.work < SLIGHT_WORK && self.bits < SLIGHT_WORK && self.degree == 0.0 && self.stack == 0.0;
        let outcome = if is_slight && self.work < TRIVIAL_WORK {
            call(&Permit { is_stoppable: false })
        } else if is_slight {
            runtime::job(Place::CallingThread, &mut || call(&Permit { is_stoppable: true }))
        } else {
            self.run(call)
        };
        outcome.map_err(fail).ok()
    }

    fn admit(&self) -> Result<()> {
        check_degree(self.degree)?;
        check_integer_bits(self.bits)?;
        if !cfg!(feature = "unestimated") {
            check_size(self.size)?;
        }
        if self.stack > MAX_STACK {
            return Err(Error::limit(
                "a polynomial has so many variables that it passes the stack limit of 1 GiB",
            ));
        }
        spend(4 + (self.work / WORK_PER_STEP).min(self.size * MOST_STEPS_PER_NODE) as u64)
    }
}
