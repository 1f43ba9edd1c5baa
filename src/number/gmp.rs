//! The operations of GMP and MPFR that take more than linear time, each behind the gate.
//!
//! They are total: past a limit they record the failure and return a placeholder.

#![allow(clippy::disallowed_methods, reason = "this is where they belong")]

use super::{Number, Precision};
use crate::limits::{self, Cost, Error, Result};
use rug::integer::IsPrime;
use rug::ops::Pow;
use rug::{Float, Integer, Rational};
use std::cmp::Ordering;
use std::f64::consts::{LOG2_10, LOG2_E};

/// The work for each word of the operands. GMP is quasi-linear where these decide anything.
const PRODUCT: f64 = 64.0;
const QUOTIENT: f64 = 128.0;
const GCD: f64 = 512.0;
const RADIX: f64 = 512.0;

fn on_pair(a: &Number, b: &Number, work_per_word: f64, operation: fn(&Number, &Number) -> Number) -> Number {
    // Operands are within the limit already, so it is the result that is measured against it.
    let cost = Cost { bits: 0.0, ..Cost::of_number((a.bits() + b.bits()) as f64, work_per_word) };
    let (a, b) = (a.clone(), b.clone());
    let result = cost.run_or_record(move |_| operation(&a, &b)).unwrap_or(Number::ONE);
    if result.bits() < LONGEST_UNCHECKED || fits(result.bits() as f64) { result } else { Number::ONE }
}

/// Integers below this many bits are not worth a look at the limit.
const LONGEST_UNCHECKED: u64 = 1 << 14;

/// Whether a number of so many bits is within the limit. If not, the failure is recorded.
pub(super) fn fits(bits: f64) -> bool {
    limits::check_integer_bits(bits).map_err(limits::fail).is_ok()
}

pub(super) fn integer_product(a: &Number, b: &Number) -> Number {
    on_pair(a, b, PRODUCT, |a, b| (a.to_integer() * b.to_integer()).into())
}

pub(super) fn rational_sum(a: &Number, b: &Number) -> Number {
    on_pair(a, b, GCD, |a, b| (a.to_rational() + b.to_rational()).into())
}

pub(super) fn rational_product(a: &Number, b: &Number) -> Number {
    on_pair(a, b, GCD, |a, b| (a.to_rational() * b.to_rational()).into())
}

pub(super) fn rational_gcd(a: &Number, b: &Number) -> Number {
    on_pair(a, b, GCD, |a, b| {
        let ((p, q), (r, s)) = (a.to_rational().into_numer_denom(), b.to_rational().into_numer_denom());
        Rational::from((p.gcd(&r), q.lcm(&s))).into()
    })
}

pub(super) fn floor(real: &Number) -> Number {
    on_pair(&real.exact_value(), &Number::ONE, QUOTIENT, |n, _| n.to_rational().floor().into())
}

/// For integers, with a positive modulus.
pub(super) fn remainder(n: &Number, modulus: &Number) -> Number {
    on_pair(n, modulus, QUOTIENT, |n, modulus| n.to_integer().modulo(&modulus.to_integer()).into())
}

/// The quotient of two integers, of which the second divides the first.
pub(crate) fn exact_quotient(n: &Number, divisor: &Number) -> Number {
    if divisor.is_zero() {
        limits::fail(Error::zero_denominator());
        return Number::ONE;
    }
    on_pair(n, divisor, QUOTIENT, |n, divisor| n.to_integer().div_exact(&divisor.to_integer()).into())
}

/// The inverse of an integer modulo one above 1, if it has one.
pub(crate) fn modular_inverse(n: &Number, modulus: &Number) -> Option<Number> {
    let inverse = on_pair(n, modulus, GCD, |n, modulus| {
        n.to_integer().invert(&modulus.to_integer()).map_or(Number::ZERO, Number::from)
    });
    (!inverse.is_zero()).then_some(inverse)
}

pub(crate) fn kronecker(a: i64, n: u64) -> i64 {
    Integer::from(a).kronecker(&n.into()).into()
}

pub(super) fn compare_rationals(a: &Number, b: &Number) -> Ordering {
    let cost = Cost { bits: 0.0, ..Cost::of_number((a.bits() + b.bits()) as f64, PRODUCT) };
    let (left, right) = (a.to_rational(), b.to_rational());
    // A failed call may still be sorting, and needs an order that is consistent.
    cost.run_or_record(move |_| left.cmp(&right)).unwrap_or_else(|| a.to_f64().total_cmp(&b.to_f64()))
}

/// A rational to a positive power, where the result has about so many bits.
pub(super) fn rational_power(base: &Number, exponent: &Number, bits: f64) -> Number {
    if !fits(bits) {
        return Number::ONE;
    }
    let (base, exponent) = (base.to_rational(), exponent.to_f64() as u32);
    Cost::of_number(bits, PRODUCT).run_or_record(move |_| base.pow(exponent).into()).unwrap_or(Number::ONE)
}

/// The rounded value of a result that is known not to be zero.
fn non_zero(value: Float, precision: Precision) -> Number {
    if value.is_zero() {
        super::warn_of_underflow();
    }
    Number::from_float(value, precision)
}

fn on_floats(
    a: &Number,
    b: &Number,
    work_per_word: f64,
    operation: fn(Float, Float) -> Float,
) -> (Float, Precision) {
    let precision = a.precision().into_iter().chain(b.precision()).min().unwrap_or(Precision::Machine);
    let (a, b) = (a.to_float(precision.bits()), b.to_float(precision.bits()));
    let value =
        Cost::of_number(precision.bits().into(), work_per_word).run_or_record(move |_| operation(a, b));
    (value.unwrap_or_else(|| Float::with_val(2, 1)), precision)
}

