//! The running call's budget lives in thread-local storage, so that arithmetic can be written with
//! operators. A constructor that passes a limit records the failure here and returns a placeholder.
//! The failure is sticky: the next `tick` reports it, and so does the end of the call.

use super::{CancelHandle, Counting, Error, ErrorKind, Limits, Result, counting, host_poll};
use std::cell::{Cell, RefCell};
use std::sync::Arc;
use std::sync::atomic::{AtomicIsize, Ordering};
use std::time::{Duration, Instant};

/// The bytes that all the threads of a call have allocated, less those that they have freed.
#[derive(Clone, Default)]
pub(crate) struct Meter(Arc<AtomicIsize>);

impl Meter {
    /// For the next call. A worker that was left behind keeps the old count to itself.
    pub fn restart(&mut self) -> Self {
        if Arc::strong_count(&self.0) > 1 {
            *self = Self::default();
        }
        self.0.store(0, Ordering::Relaxed);
        self.clone()
    }
}

#[derive(Clone, Default)]
pub(crate) struct Budget {
    limits: Limits,
    deadline: Option<Instant>,
    cancel: Option<CancelHandle>,
    meter: Option<Meter>,
    pub(super) pool: Option<Arc<rayon::ThreadPool>>,
    /// The steps that optional work may take. Unlike time, they repeat exactly.
    steps: Option<u64>,
}

struct Call {
    budget: Budget,
    /// The count of this thread's steps at which the budget's are used up.
    last_step: Option<u64>,
    failure: Option<Error>,
    warnings: Vec<String>,
}

/// What the inner loops read, kept apart from `Call` since it needs no destructor and no borrow.
struct Hot {
    limits: Cell<Limits>,
    steps: Cell<u64>,
    next_poll: Cell<u64>,
    failed: Cell<bool>,
    /// What the meter has not yet been told.
    unmetered_bytes: Cell<isize>,
}

thread_local! {
    static HOT: Hot = const {
        Hot {
            limits: Cell::new(Limits::DEFAULT),
            steps: Cell::new(0),
            next_poll: Cell::new(0),
            failed: Cell::new(false),
            unmetered_bytes: Cell::new(0),
        }
    };
    // A host may call from its own thread-exit handlers, after destructors have run. The slot owns
    // nothing between calls, so it can do without one.
    static CALL: std::mem::ManuallyDrop<RefCell<Option<Call>>> =
        const { std::mem::ManuallyDrop::new(RefCell::new(None)) };
}

const STEPS_PER_POLL: u64 = 256;
const BYTES_PER_POLL: isize = 1 << 18;
/// A node takes at least its place in a list of arguments.
const LEAST_BYTES_PER_NODE: f64 = 16.0;
/// The steps that optional work gets for each node that it may build, within bounds. A step takes about 0.1 µs.
const STEPS_PER_NODE: u64 = 100;
const MIN_OPTIONAL_STEPS: u64 = 2_000_000;
const MAX_OPTIONAL_STEPS: u64 = 30_000_000;
const MAX_WARNINGS: usize = 100;

/// Makes a call the running one, and leaves in its place the one that was.
fn install(call: &mut Option<Call>) {
    HOT.with(|hot| {
        hot.limits.set(call.as_ref().map_or(Limits::DEFAULT, |call| call.budget.limits));
        hot.failed.set(call.as_ref().is_some_and(|call| call.failure.is_some()));
        hot.next_poll
            .set(hot.next_poll.get().min(call.as_ref().and_then(|call| call.last_step).unwrap_or(u64::MAX)));
    });
    CALL.with(|slot| std::mem::swap(&mut *slot.borrow_mut(), call));
    let bytes = HOT.with(|hot| hot.unmetered_bytes.take());
    if let Some(meter) = call.as_ref().and_then(|call| call.budget.meter.as_ref()).filter(|_| bytes != 0) {
        meter.0.fetch_add(bytes, Ordering::Relaxed);
    }
}

fn with_call<T>(action: impl FnOnce(&mut Call) -> T) -> Option<T> {
    CALL.with(|slot| slot.borrow_mut().as_mut().map(action))
}

fn take_messages() -> (Option<Error>, Vec<String>) {
    with_call(|call| (call.failure.take(), std::mem::take(&mut call.warnings))).unwrap_or_default()
}

struct Restore(Option<Call>);

impl Drop for Restore {
    fn drop(&mut self) {
        if self.0.is_none() {
            super::worker::dismiss();
        }
        install(&mut self.0);
    }
}

impl Budget {
    pub fn new(
        mut limits: Limits,
        cancel: Option<CancelHandle>,
        meter: Meter,
        pool: Option<Arc<rayon::ThreadPool>>,
    ) -> Self {
        crate::flint::runtime::prepare();
        super::nodes::begin_call();
        limits.memory = Some(limits.memory_in_force());
        Self {
            limits,
            deadline: Instant::now().checked_add(limits.time),
            cancel,
            meter: Some(meter),
            pool,
            steps: None,
        }
    }

