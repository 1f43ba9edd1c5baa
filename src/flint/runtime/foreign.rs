//! Calls of C functions through `engine_call`, which an allocation function can jump back to.

use super::jobs::with_job;
use crate::limits::{Permit, Result};
use std::ffi::{c_int, c_void};

const MAX_ARGUMENTS: usize = 8;

/// cbindgen:ignore
#[expect(unused_doc_comments, reason = "it keeps the declarations out of the header")]
unsafe extern "C" {
    fn engine_call(
        function: *const c_void,
        arguments: &[usize; MAX_ARGUMENTS],
        result: &mut usize,
        base: *mut *mut c_void,
    ) -> c_int;
}

/// What is passed in an integer register.
pub(in crate::flint) trait Argument {
    fn to_word(self) -> usize;
}

/// What comes back in one.
pub(in crate::flint) trait Returned {
    fn from_word(word: usize) -> Self;
}

macro_rules! words {
    ($($integer:ty),*) => {$(
        impl Argument for $integer {
            fn to_word(self) -> usize { self as usize }
        }
        impl Returned for $integer {
            fn from_word(word: usize) -> Self { word as Self }
        }
    )*};
}
words!(i32, u32, i64, u64, usize);

impl Argument for gmp_mpfr_sys::mpfr::rnd_t {
    fn to_word(self) -> usize {
        self as usize
    }
}

impl<T> Argument for *const T {
    fn to_word(self) -> usize {
        self.expose_provenance()
    }
}

impl<T> Argument for *mut T {
    fn to_word(self) -> usize {
        self.expose_provenance()
    }
}

impl<T> Returned for *mut T {
    fn from_word(word: usize) -> Self {
        std::ptr::with_exposed_provenance_mut(word)
    }
}

impl Returned for () {
    fn from_word(_: usize) {}
}

/// # Safety
/// The function takes these arguments, and calls no Rust code but the allocation functions.
unsafe fn call(function: *const c_void, given: &[usize]) -> Result<usize> {
    let (mut arguments, mut result, mut no_base) = ([0; MAX_ARGUMENTS], 0, std::ptr::null_mut());
    arguments[..given.len()].copy_from_slice(given);
    with_job(|job| {
        if let Some(failure) = job.and_then(|job| job.failure()) {
            return Err(failure);
        }
        let base = job.map_or(&raw mut no_base, |job| job.base.as_ptr());
        // SAFETY: passed on from the caller. Only a job's base is jumped to.
        let has_returned = unsafe { engine_call(function, &arguments, &mut result, base) } != 0;
        job.filter(|_| !has_returned).map_or(Ok(result), |job| Err(job.recover()))
    })
}

/// A pointer to a function of C.
pub(in crate::flint) struct Foreign<F>(pub F);

macro_rules! arities {
    ($(($($name:ident: $kind:ident),*))*) => {$(
        impl<R: Returned, $($kind: Argument),*> Foreign<unsafe extern "C" fn($($kind),*) -> R> {
            /// # Safety
            /// As for the function itself.
            #[allow(clippy::too_many_arguments, reason = "they are the function's")]
            #[inline]
            pub unsafe fn call(self, permit: &Permit, $($name: $kind),*) -> Result<R> {
                // SAFETY: passed on from the caller.
                unsafe {
                    if !permit.is_stoppable() {
                        return Ok(self.0($($name),*));
                    }
                    call(self.0 as *const c_void, &[$($name.to_word()),*]).map(R::from_word)
                }
            }
        }
    )*};
}

arities! {
    (a: A)
    (a: A, b: B)
    (a: A, b: B, c: C)
    (a: A, b: B, c: C, d: D)
    (a: A, b: B, c: C, d: D, e: E)
    (a: A, b: B, c: C, d: D, e: E, f: F)
    (a: A, b: B, c: C, d: D, e: E, f: F, g: G)
}

/// `stoppable!(permit, function, arguments...)` gives what the function returns, or why it was left. Its outputs
/// are then in any state.
macro_rules! stoppable {
    (@any $argument:expr) => { _ };
    ($permit:expr, $function:expr, $($argument:expr),+ $(,)?) => {{
        let function: unsafe extern "C" fn($($crate::flint::runtime::stoppable!(@any $argument)),+) -> _ = $function;
        $crate::flint::runtime::Foreign(function).call($permit, $($argument),+)
    }};
}
pub(in crate::flint) use stoppable;
