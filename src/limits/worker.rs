//! A call into FLINT or GMP stops only at an allocation, so one that may be long runs on a thread that owns its
//! data. At a timeout the caller returns at once, and the worker ends at its next allocation.

use super::budget::in_call;
use super::erased::{Erased, erased, restored};
use super::{Budget, CancelHandle, Error, Result, check_time, poll};
use crate::flint::runtime::{self, Place};
use std::cell::Cell;
use std::mem::ManuallyDrop;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::time::Duration;

const MAX_ABANDONED: u32 = 8;
/// Freeing this many expressions takes milliseconds.
pub(crate) const MANY: usize = 1 << 15;
const STACK: usize = 16 << 20;
pub(super) const POLL_INTERVAL: Duration = Duration::from_millis(5);

/// The workers that are left behind, in the low half, and their process in the high half: the child
/// of a `fork` has none of its parent's threads.
static ABANDONED: AtomicU64 = AtomicU64::new(0);

fn count_in_this_process(packed: u64) -> u32 {
    if packed >> 32 == u64::from(std::process::id()) { packed as u32 } else { 0 }
}

fn count_abandoned(change: i32) {
    let changed = |packed| {
        let count = count_in_this_process(packed).saturating_add_signed(change);
        Some(u64::from(std::process::id()) << 32 | u64::from(count))
    };
    // The closure always gives a value, so the update cannot fail.
    let _ = ABANDONED.fetch_update(Ordering::Relaxed, Ordering::Relaxed, changed);
}

thread_local! {
    static IS_WORKER: Cell<bool> = const { Cell::new(false) };
    // Empty between calls, so it needs no destructor.
    static IDLE: ManuallyDrop<Cell<Option<Sender<Job>>>> = const { ManuallyDrop::new(Cell::new(None)) };
}

type Job = Box<dyn FnOnce() + Send>;

/// Shared by a worker and its caller. Counts the worker from its abandonment until both let go.
#[derive(Default)]
struct Ticket(CancelHandle);

impl Ticket {
    fn abandon(&self) {
        count_abandoned(1);
        self.0.cancel();
    }
}

impl Drop for Ticket {
    fn drop(&mut self) {
        if self.0.is_cancelled() {
            count_abandoned(-1);
        }
    }
}

/// A thread that runs jobs until its sender is dropped.
fn spawn_worker() -> Result<Sender<Job>> {
    if count_in_this_process(ABANDONED.load(Ordering::Relaxed)) >= MAX_ABANDONED {
        return Err(Error::limit(format!(
            "the worker limit is reached: {MAX_ABANDONED} interrupted computations are still finishing"
        )));
    }
    let (sender, jobs) = channel::<Job>();
    let serve = move || {
        stay_on_this_thread();
        jobs.into_iter().for_each(|job| job());
    };
    std::thread::Builder::new()
        .name("mathilda-worker".into())
        .stack_size(STACK)
        .spawn(serve)
        .map_err(|why| Error::limit(format!("the system's limit on threads is reached: {why}")))?;
    Ok(sender)
}

/// Ends this thread's idle worker. It lives for one call, which lets its jobs share FLINT's caches.
pub(super) fn dismiss() {
    IDLE.with(|idle| idle.take());
}

pub(super) fn offload<T: Send + 'static>(
    mut work: impl FnMut(Place) -> Result<T> + Send + 'static,
) -> Result<T> {
    offload_erased(Box::new(move |place| work(place).map(erased))).map(restored)
}

/// Makes this thread do long work itself, as a worker does.
pub(crate) fn stay_on_this_thread() {
    IS_WORKER.set(true);
}

fn offload_erased(mut work: Box<dyn FnMut(Place) -> Result<Erased> + Send>) -> Result<Erased> {
    poll()?;
    // What a job has made must stay on its thread.
    if runtime::is_in_job() || !in_call() {
        return work(Place::CallingThread);
    }
    if IS_WORKER.get() {
        return work(Place::Worker);
    }
    let worker = IDLE.with(|idle| idle.take()).map_or_else(spawn_worker, Ok)?;
    let (sender, receiver) = channel();
    let ticket = Arc::new(Ticket::default());
    let (held, budget) = (ticket.clone(), Budget::inherited().cancelled_by(ticket.0.clone()));
    // A send fails only if the other side is gone, which the loop below or an abandonment accounts for.
    let _ = worker.send(Box::new(move || {
        let _ = sender.send(budget.run(move || work(Place::Worker)).0);
        drop(held);
    }));
    loop {
        match receiver.recv_timeout(POLL_INTERVAL) {
            Ok(outcome) => {
                IDLE.with(|idle| idle.set(Some(worker)));
                return outcome;
            }
            Err(RecvTimeoutError::Timeout) => poll().inspect_err(|_| ticket.abandon())?,
            Err(RecvTimeoutError::Disconnected) => return Err(Error::internal("a worker thread failed")),
        }
    }
}

/// Drops a value that holds `count` expressions. If the call is late, it does not wait for many to be freed.
#[inline]
pub(crate) fn release<T: Send + 'static>(count: usize, value: T) {
    if count > MANY && check_time().is_err() {
        drop_elsewhere(erased(value));
    }
}

fn drop_elsewhere(value: Erased) {
    let budget = Budget::inherited().only_counting();
    // If no thread can be had, the value is dropped here.
    let _ = std::thread::Builder::new().name("mathilda-release".into()).spawn(move || {
        budget.run(|| {
            drop(value);
            Ok(())
        })
    });
}

/// A list that is being built, and is released if the building fails.
pub(crate) struct Pile<T: Send + 'static>(pub Vec<T>);

impl<T: Send + 'static> Pile<T> {
    pub fn finish(mut self) -> Vec<T> {
        std::mem::take(&mut self.0)
    }
}

impl<T: Send + 'static> Drop for Pile<T> {
    fn drop(&mut self) {
        release(self.0.len(), std::mem::take(&mut self.0));
    }
}
