//! What differs between the host's world and the library's: the floating-point environment, and the stack.

use crate::flint::runtime::system::{HostModes, stack_bounds};
use crate::limits::on_new_stack;
use std::cell::Cell;

thread_local! {
    /// The host's environment, while the library computes.
    static HOST_ENVIRONMENT: Cell<Option<HostModes>> = const { Cell::new(None) };
    /// The lowest and the highest address of the thread's own stack.
    static OWN_STACK: Cell<Option<(usize, usize)>> = const { Cell::new(None) };
    /// The same of the stack that the library has left to a running function of the host.
    static LENT_STACK: Cell<(usize, usize)> = const { Cell::new((0, 0)) };
}

fn return_to_host_environment() {
    if let Some(host) = HOST_ENVIRONMENT.take() {
        host.restore();
    }
}

#[inline(never)]
fn stack_address() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(std::hint::black_box(&marker)).addr()
}

fn is_on_known_stack() -> bool {
    let (thread_stack, here) = (OWN_STACK.get().unwrap_or_else(stack_bounds), stack_address());
    OWN_STACK.set(Some(thread_stack));
    [thread_stack, LENT_STACK.get()].into_iter().any(|(low, high)| (low..high).contains(&here))
}

/// Runs the library's side of an export, which must not unwind. It gets the default floating-point
/// environment, and a stack whose extent is known.
pub(super) fn as_library<T>(work: impl FnOnce() -> T) -> T {
    let is_outermost = HOST_ENVIRONMENT.get().is_none();
    if is_outermost {
        HOST_ENVIRONMENT.set(Some(HostModes::enter_default()));
    }
    // The call keeps floating-point work from moving across the change of environment.
    let outcome = if is_outermost && !is_on_known_stack() { on_new_stack(work) } else { apart(work) };
    if is_outermost {
        return_to_host_environment();
    }
    outcome
}

#[inline(never)]
fn apart<T>(work: impl FnOnce() -> T) -> T {
    work()
}

/// Stops a thread that is being ended inside a function of the host, as Python ends its daemon threads
/// at exit. Unwinding through the library would abort the process.
struct StopIfUnwinding;

impl Drop for StopIfUnwinding {
    fn drop(&mut self) {
        loop {
            std::thread::sleep(std::time::Duration::MAX);
        }
    }
}

/// Calls back into the host, in its own floating-point environment. What it changes there stays changed.
pub(super) fn as_host<T>(callback: impl FnOnce() -> T) -> T {
    let was_in_library = HOST_ENVIRONMENT.get().is_some();
    return_to_host_environment();
    let stop = StopIfUnwinding;
    let here = stack_address();
    let room = stacker::remaining_stack().filter(|_| was_in_library).unwrap_or(0);
    let outer = LENT_STACK.replace((here.saturating_sub(room), here));
    let outcome = callback();
    LENT_STACK.set(outer);
    std::mem::forget(stop);
    if was_in_library {
        HOST_ENVIRONMENT.set(Some(HostModes::enter_default()));
    }
    outcome
}
