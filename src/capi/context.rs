//! Contexts: their life, limits, errors and warnings.

use super::inspect::mathilda_expr;
use super::pointers::{message, new_handle, required};
use super::status::{MATHILDA_BAD_ARGUMENT, MATHILDA_OK, caught, guard, guarded, mathilda_status, release};
use crate::{CancelHandle, Context, Error, Limits, Result};
use std::cell::{Cell, RefCell, UnsafeCell};
use std::ffi::{CString, c_char};
use std::ptr::{self, NonNull};
use std::time::Duration;

/// Definitions, limits, and the messages of the last call. Contexts share nothing.
pub struct mathilda_context {
    engine: UnsafeCell<Context>,
    /// The engine as a running call has lent it to a callback.
    pub(super) lent: Cell<Option<NonNull<Context>>>,
    /// Whether the running call is inside the host's poll, to which it lends nothing.
    pub(super) is_polling: Cell<bool>,
    pub(super) error: RefCell<CString>,
    warnings: RefCell<Vec<CString>>,
    cancel: CancelHandle,
}

/// Runs an export on a context, and keeps its error and warnings there.
///
/// # Safety
/// `context` is NULL or live, and no other thread computes in it.
pub(super) unsafe fn run(
    context: *mut mathilda_context,
    work: impl FnOnce(&mut Context) -> Result<()>,
) -> mathilda_status {
    // SAFETY: passed on from the caller.
    let Some(context) = (unsafe { context.as_ref() }) else { return MATHILDA_BAD_ARGUMENT };
    if context.is_polling.get() {
        context.error.replace(message("the context is in the middle of a call, and its poll cannot use it"));
        return MATHILDA_BAD_ARGUMENT;
    }
    // SAFETY: the only other call that can be running is one that waits for a callback, and has lent its borrow.
    let engine = unsafe { &mut *context.lent.get().map_or(context.engine.get(), NonNull::as_ptr) };
    guarded(|| {
        let outcome = caught(|| work(engine));
        if !engine.warnings().is_empty() || !context.warnings.borrow().is_empty() {
            context.warnings.replace(engine.warnings().iter().map(|warning| message(warning)).collect());
        }
        if outcome.is_err() || !context.error.borrow().is_empty() {
            context.error.replace(message(outcome.as_ref().err().map_or("", Error::message)));
        }
        outcome
    })
}

/// `run` for an export whose result is an expression.
///
/// # Safety
/// As for `run`.
pub(super) unsafe fn produce<T: Into<crate::eval::Operand>>(
    context: *mut mathilda_context,
    result: Option<&mut *mut mathilda_expr>,
    work: impl FnOnce(&mut Context) -> Result<T>,
) -> mathilda_status {
    // The output may be one of the inputs, so it is written last.
    let (has_output, mut handle) = (result.is_some(), ptr::null_mut());
    let compute = |engine: &mut Context| {
        required(has_output.then_some(()), "result")?;
        work(engine).map(|value| handle = new_handle(value))
    };
    // SAFETY: passed on from the caller.
    let status = unsafe { run(context, compute) };
    if let Some(slot) = result {
        *slot = handle;
    }
    status
}

/// The version of the library, such as "0.1.0". The text is static.
#[unsafe(no_mangle)]
pub extern "C" fn mathilda_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// A context with no definitions and the default limits, to be freed with mathilda_context_free.
/// NULL if it cannot be made.
#[unsafe(no_mangle)]
pub extern "C" fn mathilda_context_new() -> *mut mathilda_context {
    let make = || {
        let engine = Context::new();
        let (cancel, (lent, is_polling, error, warnings)) = (engine.cancel_handle(), Default::default());
        Ok(Box::into_raw(Box::new(mathilda_context {
            engine: engine.into(),
            lent,
            is_polling,
            error,
            warnings,
            cancel,
        })))
    };
    guard(make).unwrap_or(ptr::null_mut())
}

/// Frees a context in which no call is running. Its expressions stay valid.
#[unsafe(no_mangle)]
pub extern "C" fn mathilda_context_free(context: Option<Box<mathilda_context>>) {
    release(context);
}

/// Why the last call on the context failed; empty if it did not. Never NULL. The text belongs to the
/// context, and lasts until its next call that returns a status.
#[unsafe(no_mangle)]
pub extern "C" fn mathilda_error_message(context: Option<&mathilda_context>) -> *const c_char {
    context.map_or(c"the argument `context` is NULL".as_ptr(), |context| context.error.borrow().as_ptr())
}

