//! A job is one piece of work behind the gate. It knows its blocks, and so can be left at any allocation.

use super::blocks::Blocks;
use super::{allocation, system};
use crate::flint::sys;
use crate::limits::{self, Error, Result};
use gmp_mpfr_sys::mpfr;
use rustc_hash::FxHashSet;
use std::cell::{Cell, RefCell};
use std::ffi::{c_int, c_void};
use std::sync::Once;
use std::time::{Duration, Instant};

/// The limits are looked at after so many bytes have been asked for, with each request counted as that many more.
const BYTES_PER_CHECK: isize = 1 << 16;
const BYTES_PER_REQUEST: usize = 256;
/// A job in place that is stopped loses the integers that it has taken from its thread's pool. So it may finish
/// unless it has run this long, or has grown by that much, which shows that its estimate was wrong.
const GRACE_TIME: Duration = Duration::from_millis(20);
const GRACE_BYTES: usize = 16 << 20;
/// FLINT resizes its list of caches after it has made one, and allocates the levels of its tree of primes into an
/// array that holds stale pointers. Its clean-up would miss the one and free the others, so neither is left.
const LIST_OF_CACHES_BYTES: usize = 4096;
const LEVEL_OF_PRIMES_BYTES: usize = 8192;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Place {
    Worker,
    CallingThread,
}

pub(super) struct Job {
    place: Place,
    blocks: RefCell<Blocks>,
    /// Where the running call is left to. NULL between calls.
    pub(super) base: Cell<*mut c_void>,
    credit: Cell<isize>,
    requested: Cell<usize>,
    first_check: Cell<Option<Instant>>,
    /// Why the job is to stop.
    reason: RefCell<Option<Error>>,
    has_jumped: Cell<bool>,
    /// A cache that grows frees its block and then asks for a new one, so it may still point to this.
    last_released: Cell<usize>,
    /// After a jump, the blocks that were freed before it. A cached constant is computed again in a shallow copy of
    /// itself, so it may still point to one.
    stale: RefCell<FxHashSet<usize>>,
    /// MPFR widens this while it computes.
    exponent_range: (mpfr::exp_t, mpfr::exp_t),
    #[cfg(test)]
    allocations_left: Cell<Option<u64>>,
}

struct ThreadCaches;

impl Drop for ThreadCaches {
    fn drop(&mut self) {
        free_caches();
    }
}

thread_local! {
    static CURRENT: Cell<*const Job> = const { Cell::new(std::ptr::null()) };
    static CACHES: ThreadCaches = const { ThreadCaches };
    static HAS_LIST_OF_CACHES: Cell<bool> = const { Cell::new(false) };
}

pub(in crate::flint) fn free_caches() {
    // SAFETY: frees only this thread's caches, FLINT's and MPFR's. Live objects stay valid.
    unsafe { sys::flint_cleanup() }
}

/// Arranges for this thread's caches to be freed when it ends.
#[inline]
pub(crate) fn free_caches_at_thread_exit() {
    // Fails only while the thread is already ending.
    let _ = CACHES.try_with(|_| ());
}

/// Gives the C libraries their allocation functions, unless they are the system's, and so the host's too.
#[inline]
pub(crate) fn prepare() {
    static PREPARED: Once = Once::new();
    PREPARED.call_once(|| {
        system::stay_loaded();
        if !cfg!(feature = "system-libs") {
            allocation::install();
        }
    });
}

/// Frees this thread's caches, and hands what is free back to the system.
pub(crate) fn return_memory() {
    free_caches();
    system::trim_heap();
}

/// Frees the integers in this thread's pool, so that all which the next job takes are among its own blocks.
pub(crate) fn empty_pool() {
    if !is_in_job() {
        // SAFETY: frees only integers that are not in use.
        unsafe { sys::_fmpz_cleanup() }
    }
}

#[inline]
pub(super) fn with_job<T>(action: impl FnOnce(Option<&Job>) -> T) -> T {
    // SAFETY: the pointer is set only while `job` has that job on this thread's stack.
    action(unsafe { CURRENT.get().as_ref() })
}

pub(crate) fn is_in_job() -> bool {
    with_job(|job| job.is_some())
}

/// Whether a call of the running job was left. What the job has made may then be in any state, and must not be cleared.
#[inline]
pub(in crate::flint) fn is_stopped() -> bool {
    with_job(|job| job.is_some_and(|job| job.has_jumped.get()))
}

