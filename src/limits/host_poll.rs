//! The function that a host has a context call every few milliseconds, on the thread that made the call.

use super::budget::without_counting_steps;
use super::worker::POLL_INTERVAL;
use super::{CancelHandle, with_host_stack};
use std::cell::Cell;
use std::mem::ManuallyDrop;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Instant;

pub(crate) struct HostPoll {
    pub function: Box<dyn Fn() -> ControlFlow<()> + Send + Sync>,
    pub cancel: CancelHandle,
}

struct Active {
    poll: Arc<HostPoll>,
    /// It is set at the first look, so that a short call reads no clock for it.
    due: Option<Instant>,
}

thread_local! {
    // Empty between calls, so it needs no destructor.
    static ACTIVE: ManuallyDrop<Cell<Option<Active>>> = const { ManuallyDrop::new(Cell::new(None)) };
}

/// While this lives, a poll is this thread's.
pub(crate) struct Polling(Option<Active>);

impl Polling {
    pub fn start(poll: Option<Arc<HostPoll>>) -> Self {
        Self(ACTIVE.with(|active| active.replace(poll.map(|poll| Active { poll, due: None }))))
    }
}

impl Drop for Polling {
    fn drop(&mut self) {
        ACTIVE.with(|active| active.set(self.0.take()));
    }
}

pub(super) fn is_active() -> bool {
    let current = Polling::start(None);
    current.0.is_some()
}

/// The host may compute in other contexts, so it is not called from inside FLINT, nor from inside itself.
pub(super) fn run_if_due() {
    let mut suspended = Polling::start(None);
    let Some(Active { poll, due }) = &mut suspended.0 else { return };
    let now = Instant::now();
    if now < *due.get_or_insert(now + POLL_INTERVAL) || crate::flint::runtime::is_in_job() {
        return;
    }
    if without_counting_steps(|| with_host_stack(|| (poll.function)())).is_break() {
        poll.cancel.cancel();
    }
    *due = Some(Instant::now() + POLL_INTERVAL);
}
