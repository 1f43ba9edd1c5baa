//! Power series with rational coefficients. Each result has as many as its first operand.

use super::dense::{Dense, coefficients_of};
use super::integer::{self, Fmpz};
use super::runtime;
use super::sys::{self, gated};
use crate::limits::{Cost, Permit, Result};
use crate::number::{Number, coprime_ratio, exact_quotient};

/// The constant term must be 1 for the logarithm, not 0 for a negative power, and 0 for the others.
#[derive(Clone, Copy)]
pub(crate) enum SeriesFunction {
    Exp,
    Log,
    Sin,
    Cos,
    Tan,
    Sinh,
    Cosh,
    Tanh,
    Power(i64),
}

struct Series(sys::fmpq_poly_struct);

impl Drop for Series {
    fn drop(&mut self) {
        if !runtime::is_stopped() {
            // SAFETY: initialised in `zero`, and cleared once.
            unsafe { sys::fmpq_poly_clear(&mut self.0) }
        }
    }
}

impl Series {
    fn zero() -> Self {
        super::free_caches_at_thread_exit();
        let mut raw = sys::fmpq_poly_struct::default();
        // SAFETY: initialises a fresh struct.
        unsafe { sys::fmpq_poly_init(&mut raw) };
        Self(raw)
    }

    /// Over the least common denominator the coefficients have no factor in common with it, as FLINT requires.
    fn new(permit: &Permit, written: &OverDenominator) -> Result<Self> {
        let mut series = Self::zero();
        let length = written.numerators.iter().rposition(|n| !n.is_zero()).map_or(0, |last| last + 1);
        // SAFETY: the room for the coefficients is made first, and is filled with valid zeros.
        unsafe {
            gated!(permit, fmpq_poly_fit_length(&mut series.0, length as i64))?;
            for (at, numerator) in written.numerators[..length].iter().enumerate() {
                std::ptr::swap(series.0.coeffs.add(at), &mut Fmpz::new(numerator).0);
            }
        }
        std::mem::swap(&mut series.0.den[0], &mut Fmpz::new(&written.denominator).0);
        series.0.length = length as i64;
        Ok(series)
    }

    fn read(&self, count: usize) -> OverDenominator {
        // SAFETY: the coefficients below the length are valid, and so is the denominator.
        let (mut numerators, denominator): (Vec<Number>, _) = unsafe {
            let all = (0..self.0.length as usize).map(|at| integer::read(&*self.0.coeffs.add(at)));
            (all.collect(), integer::read(&self.0.den[0]))
        };
        numerators.resize(count, Number::ZERO);
        OverDenominator { numerators, denominator }
    }
}

struct OverDenominator {
    numerators: Vec<Number>,
    denominator: Number,
}

impl OverDenominator {
    fn new(coefficients: &[Number]) -> Result<Self> {
        let check_size = |denominator: &Number| {
            crate::limits::check_size(coefficients.len() as f64 * denominator.bits() as f64 / 256.0)
        };
        let last =
            coefficients.iter().rfind(|value| !value.is_zero()).map_or(Number::ONE, Number::denominator);
        check_size(&last)?;
        // The last denominator over each of the others. Neighbours differ by a short ratio, so no long division is made.
        let mut cofactors = vec![Number::ZERO; coefficients.len()];
        let (mut previous, mut cofactor, mut missing) = (last.clone(), Number::ONE, Number::ONE);
        for (at, value) in coefficients.iter().enumerate().rev().filter(|(_, value)| !value.is_zero()) {
            crate::limits::tick()?;
            let denominator = value.denominator();
            cofactor = &cofactor * &(&previous / &denominator);
            if !cofactor.is_integer() {
                missing = missing.lcm(&cofactor.denominator());
            }
            previous = denominator;
            cofactors[at] = cofactor.clone();
        }
        let denominator = &last * &missing;
        check_size(&denominator)?;
        let numerator = |(value, cofactor): (&Number, &Number)| &value.numerator() * &(cofactor * &missing);
        Ok(Self { numerators: coefficients.iter().zip(&cofactors).map(numerator).collect(), denominator })
    }

