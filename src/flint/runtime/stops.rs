//! Tests that leave work at one allocation after another. `tests/c/memory.c` has the limits stop such work, under valgrind.

use super::jobs::free_caches;
use crate::Context;
use crate::flint::sys;
use crate::limits::{self, Error, Result};
use std::cell::Cell;
use std::ffi::c_void;

#[derive(Clone, Copy)]
struct Plan {
    /// So many allocations are granted first.
    granted: u64,
    /// Smaller ones are not counted.
    least_bytes: usize,
}

thread_local! {
    static PLAN: Cell<Option<Plan>> = const { Cell::new(None) };
}

pub(super) fn count_down(size: usize) -> Result<()> {
    let Some(plan) = PLAN.get().filter(|plan| size >= plan.least_bytes) else { return Ok(()) };
    PLAN.set(plan.granted.checked_sub(1).map(|granted| Plan { granted, ..plan }));
    if plan.granted == 0 { Err(Error::out_of_memory("stopped by the test")) } else { Ok(()) }
}

/// Overwrites a block that is about to be freed, so that a later use of it shows.
///
/// # Safety
/// The block is live.
pub(super) unsafe fn spoil(block: *mut c_void) {
    if PLAN.get().is_some() {
        // SAFETY: passed on from the caller.
        unsafe { block.cast::<u8>().write_bytes(0xDD, super::system::block_size(block)) }
        // The compiler would drop a write that only `free` follows.
        std::hint::black_box(block);
    }
}

/// Starts from empty caches each time, and returns how often the work was left.
fn leave_and_repeat(source: &str, least_bytes: usize, counts: impl Iterator<Item = u64>) -> usize {
    limits::stay_on_this_thread();
    let (expected, mut stops) = (Context::new().eval(source).unwrap(), 0);
    for granted in counts {
        free_caches();
        PLAN.set(Some(Plan { granted, least_bytes }));
        let outcome = Context::new().eval(source);
        if PLAN.take().is_some() {
            break;
        }
        match outcome {
            Ok(value) => assert!(value == expected, "{source} at {granted}"),
            Err(error) => {
                assert_eq!(error.message(), "stopped by the test");
                stops += 1;
            }
        }
        assert!(Context::new().eval(source).as_ref() == Ok(&expected), "{source} after {granted}");
    }
    stops
}

#[test]
fn work_can_be_left_at_any_allocation() {
    for source in [
        "N[Zeta[1/3 + 5 I] + Gamma[1/3] + Pi, 400]",
        "N[BesselK[1/3, 2] + EllipticPi[2, 1/3] + Log[3], 40]",
        "Factor[Expand[(3^90 x^3 y + 5^70 x + 1) (x^2 - 7^50 y)]]",
        "Factor[x^12 + 3 x + 1, Modulus -> 2^127 - 1]",
        "Det[Table[i^(3 + j), {i, 30}, {j, 30}]] + GCD[3^90000 + 1, 5^70000 + 1]",
        "Sqrt[2 + Sqrt[3]] + 2^(1/3) == (Sqrt[2] + Sqrt[6])/2 + 2^(1/3)",
    ] {
        let counts = (0..40).chain((0..60).map(|step| 40 + step * step * step));
        assert!(leave_and_repeat(source, 0, counts) > 3, "{source}");
    }
}

#[test]
fn work_can_be_left_while_the_buffer_of_the_fft_grows() {
    let products = "Table[Expand[(3^k x + 5^k) (7^k x + 1)], {k, {10^5, 3 10^5}}]";
    assert!(leave_and_repeat(products, 1 << 16, 0..) > 3);
}

#[test]
fn work_can_be_left_while_a_constant_is_computed_again() {
    let values = "Table[N[Log[2] + Pi, digits], {digits, {2000, 3000}}]";
    assert!(leave_and_repeat(values, 1 << 10, 0..) > 3);
}

/// The pool notes that its list is longer before it is. The cached Bernoulli numbers then return to that list.
#[test]
fn work_can_be_left_while_the_pool_of_integers_grows() {
    const MORE_THAN_A_POOL: i64 = 5000;
    let fill_and_clear = |permit: &limits::Permit| {
        // SAFETY: the vector has that many integers, and is cleared once.
        unsafe {
            sys::gated!(permit, bernoulli_cache_compute(1000))?;
            let integers = sys::gated!(permit, _fmpz_vec_init(MORE_THAN_A_POOL))?;
            for at in 0..MORE_THAN_A_POOL {
                sys::gated!(permit, fmpz_set_ui(integers.offset(at as isize), u64::MAX))?;
            }
            PLAN.set(Some(Plan { granted: 0, least_bytes: 1 << 14 }));
            sys::gated!(permit, _fmpz_vec_clear(integers, MORE_THAN_A_POOL))
        }
    };
    let error = limits::Cost::of_number(64.0, 1e5).run(fill_and_clear).unwrap_err();
    assert_eq!(error.message(), "stopped by the test");
}

#[test]
fn an_error_of_flint_is_an_error_of_the_call() {
    let divide = |permit: &limits::Permit| {
        let (mut quotient, one, zero) = (0, 1, 0);
        // SAFETY: the integers are valid.
        unsafe { sys::gated!(permit, fmpz_fdiv_q(&mut quotient, &one, &zero)) }
    };
    let error = limits::Cost::of_number(64.0, 1e5).run(divide).unwrap_err();
    assert_eq!(error.message(), "FLINT met a division by zero");
}
