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
    /// The block that was freed since the last allocation, which the log may have forgotten. 0 for none.
    last_released: Cell<usize>,
    /// After a jump, the blocks that are freed. A cache may still point to one: it frees its block before it asks for
    /// a larger one, and a constant is computed again in a shallow copy of itself.
    stale: RefCell<FxHashSet<usize>>,
    /// MPFR widens this while it computes.
    exponent_range: (mpfr::exp_t, mpfr::exp_t),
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
        super::stops::count_down(size)?;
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
        self.last_released.set(0);
        if self.has_jumped.get() {
            self.stale.borrow_mut().remove(&block.addr());
        }
    }

    /// False if the block is freed already.
    #[inline]
    pub(super) fn note_release(&self, address: usize) -> bool {
        if self.has_jumped.get() && !self.stale.borrow_mut().insert(address) {
            return false;
        }
        self.last_released.set(address);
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
            self.stale.replace(self.blocks.borrow_mut().freed().chain([self.last_released.get()]).collect());
        }
        // SAFETY: the range was MPFR's own. The pool frees only integers that are not in use. It goes first, since its
        // list may be shorter than it has noted, and the other caches would return their integers to that.
        unsafe {
            mpfr::set_emin(self.exponent_range.0);
            mpfr::set_emax(self.exponent_range.1);
            sys::_fmpz_cleanup();
        }
        free_caches();
        self.failure().unwrap_or_else(|| Error::internal("a call into FLINT was left for no reason"))
    }

    #[cold]
    fn sweep(&self) -> Error {
        let failure = self.recover();
        let mut blocks = self.blocks.take();
        CURRENT.set(std::ptr::null());
        for address in blocks.live() {
            // SAFETY: the block is live, and nothing points to it any more but other such blocks.
            unsafe { allocation::release(std::ptr::with_exposed_provenance_mut(address)) }
        }
        failure
    }
}
