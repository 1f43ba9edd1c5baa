//! The functions of GMP and MPFR that take more than linear time, as calls that can be stopped. `number/gmp.rs`
//! states their costs.

use super::stoppable;
use crate::limits::{Permit, Result};
use gmp_mpfr_sys::{gmp, mpfr};
use rug::{Float, Integer, Rational};
use std::cmp::Ordering;
use std::ffi::{CStr, c_int};
use std::mem::ManuallyDrop;

const NEAREST: mpfr::rnd_t = mpfr::rnd_t::RNDN;

/// A fresh output, which is forgotten if its call is left. The job frees its blocks.
fn written<T, R>(fresh: T, write: impl FnOnce(&mut T) -> Result<R>) -> Result<(T, R)> {
    let mut output = ManuallyDrop::new(fresh);
    write(&mut output).map(|status| (ManuallyDrop::into_inner(output), status))
}

fn integer<R>(write: impl FnOnce(*mut gmp::mpz_t) -> Result<R>) -> Result<(Integer, R)> {
    written(Integer::new(), |output| write(output.as_raw_mut()))
}

fn float(bits: u32, write: impl FnOnce(*mut mpfr::mpfr_t) -> Result<c_int>) -> Result<Float> {
    Ok(written(Float::new(bits), |output| write(output.as_raw_mut()))?.0)
}

#[derive(Clone, Copy)]
pub(crate) enum OnIntegers {
    Product,
    Gcd,
    Lcm,
    /// The last three need a divisor that is not zero.
    FloorQuotient,
    ExactQuotient,
    Remainder,
}