/// Makes sure that FLINT's list of caches exists, so that it grows only by being resized.
fn start_list_of_caches() {
    extern "C" fn forget() {
        HAS_LIST_OF_CACHES.set(false);
    }
    if !HAS_LIST_OF_CACHES.replace(true) {
        free_caches_at_thread_exit();
        // SAFETY: the function may be called at any time.
        unsafe { sys::flint_register_cleanup_function(Some(forget)) }
    }
}

/// Runs work whose calls can be stopped. If one is, all that the work has allocated is freed. So the work may keep
/// what it makes only in its result, and must drop no object of FLINT that is older than itself.
#[inline]
pub(crate) fn job<T>(place: Place, work: &mut dyn FnMut() -> Result<T>) -> Result<T> {
    if is_in_job() {
        return work();
    }
    let job = Job::new(place);
    let _current = job.enter();
    let outcome = work();
    if !job.has_jumped.get() {
        return outcome;
    }
    drop(outcome);
    Err(job.sweep())
}

struct Current;

impl Drop for Current {
    fn drop(&mut self) {
        CURRENT.set(std::ptr::null());
    }
}

impl Job {
    #[inline]
    fn new(place: Place) -> Self {
        prepare();
        start_list_of_caches();
        Self {
            place,
            blocks: RefCell::default(),
            base: Cell::new(std::ptr::null_mut()),
            credit: Cell::new(BYTES_PER_CHECK),
            requested: Cell::new(0),
            first_check: Cell::new(None),
            reason: RefCell::new(None),
            has_jumped: Cell::new(false),
            last_released: Cell::new(0),
            stale: RefCell::default(),
            // SAFETY: reads two variables of this thread.
            exponent_range: unsafe { (mpfr::get_emin(), mpfr::get_emax()) },
            #[cfg(test)]
            allocations_left: Cell::new(tests::ALLOCATIONS_LEFT.get()),
        }
    }

    fn enter(&self) -> Current {
        CURRENT.set(self);
        Current
    }

    #[inline]
    pub(super) fn may_allocate(&self, size: usize, is_resized: bool) -> bool {
        let weight = size.saturating_add(BYTES_PER_REQUEST).min(isize::MAX as usize / 2);
        self.credit.set(self.credit.get() - weight as isize);
        self.credit.get() > 0 && !cfg!(test) || self.check(size, is_resized)
    }

    #[cold]
    fn check(&self, size: usize, is_resized: bool) -> bool {
        let requested = (BYTES_PER_CHECK - self.credit.replace(BYTES_PER_CHECK)) as usize;
        self.requested.set(self.requested.get().saturating_add(requested));
        if self.base.get().is_null() {
            return true;
        }
        if self.reason.borrow().is_none() {
            self.reason.replace(self.check_limits(size).err());
        }
        if self.reason.borrow().is_none() {
            return true;
        }
        self.credit.set(0);
        is_resized && size <= LIST_OF_CACHES_BYTES || size == LEVEL_OF_PRIMES_BYTES
    }

    fn check_limits(&self, size: usize) -> Result<()> {
        #[cfg(test)]
        tests::count_down(&self.allocations_left)?;
        if self.place == Place::Worker || self.requested.get() > GRACE_BYTES {
            limits::check_memory(size)?;
        }
        let first_check = self.first_check.get().unwrap_or_else(Instant::now);
        self.first_check.set(Some(first_check));
        if self.place == Place::Worker || first_check.elapsed() > GRACE_TIME {
            limits::check_time()
        } else {
            Ok(())
        }
    }

    #[inline]
    pub(super) fn note_allocation(&self, block: *mut c_void) {
        if block.is_null() {
            self.reason.replace(Some(Error::out_of_memory("the system's limit on memory is reached")));
            return;
        }
        self.blocks.borrow_mut().add(block.expose_provenance());
        if self.has_jumped.get() {
            self.stale.borrow_mut().remove(&block.addr());
        }
        if !self.has_jumped.get() || self.last_released.get() == block.addr() {
            self.last_released.set(0);
        }
    }

    /// False if the block was freed before the jump.
    #[inline]
    pub(super) fn note_release(&self, address: usize) -> bool {
        if !self.has_jumped.get() {
            self.last_released.set(address);
        } else if self.last_released.get() == address || self.stale.borrow().contains(&address) {
            return false;
        }
        self.blocks.borrow_mut().remove(address);
        true
    }