    /// A gcd of long integers is quick only if it is nearly one of them, or if one is short. The denominators grow by
    /// short steps, so each fraction is reduced by one gcd of the first kind and a few of the second.
    fn coefficients(&self) -> Result<Vec<Number>> {
        // The common denominator so far, what is left of the whole, and a number with all the primes of the first.
        let (mut reached, mut rest, mut primes) = (Number::ONE, self.denominator.clone(), Number::ONE);
        let mut coefficients = Vec::with_capacity(self.numerators.len());
        for numerator in &self.numerators {
            crate::limits::tick()?;
            if numerator.is_zero() {
                coefficients.push(Number::ZERO);
                continue;
            }
            let common = numerator.gcd(&rest);
            let step = exact_quotient(&rest, &common);
            reached = &reached * &step;
            primes = &primes * &exact_quotient(&step, &step.gcd(&primes));
            rest = common;
            let (mut above, mut below) = (exact_quotient(numerator, &rest), reached.clone());
            let mut shared = above.gcd(&primes).gcd(&below);
            while !shared.is_one() {
                crate::limits::tick()?;
                above = exact_quotient(&above, &shared);
                below = exact_quotient(&below, &shared);
                shared = above.gcd(&(&shared * &shared)).gcd(&below);
            }
            coefficients.push(coprime_ratio(&above, &below));
        }
        Ok(coefficients)
    }
}

fn cost(count: usize, bits: f64) -> Cost {
    let words = count as f64 * (1.0 + bits / 64.0);
    Cost { degree: count as f64, size: words / 4.0, bits, work: 512.0 * words, stack: 0.0 }
}

pub(crate) fn product(a: &[Number], b: &[Number]) -> Result<Vec<Number>> {
    let height = |series: &[Number]| series.iter().map(Number::bits).max().unwrap_or(0) as f64;
    let (count, bits) = (a.len(), height(a) + height(b));
    let (a, b) = (OverDenominator::new(a)?, OverDenominator::new(b)?);
    let denominator = &a.denominator * &b.denominator;
    // Over the integers, since FLINT would take a common factor out of fractions that are reduced here anyway.
    let multiply = move |permit: &Permit| {
        let (a, b) = (Dense::new(permit, &a.numerators)?, Dense::new(permit, &b.numerators)?);
        let mut result = Dense::new(permit, &[])?;
        // SAFETY: all three are initialised.
        unsafe { gated!(permit, fmpz_poly_mullow(&mut result.0, &a.0, &b.0, count as i64)) }?;
        Ok(coefficients_of(&result.0))
    };
    let mut numerators = cost(count, bits).run(multiply)?;
    numerators.resize(count, Number::ZERO);
    OverDenominator { numerators, denominator }.coefficients()
}

impl SeriesFunction {
    /// There must be at least one coefficient.
    pub fn of(self, coefficients: &[Number]) -> Result<Vec<Number>> {
        let (count, n) = (coefficients.len(), coefficients.len() as i64);
        let growth = (1..).zip(coefficients).map(|(k, value): (u64, _)| value.bits() / k).max().unwrap_or(0);
        let exponent = if let Self::Power(exponent) = self { exponent.unsigned_abs() } else { 1 };
        let bits = count as f64 * (growth as f64 + (count as f64 * exponent as f64).log2());
        let argument = OverDenominator::new(coefficients)?;
        let apply = move |permit: &Permit| {
            let (argument, mut result, mut inverse) =
                (Series::new(permit, &argument)?, Series::zero(), Series::zero());
            let (out, u) = (&mut result.0, &argument.0);
            // SAFETY: all are initialised, and the count is positive.
            unsafe {
                match self {
                    Self::Exp => gated!(permit, fmpq_poly_exp_series(out, u, n)),
                    Self::Log => gated!(permit, fmpq_poly_log_series(out, u, n)),
                    Self::Sin => gated!(permit, fmpq_poly_sin_series(out, u, n)),
                    Self::Cos => gated!(permit, fmpq_poly_cos_series(out, u, n)),
                    Self::Tan => gated!(permit, fmpq_poly_tan_series(out, u, n)),
                    Self::Tanh => gated!(permit, fmpq_poly_tanh_series(out, u, n)),
                    Self::Sinh => gated!(permit, fmpq_poly_sinh_series(out, u, n)),
                    Self::Cosh => gated!(permit, fmpq_poly_cosh_series(out, u, n)),
                    Self::Power(0..) => gated!(permit, fmpq_poly_pow_trunc(out, u, exponent, n)),
                    Self::Power(_) => {
                        gated!(permit, fmpq_poly_inv_series(&mut inverse.0, u, n))?;
                        gated!(permit, fmpq_poly_pow_trunc(out, &inverse.0, exponent, n))
                    }
                }
            }?;
            Ok(result.read(count))
        };
        cost(count, bits).run(apply)?.coefficients()
    }
}