/// How many warnings the last computation left; 0 for NULL. `1/0` and a misused function succeed with one.
#[unsafe(no_mangle)]
pub extern "C" fn mathilda_warning_count(context: Option<&mathilda_context>) -> usize {
    context.map_or(0, |context| context.warnings.borrow().len())
}

/// A warning, counted from 0; NULL if there is no such one. It lasts as long as an error message.
#[unsafe(no_mangle)]
pub extern "C" fn mathilda_warning(context: Option<&mathilda_context>, index: usize) -> *const c_char {
    let find = |context: &mathilda_context| Some(context.warnings.borrow().get(index)?.as_ptr());
    context.and_then(find).unwrap_or(ptr::null())
}

/// Makes the running call return MATHILDA_CANCELLED. Later calls are not affected. Any thread, or a
/// signal handler of the host, may call this while the context exists.
#[unsafe(no_mangle)]
pub extern "C" fn mathilda_context_cancel(context: Option<&mathilda_context>) -> mathilda_status {
    // One atomic store, which cannot panic. The guard is not safe to enter from a signal handler.
    context.map_or(MATHILDA_BAD_ARGUMENT, |context| {
        context.cancel.cancel();
        MATHILDA_OK
    })
}

/// Sets the time that each later call may take: a positive number of seconds, or INFINITY. The default is 300.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mathilda_context_set_timeout(
    context: *mut mathilda_context,
    seconds: f64,
) -> mathilda_status {
    let time = if seconds > 0.0 {
        Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)
    } else {
        Duration::ZERO
    };
    // SAFETY: the header's contract.
    unsafe { run(context, |engine| engine.set_limits(Limits { time, ..engine.limits() })) }
}

/// One of the counted limits on a call.
pub type mathilda_limit = i32;

/// Nesting depth of an expression. The default is 10000, and the most is 100000.
pub const MATHILDA_LIMIT_DEPTH: mathilda_limit = 0;
/// Definitions applied inside one another. The default is 4096, and the most is 100000.
pub const MATHILDA_LIMIT_RECURSION: mathilda_limit = 1;
/// Rewrites of one expression. The default is 250000.
pub const MATHILDA_LIMIT_ITERATIONS: mathilda_limit = 2;
/// Bits in an integer or a precision. The default is 2^26, and the most is 2000000000.
pub const MATHILDA_LIMIT_INTEGER_BITS: mathilda_limit = 3;
/// Nodes in a result. The default is 20000000, and the most is 2000000000.
pub const MATHILDA_LIMIT_SIZE: mathilda_limit = 4;

/// Bytes that a call holds. Until it is set, it is 2 GiB, and grows with a size limit above the default.
pub const MATHILDA_LIMIT_MEMORY: mathilda_limit = 5;

fn select(limits: &mut Limits, limit: mathilda_limit) -> Result<&mut u64> {
    Ok(match limit {
        MATHILDA_LIMIT_DEPTH => &mut limits.depth,
        MATHILDA_LIMIT_RECURSION => &mut limits.recursion,
        MATHILDA_LIMIT_ITERATIONS => &mut limits.iterations,
        MATHILDA_LIMIT_INTEGER_BITS => &mut limits.integer_bits,
        MATHILDA_LIMIT_SIZE => &mut limits.size,
        MATHILDA_LIMIT_MEMORY => limits.memory.insert(limits.memory_in_force()),
        _ => return Err(Error::argument(format!("{limit} is not a mathilda_limit"))),
    })
}

/// Sets a limit on later calls. A value of 0, or above the most, is a bad argument.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mathilda_context_set_limit(
    context: *mut mathilda_context,
    limit: mathilda_limit,
    value: u64,
) -> mathilda_status {
    let set = |engine: &mut Context| {
        let mut limits = engine.limits();
        *select(&mut limits, limit)? = value;
        engine.set_limits(limits)
    };
    // SAFETY: the header's contract.
    unsafe { run(context, set) }
}

/// Reads a limit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mathilda_context_get_limit(
    context: *mut mathilda_context,
    limit: mathilda_limit,
    value: Option<&mut u64>,
) -> mathilda_status {
    let get = |engine: &mut Context| {
        *required(value, "value")? = *select(&mut engine.limits(), limit)?;
        Ok(())
    };
    // SAFETY: the header's contract.
    unsafe { run(context, get) }
}

/// Sets how many threads, from 1 to 1024, share lists and large sums of fractions. The default is 1.
/// Results do not depend on it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mathilda_context_set_threads(
    context: *mut mathilda_context,
    count: usize,
) -> mathilda_status {
    // SAFETY: the header's contract.
    unsafe { run(context, |engine| engine.set_threads(count)) }
}