    pub(super) fn cancelled_by(self, handle: CancelHandle) -> Self {
        Self { cancel: Some(handle), ..self }
    }

    /// A budget that never ends, and tells the same meter what is freed.
    pub(super) fn only_counting(self) -> Self {
        Self { meter: self.meter, ..Self::default() }
    }

    /// The running call's budget, to carry to another thread or to narrow.
    pub fn inherited() -> Self {
        let left = |call: &Call| call.last_step.map(|last| last.saturating_sub(steps_taken()));
        with_call(|call| Self { steps: left(call), ..call.budget.clone() }).unwrap_or_default()
    }

    /// Runs `work` under this budget, and returns its outcome and its warnings.
    pub fn run<T>(self, work: impl FnOnce() -> Result<T>) -> (Result<T>, Vec<String>) {
        let last_step = self.steps.map(|steps| steps_taken() + steps);
        let mut outer = Restore(Some(Call { budget: self, last_step, failure: None, warnings: Vec::new() }));
        install(&mut outer.0);
        let outcome = work();
        let (failure, warnings) = take_messages();
        (failure.map_or(outcome, Err), warnings)
    }

    #[inline(never)]
    fn for_optional_work(size: u64) -> Self {
        let mut budget = Self::inherited();
        budget.limits.size = budget.limits.size.min(size);
        budget.limits.integer_bits = budget.limits.integer_bits.min(size.saturating_mul(8));
        let steps = size.saturating_mul(STEPS_PER_NODE).clamp(MIN_OPTIONAL_STEPS, MAX_OPTIONAL_STEPS);
        // Steps are counted per thread, so the work stays on this one.
        (budget.steps, budget.pool) = (Some(steps.min(budget.steps.unwrap_or(steps))), None);
        budget
    }

    fn check_memory(&self, requested: usize) -> Result<()> {
        let Some(meter) = &self.meter else { return Ok(()) };
        let bytes = HOT.with(|hot| hot.unmetered_bytes.take());
        let held = meter.0.fetch_add(bytes, Ordering::Relaxed) + bytes;
        let limit = self.limits.memory_in_force();
        if held as i128 + requested as i128 <= i128::from(limit) {
            return Ok(());
        }
        Err(Error::out_of_memory(format!("the call passes the memory limit of {limit} bytes")))
    }

    fn check_time(&self) -> Result<()> {
        if self.cancel.as_ref().is_some_and(CancelHandle::is_cancelled) {
            return Err(Error::new(ErrorKind::Cancelled, "the call was cancelled"));
        }
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            let seconds = self.limits.time.as_secs_f64();
            return Err(Error::new(ErrorKind::Timeout, format!("the time limit of {seconds} s has passed")));
        }
        Ok(())
    }
}

pub(super) fn in_call() -> bool {
    with_call(|_| ()).is_some()
}

pub(crate) fn current() -> Limits {
    HOT.with(|hot| hot.limits.get())
}

/// Records a failure from code that cannot return one.
pub(crate) fn fail(error: Error) {
    let in_call = with_call(|call| _ = call.failure.get_or_insert(error)).is_some();
    HOT.with(|hot| hot.failed.set(in_call));
}

/// Counts one small step of work.
#[inline]
pub(crate) fn tick() -> Result<()> {
    spend(1)
}

/// Counts work that is about to be done, in steps.
#[inline]
pub(crate) fn spend(steps: u64) -> Result<()> {
    let due = HOT.with(|hot| {
        hot.steps.set(hot.steps.get() + steps.min(MAX_OPTIONAL_STEPS));
        hot.failed.get() || hot.steps.get() >= hot.next_poll.get()
    });
    if due { poll() } else { Ok(()) }
}

/// A running count for this thread, of which only differences mean anything.
pub(crate) fn steps_taken() -> u64 {
    HOT.with(|hot| hot.steps.get())
}

/// `tick` for code that cannot return an error: says whether to give up.
#[inline]
pub(crate) fn failed() -> bool {
    tick().map_err(fail).is_err()
}

/// Notes memory that this thread has allocated, or freed if negative. Much of it brings the next poll forward.
#[inline]
pub(crate) fn count_bytes(bytes: isize) {
    HOT.with(|hot| {
        hot.unmetered_bytes.set(hot.unmetered_bytes.get().wrapping_add(bytes));
        if bytes > 0 && hot.unmetered_bytes.get() > BYTES_PER_POLL {
            hot.next_poll.set(0);
        }
    });
}

/// Whether the call may hold so many more bytes.
pub(crate) fn check_memory(requested: usize) -> Result<()> {
    with_call(|call| call.budget.check_memory(requested)).unwrap_or(Ok(()))
}

/// Looks at the clock and the cancellation flag alone.
pub(crate) fn check_time() -> Result<()> {
    with_call(|call| call.budget.check_time()).unwrap_or(Ok(()))
}