impl OnIntegers {
    pub fn of(self, permit: &Permit, a: &Integer, b: &Integer) -> Result<Integer> {
        let function = match self {
            Self::Product => gmp::mpz_mul,
            Self::Gcd => gmp::mpz_gcd,
            Self::Lcm => gmp::mpz_lcm,
            Self::FloorQuotient => gmp::mpz_fdiv_q,
            Self::ExactQuotient => gmp::mpz_divexact,
            Self::Remainder => gmp::mpz_mod,
        };
        assert!(!b.is_zero() || matches!(self, Self::Product | Self::Gcd | Self::Lcm));
        // SAFETY: the operands are valid, and no divisor is zero.
        Ok(integer(|out| unsafe { stoppable!(permit, function, out, a.as_raw(), b.as_raw()) })?.0)
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Arithmetic {
    Sum,
    Product,
    Quotient,
}

impl Arithmetic {
    pub fn of_rationals(self, permit: &Permit, a: &Rational, b: &Rational) -> Result<Rational> {
        let function = match self {
            Self::Sum => gmp::mpq_add,
            Self::Product => gmp::mpq_mul,
            Self::Quotient => gmp::mpq_div,
        };
        assert!(!b.is_zero() || !matches!(self, Self::Quotient));
        // SAFETY: the operands are in lowest terms, and no divisor is zero.
        let write = |out: &mut Rational| unsafe {
            stoppable!(permit, function, out.as_raw_mut(), a.as_raw(), b.as_raw())
        };
        Ok(written(Rational::new(), write)?.0)
    }

    pub fn of_floats(self, permit: &Permit, a: &Float, b: &Float) -> Result<Float> {
        let function = match self {
            Self::Sum => mpfr::add,
            Self::Product => mpfr::mul,
            Self::Quotient => mpfr::div,
        };
        // SAFETY: these accept any operands.
        float(a.prec(), |out| unsafe { stoppable!(permit, function, out, a.as_raw(), b.as_raw(), NEAREST) })
    }
}

/// The numerator and the denominator must be coprime, and the denominator positive.
pub(crate) fn in_lowest_terms(numerator: Integer, denominator: Integer) -> Rational {
    // SAFETY: as stated. Anything else would make later results wrong, and no memory unsafe.
    unsafe { Rational::from_canonical(numerator, denominator) }
}

pub(crate) fn inverse(permit: &Permit, n: &Integer, modulus: &Integer) -> Result<Option<Integer>> {
    assert!(!modulus.is_zero());
    // SAFETY: the modulus is not zero.
    let (inverse, exists) =
        integer(|out| unsafe { stoppable!(permit, gmp::mpz_invert, out, n.as_raw(), modulus.as_raw()) })?;
    Ok((exists != 0).then_some(inverse))
}

pub(crate) fn compare(permit: &Permit, a: &Rational, b: &Rational) -> Result<Ordering> {
    // SAFETY: reads valid operands.
    Ok(unsafe { stoppable!(permit, gmp::mpq_cmp, a.as_raw(), b.as_raw()) }?.cmp(&0))
}

pub(crate) fn power(permit: &Permit, base: &Integer, exponent: u32) -> Result<Integer> {
    // SAFETY: the caller has bounded the size of the power.
    Ok(integer(|out| unsafe { stoppable!(permit, gmp::mpz_pow_ui, out, base.as_raw(), exponent.into()) })?.0)
}

pub(crate) fn real_power(permit: &Permit, base: &Float, exponent: &Integer) -> Result<Float> {
    // SAFETY: accepts any operands.
    float(base.prec(), |out| unsafe {
        stoppable!(permit, mpfr::pow_z, out, base.as_raw(), exponent.as_raw(), NEAREST)
    })
}

pub(crate) fn rounded(permit: &Permit, ratio: &Rational, bits: u32) -> Result<Float> {
    // SAFETY: accepts any rational.
    float(bits, |out| unsafe { stoppable!(permit, mpfr::set_q, out, ratio.as_raw(), NEAREST) })
}

/// The floor of a root, and whether it is exact.
pub(crate) fn root(permit: &Permit, n: &Integer, order: u32) -> Result<(Integer, bool)> {
    assert!(!n.is_negative() && order > 0);
    // SAFETY: the root exists.
    let (root, is_exact) =
        integer(|out| unsafe { stoppable!(permit, gmp::mpz_root, out, n.as_raw(), order.into()) })?;
    Ok((root, is_exact != 0))
}

pub(crate) fn is_perfect_power(permit: &Permit, n: &Integer) -> Result<bool> {
    // SAFETY: reads a valid integer.
    Ok(unsafe { stoppable!(permit, gmp::mpz_perfect_power_p, n.as_raw()) }? != 0)
}

/// The integer without its factors of a base, and their count.
pub(crate) fn without_factor(permit: &Permit, n: &Integer, base: &Integer) -> Result<(Integer, i64)> {
    assert!(!base.is_zero());
    // SAFETY: the base is not zero.
    let (rest, count) =
        integer(|out| unsafe { stoppable!(permit, gmp::mpz_remove, out, n.as_raw(), base.as_raw()) })?;
    Ok((rest, count as i64))
}

pub(crate) fn is_probably_prime(permit: &Permit, n: &Integer) -> Result<bool> {
    const ROUNDS: c_int = 25;
    // SAFETY: reads a valid integer.
    Ok(unsafe { stoppable!(permit, gmp::mpz_probab_prime_p, n.as_raw(), ROUNDS) }? != 0)
}

pub(crate) fn factorial(permit: &Permit, n: u32) -> Result<Integer> {
    // SAFETY: the caller has bounded the size of the result.
    Ok(integer(|out| unsafe { stoppable!(permit, gmp::mpz_fac_ui, out, n.into()) })?.0)
}

/// `None` unless the text is decimal digits after an optional minus sign.
pub(crate) fn read_integer(permit: &Permit, text: &CStr) -> Result<Option<Integer>> {
    // SAFETY: the text is terminated.
    let (value, status) =
        integer(|out| unsafe { stoppable!(permit, gmp::mpz_set_str, out, text.as_ptr(), 10) })?;
    Ok((status == 0).then_some(value))
}

/// `None` unless the text is a decimal real.
pub(crate) fn read_real(permit: &Permit, text: &CStr, bits: u32) -> Result<Option<Float>> {
    // SAFETY: the text is terminated.
    let write = |out: &mut Float| unsafe {
        stoppable!(permit, mpfr::set_str, out.as_raw_mut(), text.as_ptr(), 10, NEAREST)
    };
    let (value, status) = written(Float::new(bits), write)?;
    Ok((status == 0).then_some(value))
}

fn up_to_terminator(mut buffer: Vec<u8>) -> String {
    buffer.truncate(buffer.iter().position(|&byte| byte == 0).unwrap_or(0));
    String::from_utf8(buffer).unwrap_or_default()
}

pub(crate) fn write_integer(permit: &Permit, n: &Integer) -> Result<String> {
    // SAFETY: the buffer has room for the digits, a sign and the terminator, as GMP asks.
    unsafe {
        let mut buffer = vec![0u8; gmp::mpz_sizeinbase(n.as_raw(), 10) + 2];
        stoppable!(permit, gmp::mpz_get_str, buffer.as_mut_ptr().cast(), 10, n.as_raw())?;
        Ok(up_to_terminator(buffer))
    }
}

/// So many digits of a finite real after its sign, and the power of ten just above the first.
pub(crate) fn write_real(permit: &Permit, value: &Float, digits: usize) -> Result<(String, i64)> {
    const LEAST_BUFFER: usize = 7;
    assert!(digits > 0);
    let (mut buffer, mut exponent) = (vec![0u8; LEAST_BUFFER.max(digits + 2)], 0);
    // SAFETY: the buffer has the size that MPFR asks for.
    unsafe {
        stoppable!(
            permit,
            mpfr::get_str,
            buffer.as_mut_ptr().cast(),
            &mut exponent,
            10,
            digits,
            value.as_raw(),
            NEAREST
        )
    }?;
    #[allow(clippy::useless_conversion, reason = "a `long` has 32 bits on Windows")]
    Ok((up_to_terminator(buffer), exponent.into()))
}