pub(super) fn real_sum(a: &Number, b: &Number) -> Number {
    let (value, precision) = on_floats(a, b, 1.0, |a, b| a + b);
    Number::from_float(value, precision)
}

fn real_scaling(a: &Number, b: &Number, operation: fn(Float, Float) -> Float) -> Number {
    let (value, precision) = on_floats(a, b, QUOTIENT, operation);
    if a.is_zero() || b.is_zero() { Number::from_float(value, precision) } else { non_zero(value, precision) }
}

pub(super) fn real_product(a: &Number, b: &Number) -> Number {
    real_scaling(a, b, |a, b| a * b)
}

pub(super) fn real_quotient(a: &Number, b: &Number) -> Number {
    real_scaling(a, b, |a, b| a / b)
}

/// A non-zero inexact real to an integer power.
pub(super) fn real_power(base: &Number, exponent: &Number, precision: Precision) -> Number {
    // MPFR squares once for each bit of the exponent, and works with as many extra bits.
    let (squarings, bits) = (exponent.bits() as f64, f64::from(precision.bits()));
    let cost = Cost::of_number(bits + squarings, PRODUCT * squarings);
    let (base, exponent) = (base.to_float(precision.bits()), exponent.to_integer());
    cost.run_or_record(move |_| base.pow(exponent)).map_or(Number::ONE, |value| non_zero(value, precision))
}

pub(super) fn ratio_to_float(ratio: &Number, bits: u32) -> Float {
    let ratio = ratio.to_rational();
    let value = Cost::of_number(bits.into(), QUOTIENT).run_or_record(move |_| Float::with_val(bits, ratio));
    value.unwrap_or_else(|| Float::with_val(2, 1))
}

/// The floor of a root of a non-negative integer, and whether it is exact.
pub(crate) fn integer_root(n: &Number, order: u32) -> (Number, bool) {
    let (cost, n) = (Cost::of_number(n.bits() as f64, GCD), n.to_integer().abs());
    let root = move |_: &_| {
        let (root, remainder) = n.root_rem(Integer::new(), order.max(1));
        (root.into(), remainder == 0)
    };
    cost.run_or_record(root).unwrap_or((Number::ONE, false))
}

pub(super) fn is_perfect_power(n: &Number) -> bool {
    let (cost, n) = (Cost::of_number(n.bits() as f64, 8.0 * GCD), n.to_integer());
    cost.run_or_record(move |_| n.is_perfect_power()).unwrap_or(false)
}

/// A non-zero integer without its factors of a base above 1, and their count.
pub(super) fn without_factor(n: &Number, base: &Number) -> (Number, i64) {
    let (cost, whole, base) = (Cost::of_number(n.bits() as f64, GCD), n.to_integer(), base.to_integer());
    let found = cost.run_or_record(move |_| whole.remove_factor(&base));
    found.map_or_else(|| (n.clone(), 0), |(rest, count)| (rest.into(), count.into()))
}

pub(crate) fn is_probably_prime(n: &Number) -> Result<bool> {
    let (bits, n) = (n.bits() as f64, n.to_integer());
    Cost::of_number(bits, PRODUCT * bits).run(move |_| Ok(n.is_probably_prime(25) != IsPrime::No))
}

/// The factorial of a non-negative integer.
pub(crate) fn factorial(n: &Number) -> Number {
    let n = n.to_f64();
    let bits = (n * ((n + 1.0).log2() - LOG2_E)).max(0.0);
    if !fits(bits) {
        return Number::ONE;
    }
    let compute = move |_: &_| Integer::from(Integer::factorial(n as u32)).into();
    Cost::of_number(bits, 4.0 * PRODUCT).run_or_record(compute).unwrap_or(Number::ONE)
}

/// Reads decimal digits after an optional sign.
pub(super) fn read_integer(text: &str) -> Result<Number> {
    let text = text.to_owned();
    Cost::of_number(text.len() as f64 * LOG2_10, RADIX).run(move |_| {
        text.parse::<Integer>().map(Number::from).map_err(|why| Error::internal(why.to_string()))
    })
}

pub(super) fn write_integer(n: &Number) -> String {
    let (cost, n) = (Cost { bits: 0.0, ..Cost::of_number(n.bits() as f64, RADIX) }, n.to_integer());
    cost.run_or_record(move |_| n.to_string()).unwrap_or_default()
}

/// Reads a real such as `1.5e-3`, with some bits to spare.
pub(super) fn read_real(text: String, precision: Precision, spare_bits: u32) -> Result<Number> {
    let is_zero = !text.split('e').next().unwrap_or_default().contains(|c| matches!(c, '1'..='9'));
    let cost = Cost::of_number(f64::from(precision.bits()).max(text.len() as f64), RADIX);
    let read =
        move |_: &_| Float::parse(&text).map(|parsed| Float::with_val(precision.bits() + spare_bits, parsed));
    let value = cost.run_or_record(read).unwrap_or_else(|| Ok(Float::with_val(2, 1)));
    let value = value.map_err(|why| Error::argument(why.to_string()))?;
    Ok(if is_zero { Number::from_float(value, precision) } else { non_zero(value, precision) })
}

/// So many digits of a real's magnitude, and the power of ten of the first.
pub(super) fn write_real(value: &Float, digits: u32) -> (String, i64) {
    let (cost, value) = (Cost::of_number(value.prec().into(), RADIX), value.clone());
    let write = move |_: &_| {
        let (_, text, exponent) = value.to_sign_string_exp(10, Some(digits as usize));
        (text, exponent.map_or(0, |exponent| i64::from(exponent) - 1))
    };
    cost.run_or_record(write).unwrap_or(("1".into(), 0))
}
