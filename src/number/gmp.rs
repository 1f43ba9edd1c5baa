//! The operations of GMP and MPFR that take more than linear time, each behind the gate.
//!
//! They are total: past a limit they record the failure and return a placeholder.

use super::{Number, Precision};
use crate::flint::runtime::gmp::{self, Arithmetic, OnIntegers};
use crate::limits::{self, Cost, Error, Permit, Result};
use rug::{Float, Integer};
use std::borrow::Cow;
use std::cmp::Ordering;
use std::f64::consts::{LOG2_10, LOG2_E};
use std::ffi::CString;

/// The work for each word of the operands. GMP is quasi-linear where these decide anything.
const PRODUCT: f64 = 64.0;
const QUOTIENT: f64 = 128.0;
const GCD: f64 = 512.0;
const RADIX: f64 = 512.0;

type Operation = fn(&Permit, &Number, &Number) -> Result<Number>;

fn on_pair(a: &Number, b: &Number, work_per_word: f64, operation: Operation) -> Number {
    // Operands are within the limit already, so it is the result that is measured against it.
    let cost = Cost { bits: 0.0, ..Cost::of_number((a.bits() + b.bits()) as f64, work_per_word) };
    let (a, b) = (a.clone(), b.clone());
    let result = cost.run_or_record(move |permit| operation(permit, &a, &b)).unwrap_or(Number::ONE);
    if result.bits() < LONGEST_UNCHECKED || fits(result.bits() as f64) { result } else { Number::ONE }
}

/// Integers below this many bits are not worth a look at the limit.
const LONGEST_UNCHECKED: u64 = 1 << 14;

/// Whether a number of so many bits is within the limit. If not, the failure is recorded.
pub(super) fn fits(bits: f64) -> bool {
    limits::check_integer_bits(bits).map_err(limits::fail).is_ok()
}

fn on_integers(operation: OnIntegers, permit: &Permit, a: &Number, b: &Number) -> Result<Number> {
    operation.of(permit, &as_integer(a), &as_integer(b)).map(Number::from)
}

fn as_integer(n: &Number) -> Cow<'_, Integer> {
    if let Number::Big(big) = n { Cow::Borrowed(big) } else { Cow::Owned(n.to_integer()) }
}

pub(super) fn integer_product(a: &Number, b: &Number) -> Number {
    on_pair(a, b, PRODUCT, |permit, a, b| on_integers(OnIntegers::Product, permit, a, b))
}

pub(super) fn rational_sum(a: &Number, b: &Number) -> Number {
    on_pair(a, b, GCD, |permit, a, b| {
        Ok(Arithmetic::Sum.of_rationals(permit, &a.to_rational(), &b.to_rational())?.into())
    })
}

pub(super) fn rational_product(a: &Number, b: &Number) -> Number {
    on_pair(a, b, GCD, |permit, a, b| {
        Ok(Arithmetic::Product.of_rationals(permit, &a.to_rational(), &b.to_rational())?.into())
    })
}

pub(super) fn rational_gcd(a: &Number, b: &Number) -> Number {
    on_pair(a, b, GCD, |permit, a, b| {
        if a.is_integer() && b.is_integer() {
            return on_integers(OnIntegers::Gcd, permit, a, b);
        }
        let ((p, q), (r, s)) = (a.to_rational().into_numer_denom(), b.to_rational().into_numer_denom());
        Ok(gmp::in_lowest_terms(OnIntegers::Gcd.of(permit, &p, &r)?, OnIntegers::Lcm.of(permit, &q, &s)?)
            .into())
    })
}

pub(super) fn floor(real: &Number) -> Number {
    on_pair(&real.exact_value(), &Number::ONE, QUOTIENT, |permit, n, _| {
        on_integers(OnIntegers::FloorQuotient, permit, &n.numerator(), &n.denominator())
    })
}

/// For integers, with a positive modulus.
pub(super) fn remainder(n: &Number, modulus: &Number) -> Number {
    on_pair(n, modulus, QUOTIENT, |permit, n, modulus| on_integers(OnIntegers::Remainder, permit, n, modulus))
}

