//! Multiplicative structure of integers.

use super::Number;
use super::arithmetic::{LONG_GCD, allowed};
use crate::limits::{self, Result};
use rug::Integer;

const TRIAL_BOUND: u32 = 1 << 15;

pub(super) fn gcd(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

fn trial_divisors() -> impl Iterator<Item = u32> {
    [2, 3].into_iter().chain((6..TRIAL_BOUND).step_by(6).flat_map(|k| [k - 1, k + 1]))
}

/// Writes a positive integer as powers of coprime bases, none a perfect power. The bases are the
/// primes below the trial bound and at most one cofactor.
pub(crate) fn partial_factors(n: &Number) -> Vec<(Number, i64)> {
    let Some(mut rest) = n.as_i64() else {
        let n = n.to_integer();
        let long = u64::from(n.significant_bits()) > LONG_GCD / 16;
        return limits::offload_if(long, move || factor_big(n)).map_err(limits::fail).unwrap_or_default();
    };
    let mut factors = Vec::new();
    for p in trial_divisors().map(i64::from) {
        if p * p > rest {
            factors.extend((rest > 1).then_some((rest.into(), 1)));
            return factors;
        }
        let mut count = 0;
        while rest % p == 0 {
            (rest, count) = (rest / p, count + 1);
        }
        factors.extend((count > 0).then_some((p.into(), count)));
    }
    factors.extend((rest > 1).then(|| perfect_power(rest.into())));
    factors
}

fn factor_big(mut rest: Integer) -> Result<Vec<(Number, i64)>> {
    let mut factors = Vec::new();
    for p in trial_divisors() {
        limits::tick()?;
        if rest.is_divisible_u(p) {
            factors.push((i64::from(p).into(), rest.remove_factor_mut(&p.into()).into()));
        }
    }
    factors.extend((rest > 1).then(|| perfect_power(rest)));
    Ok(factors)
}

fn perfect_power(mut base: Integer) -> (Number, i64) {
    let (mut exponent, mut degree) = (1, 2);
    while base > 1 && base.is_perfect_power() && !limits::failed() {
        match base.clone().root_rem(Integer::new(), degree) {
            (root, remainder) if remainder == 0 => (base, exponent) = (root, exponent * i64::from(degree)),
            _ => degree += 1,
        }
    }
    (base.into(), exponent)
}

/// Pairwise coprime integers above 1, none a perfect power, whose powers make up each given integer.
pub(crate) fn coprime_basis(numbers: impl IntoIterator<Item = Number>) -> Vec<Number> {
    let mut pending: Vec<Number> = numbers.into_iter().collect();
    let mut basis: Vec<Number> = Vec::new();
    while let Some(n) = pending.pop().filter(|_| !limits::failed()) {
        if n <= Number::ONE {
            continue;
        }
        match basis.iter().enumerate().map(|(at, b)| (at, b.gcd(&n))).find(|(_, common)| !common.is_one()) {
            Some((at, common)) => {
                let other = basis.swap_remove(at);
                let without = |m: &Number| m / &common.powi(valuation(m, &common));
                pending.extend([without(&other), without(&n), common.clone()]);
            }
            None => basis.push(perfect_power(n.to_integer()).0),
        }
    }
    basis.sort();
    basis
}

/// The exponent of an integer base above 1 in a non-zero rational.
pub(crate) fn valuation(n: &Number, base: &Number) -> i64 {
    let count = |n: Number| match (n.as_i64(), base.as_i64()) {
        (Some(mut n), Some(base)) => {
            let mut count = 0;
            while n != 0 && base > 1 && n % base == 0 {
                (n, count) = (n / base, count + 1);
            }
            count
        }
        _ => {
            let (long, n, base) = (n.bits() > LONG_GCD, n.to_integer(), base.to_integer());
            let count = limits::offload_if(long, move || Ok(n.remove_factor(&base).1));
            count.map_err(limits::fail).map_or(0, i64::from)
        }
    };
    count(n.numerator()) - count(n.denominator())
}

/// The factorial of a non-negative integer.
pub(crate) fn factorial(n: &Number) -> Number {
    let size = n.to_f64();
    if !allowed(size * ((size + 1.0).log2() - std::f64::consts::LOG2_E)) {
        return Number::ONE;
    }
    limits::offload_if(size > 1e5, move || Ok(Integer::from(Integer::factorial(size as u32)).into()))
        .map_err(limits::fail)
        .unwrap_or(Number::ONE)
}
