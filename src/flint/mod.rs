//! Owning wrappers around FLINT.
//!
//! FLINT aborts the process on a zero divisor, a bad index or a failed allocation. Each wrapper
//! therefore checks its arguments, and `sys` makes it state its cost to the gate. FLINT's plain-data
//! structs start out zeroed (`Default`) and are initialised at once.

#![allow(unsafe_code)]

mod algebraic;
mod ball;
mod cost;
mod easy_factors;
mod integer;
pub(crate) mod matrix;
pub(crate) mod modular;
mod poly;
mod poly_algorithms;
mod special;
mod sys;

pub(crate) use algebraic::Algebraic;
pub(crate) use ball::{Ball, BallFunction, Constant};
pub(crate) use poly::{Exponents, Poly, PolyBuilder, Variables};
pub(crate) use poly_algorithms::Factorization;
pub(crate) use special::Special;

struct ThreadCaches;

impl Drop for ThreadCaches {
    fn drop(&mut self) {
        // SAFETY: frees only this thread's caches, FLINT's and MPFR's. Live objects stay valid.
        unsafe { sys::flint_cleanup() }
    }
}

thread_local! {
    static CACHES: ThreadCaches = const { ThreadCaches };
}

/// Arranges for this thread's caches to be freed when it ends.
#[inline]
pub(crate) fn free_caches_at_thread_exit() {
    // Fails only while the thread is already ending.
    let _ = CACHES.try_with(|_| ());
}