/// The quotient of two integers, of which the second divides the first.
pub(crate) fn exact_quotient(n: &Number, divisor: &Number) -> Number {
    if divisor.is_zero() {
        limits::fail(Error::zero_denominator());
        return Number::ONE;
    }
    on_pair(n, divisor, QUOTIENT, |permit, n, divisor| {
        on_integers(OnIntegers::ExactQuotient, permit, n, divisor)
    })
}

/// The inverse of an integer modulo one above 1, if it has one.
pub(crate) fn modular_inverse(n: &Number, modulus: &Number) -> Option<Number> {
    let inverse = on_pair(n, modulus, GCD, |permit, n, modulus| {
        Ok(gmp::inverse(permit, &n.to_integer(), &modulus.to_integer())?.map_or(Number::ZERO, Number::from))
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
    cost.run_or_record(move |permit| gmp::compare(permit, &left, &right))
        .unwrap_or_else(|| a.to_f64().total_cmp(&b.to_f64()))
}

/// For integers with no common factor, of which the second is positive.
pub(crate) fn coprime_ratio(numerator: &Number, denominator: &Number) -> Number {
    if limits::failed() {
        return Number::ONE;
    }
    gmp::in_lowest_terms(numerator.to_integer(), denominator.to_integer()).into()
}

/// A rational to a positive power, where the result has about so many bits.
pub(super) fn rational_power(base: &Number, exponent: &Number, bits: f64) -> Number {
    if !fits(bits) {
        return Number::ONE;
    }
    let (base, exponent) = (base.to_rational(), exponent.to_f64() as u32);
    let raise = move |permit: &Permit| {
        let [top, bottom] = [base.numer(), base.denom()].map(|part| gmp::power(permit, part, exponent));
        Ok(gmp::in_lowest_terms(top?, bottom?).into())
    };
    Cost::of_number(bits, PRODUCT).run_or_record(raise).unwrap_or(Number::ONE)
}

/// The rounded value of a result that is known not to be zero.
fn non_zero(value: Float, precision: Precision) -> Number {
    if value.is_zero() {
        super::warn_of_underflow();
    }
    Number::from_float(value, precision)
}

fn on_floats(a: &Number, b: &Number, work_per_word: f64, operation: Arithmetic) -> (Float, Precision) {
    let precision = a.precision().into_iter().chain(b.precision()).min().unwrap_or(Precision::Machine);
    let (a, b) = (a.to_float(precision.bits()), b.to_float(precision.bits()));
    let value = Cost::of_number(precision.bits().into(), work_per_word)
        .run_or_record(move |permit| operation.of_floats(permit, &a, &b));
    (value.unwrap_or_else(|| Float::with_val(2, 1)), precision)
}

pub(super) fn real_sum(a: &Number, b: &Number) -> Number {
    let (value, precision) = on_floats(a, b, 1.0, Arithmetic::Sum);
    Number::from_float(value, precision)
}

fn real_scaling(a: &Number, b: &Number, operation: Arithmetic) -> Number {
    let (value, precision) = on_floats(a, b, QUOTIENT, operation);
    if a.is_zero() || b.is_zero() { Number::from_float(value, precision) } else { non_zero(value, precision) }
}

pub(super) fn real_product(a: &Number, b: &Number) -> Number {
    real_scaling(a, b, Arithmetic::Product)
}

pub(super) fn real_quotient(a: &Number, b: &Number) -> Number {
    real_scaling(a, b, Arithmetic::Quotient)
}

/// A non-zero inexact real to an integer power.
pub(super) fn real_power(base: &Number, exponent: &Number, precision: Precision) -> Number {
    // MPFR squares once for each bit of the exponent, and works with as many extra bits.
    let (squarings, bits) = (exponent.bits() as f64, f64::from(precision.bits()));
    let cost = Cost::of_number(bits + squarings, PRODUCT * squarings);
    let (base, exponent) = (base.to_float(precision.bits()), exponent.to_integer());
    cost.run_or_record(move |permit| gmp::real_power(permit, &base, &exponent))
        .map_or(Number::ONE, |value| non_zero(value, precision))
}

pub(super) fn ratio_to_float(ratio: &Number, bits: u32) -> Float {
    let ratio = ratio.to_rational();
    let value = Cost::of_number(bits.into(), QUOTIENT)
        .run_or_record(move |permit| gmp::rounded(permit, &ratio, bits));
    value.unwrap_or_else(|| Float::with_val(2, 1))
}

/// The floor of a root of a non-negative integer, and whether it is exact.
pub(crate) fn integer_root(n: &Number, order: u32) -> (Number, bool) {
    let (cost, n) = (Cost::of_number(n.bits() as f64, GCD), n.to_integer().abs());
    let found = cost.run_or_record(move |permit| gmp::root(permit, &n, order.max(1)));
    found.map_or((Number::ONE, false), |(root, is_exact)| (root.into(), is_exact))
}

pub(super) fn is_perfect_power(n: &Number) -> bool {
    let (cost, n) = (Cost::of_number(n.bits() as f64, 8.0 * GCD), n.to_integer());
    cost.run_or_record(move |permit| gmp::is_perfect_power(permit, &n)).unwrap_or(false)
}

/// A non-zero integer without its factors of a base above 1, and their count.
pub(super) fn without_factor(n: &Number, base: &Number) -> (Number, i64) {
    let (cost, whole, base) = (Cost::of_number(n.bits() as f64, GCD), n.to_integer(), base.to_integer());
    let found = cost.run_or_record(move |permit| gmp::without_factor(permit, &whole, &base));
    found.map_or_else(|| (n.clone(), 0), |(rest, count)| (rest.into(), count))
}

pub(crate) fn is_probably_prime(n: &Number) -> Result<bool> {
    let (bits, n) = (n.bits() as f64, n.to_integer());
    Cost::of_number(bits, PRODUCT * bits).run(move |permit| gmp::is_probably_prime(permit, &n))
}

/// The factorial of a non-negative integer.
pub(crate) fn factorial(n: &Number) -> Number {
    let n = n.to_f64();
    let bits = (n * ((n + 1.0).log2() - LOG2_E)).max(0.0);
    if !fits(bits) {
        return Number::ONE;
    }
    let compute = move |permit: &Permit| gmp::factorial(permit, n as u32).map(Number::from);
    Cost::of_number(bits, 4.0 * PRODUCT).run_or_record(compute).unwrap_or(Number::ONE)
}

/// Reads decimal digits after an optional sign.
pub(super) fn read_integer(text: &str) -> Result<Number> {
    let cost = Cost::of_number(text.len() as f64 * LOG2_10, RADIX);
    let text = CString::new(text.trim_start_matches('+')).unwrap_or_default();
    let value = cost.run(move |permit| gmp::read_integer(permit, &text))?;
    value.map(Number::from).ok_or_else(|| Error::internal("an integer has a character that is no digit"))
}

pub(super) fn write_integer(n: &Number) -> String {
    let (cost, n) = (Cost { bits: 0.0, ..Cost::of_number(n.bits() as f64, RADIX) }, n.to_integer());
    cost.run_or_record(move |permit| gmp::write_integer(permit, &n)).unwrap_or_default()
}

/// Reads a real such as `1.5e-3`, with some bits to spare.
pub(super) fn read_real(text: String, precision: Precision, spare_bits: u32) -> Result<Number> {
    let is_zero = !text.split('e').next().unwrap_or_default().contains(|c| matches!(c, '1'..='9'));
    let cost = Cost::of_number(f64::from(precision.bits()).max(text.len() as f64), RADIX);
    let text = CString::new(text).unwrap_or_default();
    let read = move |permit: &Permit| gmp::read_real(permit, &text, precision.bits() + spare_bits);
    let value = cost.run_or_record(read).unwrap_or_else(|| Some(Float::with_val(2, 1)));
    let value = value.ok_or_else(|| Error::argument("a real number is malformed"))?;
    Ok(if is_zero { Number::from_float(value, precision) } else { non_zero(value, precision) })
}

/// So many digits of a real's magnitude, and the power of ten of the first.
pub(super) fn write_real(value: &Float, digits: u32) -> (String, i64) {
    if value.is_zero() {
        return ("0".into(), 0);
    }
    let (cost, value) = (Cost::of_number(value.prec().into(), RADIX), value.clone().abs());
    let written = cost.run_or_record(move |permit| gmp::write_real(permit, &value, digits as usize));
    written.map_or(("1".into(), 0), |(text, exponent)| (text, exponent - 1))
}