/// Runs something that is not part of the call, so that the call's count of steps repeats with or without it.
pub(super) fn without_counting_steps<T>(work: impl FnOnce() -> T) -> T {
    let steps = steps_taken();
    let outcome = work();
    HOT.with(|hot| hot.steps.set(steps));
    outcome
}

/// Looks at the host's poll, the recorded failure, the clock, the cancellation flag and the memory now.
#[cold]
pub(crate) fn poll() -> Result<()> {
    host_poll::run_if_due();
    let check = |call: &mut Call| {
        let (taken, last) = (steps_taken(), call.last_step.unwrap_or(u64::MAX));
        // Work that is refused is not done, so it does not count against an enclosing budget.
        HOT.with(|hot| (hot.steps.set(taken.min(last)), hot.next_poll.set(last.min(taken + STEPS_PER_POLL))));
        call.failure.clone().map_or_else(|| call.budget.check_time(), Err)?;
        call.budget.check_memory(0)?;
        if taken < last { Ok(()) } else { Err(Error::limit("optional work passes its limit on steps")) }
    };
    with_call(check).unwrap_or(Ok(()))
}

pub(crate) fn warn(message: String) {
    with_call(|call| {
        if call.warnings.len() < MAX_WARNINGS && !call.warnings.contains(&message) {
            call.warnings.push(message);
        }
    });
}

pub(crate) fn check_size(nodes: f64) -> Result<()> {
    let Limits { size, memory, .. } = current();
    let memory = memory.unwrap_or(u64::MAX);
    if nodes.is_nan() || nodes > size as f64 {
        return Err(Error::limit(format!("the result would pass the size limit of {size} nodes")));
    }
    // An allocation of Rust's cannot be refused, so a list that is too long must not be asked for.
    if nodes * LEAST_BYTES_PER_NODE > memory as f64 {
        return Err(Error::limit(format!("the result would pass the memory limit of {memory} bytes")));
    }
    Ok(())
}

/// Bounds the bytes of one piece of output. A low size limit does not lower this one.
pub(crate) fn check_text(bytes: usize) -> Result<()> {
    const BYTES_PER_NODE: u64 = 32;
    let limit = current().size.max(Limits::DEFAULT.size).saturating_mul(BYTES_PER_NODE);
    if bytes as u64 <= limit {
        return Ok(());
    }
    Err(Error::limit(format!("the text would pass the size limit of {limit} bytes")))
}

pub(crate) fn check_integer_bits(bits: f64) -> Result<()> {
    let limit = current().integer_bits;
    if bits <= limit as f64 {
        return Ok(());
    }
    Err(Error::limit(format!("a number would pass the integer size limit of {limit} bits")))
}

/// Runs optional work silently with results of at most `size` nodes. Work that is too large, too
/// long or does not apply gives `None`; only timeout, cancellation, memory and faults pass through.
pub(crate) fn attempt<T>(size: u64, work: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
    tick()?;
    let budget = Budget::for_optional_work(size);
    match counting(Counting::Trees, || budget.run(work).0) {
        Err(error) if error.is_out_of_memory() => Err(error),
        Err(error) if matches!(error.kind(), ErrorKind::Limit | ErrorKind::Argument) => Ok(None),
        outcome => outcome.map(Some),
    }
}

/// Drops the warnings of the work.
pub(crate) fn quietly<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    Budget::inherited().run(work).0
}

/// Runs work whose result is kept for later calls. Its steps are not counted, and the bounds of optional work do not
/// hold for it, so that no outcome depends on what was kept.
pub(crate) fn as_required_work<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    let (mut budget, usual) = (Budget::inherited(), Limits::default());
    budget.steps = None;
    budget.limits.size = budget.limits.size.max(usual.size);
    budget.limits.integer_bits = budget.limits.integer_bits.max(usual.integer_bits);
    without_counting_steps(|| budget.run(work).0)
}

/// Runs `work` for at most `seconds`, and gives `None` if they pass before the call's own deadline.
pub(crate) fn within_time<T>(seconds: f64, work: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
    let mut budget = Budget::inherited();
    let deadline =
        Duration::try_from_secs_f64(seconds).ok().and_then(|time| Instant::now().checked_add(time));
    budget.deadline = budget.deadline.into_iter().chain(deadline).min();
    let (outcome, warnings) = budget.run(work);
    warnings.into_iter().for_each(warn);
    match outcome {
        Err(error) if error.kind() == ErrorKind::Timeout => poll().map(|()| None),
        outcome => outcome.map(Some),
    }
}

/// Runs work that can be done without, under the same limits. Passing one of them gives `None`.
pub(crate) fn unless_too_large<T>(work: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
    tick()?;
    let (outcome, warnings) = Budget::inherited().run(work);
    warnings.into_iter().for_each(warn);
    match outcome {
        Err(error) if error.kind() == ErrorKind::Limit && !error.is_out_of_memory() => Ok(None),
        outcome => outcome.map(Some),
    }
}
