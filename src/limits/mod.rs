//! The budget that bounds every computation, and the error type.

mod budget;
mod erased;
mod error;
mod gate;
mod host_poll;
mod nodes;
mod parallel;
mod settings;
mod stack;
mod worker;

pub(crate) use budget::{
    Budget, Meter, as_required_work, attempt, check_integer_bits, check_memory, check_size, check_text,
    check_time, count_bytes, current, fail, failed, poll, quietly, spend, steps_taken, tick,
    unless_too_large, warn, within_time,
};
pub use error::{Error, ErrorKind, Result};
pub(crate) use gate::{Cost, Permit, check_degree};
pub(crate) use host_poll::{HostPoll, Polling};
pub(crate) use nodes::{Counting, Shape, Tally, check_unfolded, counting, shape_allowed};
pub(crate) use parallel::{build_in_ranges, is_parallel, join, map_items, on_this_thread, thread_pool};
pub use settings::{CancelHandle, Limits};
pub(crate) use stack::{nested, on_new_stack, rewriting, with_host_stack, with_stack};
#[cfg(test)]
pub(crate) use worker::stay_on_this_thread;
pub(crate) use worker::{MANY, Pile, release};
