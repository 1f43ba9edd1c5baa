//! Status numbers, and the guard that every export goes through.

use crate::{Error, ErrorKind, Result};
use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

/// The outcome of a call. The numbers never change.
pub type mathilda_status = i32;

/// Success. There may be warnings.
pub const MATHILDA_OK: mathilda_status = 0;
/// An argument is outside what the function accepts.
pub const MATHILDA_BAD_ARGUMENT: mathilda_status = 1;
/// The source text is not valid input. The message gives the line, the column and what was expected.
pub const MATHILDA_SYNTAX: mathilda_status = 2;
/// A limit on depth, iteration, size or memory was reached. The message names it.
pub const MATHILDA_LIMIT: mathilda_status = 3;
/// The time limit passed.
pub const MATHILDA_TIMEOUT: mathilda_status = 4;
/// mathilda_context_cancel stopped the call.
pub const MATHILDA_CANCELLED: mathilda_status = 5;
/// A fault in the library.
pub const MATHILDA_INTERNAL: mathilda_status = 6;

const KINDS: [(mathilda_status, ErrorKind); 5] = [
    (MATHILDA_BAD_ARGUMENT, ErrorKind::Argument),
    (MATHILDA_SYNTAX, ErrorKind::Syntax),
    (MATHILDA_LIMIT, ErrorKind::Limit),
    (MATHILDA_TIMEOUT, ErrorKind::Timeout),
    (MATHILDA_CANCELLED, ErrorKind::Cancelled),
];

fn status_of(outcome: &Result<()>) -> mathilda_status {
    let Err(error) = outcome else { return MATHILDA_OK };
    KINDS.iter().find(|pair| pair.1 == error.kind()).map_or(MATHILDA_INTERNAL, |pair| pair.0)
}

pub(super) fn kind_of(status: mathilda_status) -> ErrorKind {
    KINDS.iter().find(|pair| pair.0 == status).map_or(ErrorKind::Internal, |pair| pair.1)
}

thread_local! {
    static GUARDED: Cell<bool> = const { Cell::new(false) };
}

/// Enters the library. A panic becomes an error, with nothing printed.
pub(super) fn guard<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    // The hook belongs to this library's own copy of Rust's runtime, and passes on all other panics.
    static QUIET: Once = Once::new();
    QUIET.call_once(|| {
        let previous = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !GUARDED.get() {
                previous(info);
            }
        }));
    });
    let outer = GUARDED.replace(true);
    let outcome = super::host::as_library(|| caught(work));
    GUARDED.set(outer);
    outcome
}

/// Turns a panic into an error, inside a guard.
pub(super) fn caught<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref().copied());
        Err(Error::internal(format!("a fault in the library: {}", text.unwrap_or("no details"))))
    })
}

/// Runs an export that has no context to keep a message in.
pub(super) fn guarded(work: impl FnOnce() -> Result<()>) -> mathilda_status {
    status_of(&guard(work))
}

pub(super) fn release<T>(owned: T) {
    guarded(|| {
        drop(owned);
        Ok(())
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_an_internal_error_with_its_text() {
        let outcome: Result<()> = guard(|| panic!("index {} is out of range", 7));
        assert_eq!(status_of(&outcome), MATHILDA_INTERNAL);
        assert!(outcome.unwrap_err().message().ends_with("index 7 is out of range"));
    }
}