    /// By FLINT's `flint_err_t`. The wrappers check for the errors that input can cause, but for those of size.
    pub(super) fn note_error(&self, kind: c_int) {
        const IMPOSSIBLE_INVERSE: c_int = 2;
        const DIVISION_BY_ZERO: c_int = 4;
        self.reason.replace(Some(match kind {
            IMPOSSIBLE_INVERSE | DIVISION_BY_ZERO => Error::internal("FLINT met a division by zero"),
            _ => Error::limit("the input passes a limit of FLINT"),
        }));
    }

    pub(super) fn failure(&self) -> Option<Error> {
        self.reason.borrow().clone().filter(|_| self.has_jumped.get())
    }

    /// After a jump. The caches may be half built, and are good only for freeing.
    #[cold]
    pub(super) fn recover(&self) -> Error {
        if !self.has_jumped.replace(true) {
            self.stale.replace(self.blocks.borrow_mut().freed());
        }
        // SAFETY: the range was MPFR's own.
        unsafe {
            mpfr::set_emin(self.exponent_range.0);
            mpfr::set_emax(self.exponent_range.1);
        }
        free_caches();
        self.failure().unwrap_or_else(|| Error::internal("a call into FLINT was left for no reason"))
    }

    #[cold]
    fn sweep(&self) -> Error {
        let failure = self.recover();
        let live = self.blocks.borrow_mut().take_live();
        CURRENT.set(std::ptr::null());
        for address in live {
            // SAFETY: the block is live, and nothing points to it any more but other such blocks.
            unsafe { allocation::release(std::ptr::with_exposed_provenance_mut(address)) }
        }
        failure
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    thread_local! {
        /// Each job of this thread stops after so many allocations.
        pub static ALLOCATIONS_LEFT: Cell<Option<u64>> = const { Cell::new(None) };
    }

    pub fn count_down(left: &Cell<Option<u64>>) -> Result<()> {
        let was_last = left.get() == Some(0);
        left.set(left.get().map(|count| count.saturating_sub(1)));
        if was_last { Err(Error::out_of_memory("stopped by the test")) } else { Ok(()) }
    }

    /// `tests/c/memory.c` runs such work under valgrind, where it is stopped by the limits.
    #[test]
    fn work_can_be_left_at_any_allocation() {
        let sources = [
            "N[Zeta[1/3 + 5 I] + Gamma[1/3] + Pi, 400]",
            "N[BesselK[1/3, 2] + EllipticPi[2, 1/3] + Log[3], 40]",
            "Factor[Expand[(3^90 x^3 y + 5^70 x + 1) (x^2 - 7^50 y)]]",
            "Factor[x^12 + 3 x + 1, Modulus -> 2^127 - 1]",
            "Det[Table[i^(3 + j), {i, 30}, {j, 30}]] + GCD[3^90000 + 1, 5^70000 + 1]",
            "Sqrt[2 + Sqrt[3]] + 2^(1/3) == (Sqrt[2] + Sqrt[6])/2 + 2^(1/3)",
        ];

        limits::stay_on_this_thread();
        for source in sources {
            let (expected, mut stops) = (crate::Context::new().eval(source).unwrap(), 0);
            for count in (0..40).chain((0..60).map(|step| 40 + step * step * step)) {
                free_caches();
                ALLOCATIONS_LEFT.set(Some(count));
                let outcome = crate::Context::new().eval(source);
                ALLOCATIONS_LEFT.set(None);
                if outcome.as_ref() == Ok(&expected) {
                    break;
                }
                assert_eq!(outcome.unwrap_err().message(), "stopped by the test");
                assert_eq!(
                    crate::Context::new().eval(source).as_ref(),
                    Ok(&expected),
                    "{source} after {count}"
                );
                stops += 1;
            }
            assert!(stops > 3, "{source}");
        }
    }

    #[test]
    fn an_error_of_flint_is_an_error_of_the_call() {
        let divide = |permit: &limits::Permit| {
            let (mut quotient, one, zero) = (0, 1, 0);
            // SAFETY: the integers are valid.
            unsafe { sys::gated!(permit, fmpz_fdiv_q(&mut quotient, &one, &zero)) }
        };
        let error = limits::Cost::of_number(64.0, 1e5).run(divide).unwrap_err();
        assert_eq!(error.message(), "FLINT met a division by zero");
    }
}
