//! The budget that bounds every computation, and the error type.

mod budget;
mod erased;
mod error;
mod gate;
mod parallel;
mod stack;
mod worker;

pub(crate) use budget::{
    Budget, attempt, check_integer_bits, check_size, check_text, current, fail, failed, poll, shape_allowed,
    spend, steps_taken, tick, unless_too_large, warn, within_time,
};
pub use budget::{CancelHandle, Limits};
pub use error::{Error, ErrorKind, Result};
pub(crate) use gate::{Cost, Permit, check_degree};
pub(crate) use parallel::{build_in_ranges, is_parallel, join, map_items, on_this_thread, thread_pool};
pub(crate) use stack::{nested, on_new_stack, rewriting, with_host_stack, with_stack};
pub(crate) use worker::{MANY, Pile, release};
