//! Multiplicative structure of integers.

use super::{Number, gmp};
use crate::limits;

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
    let Some(mut rest) = n.as_i64() else { return factor_big(n.clone()) };
    let mut factors = Vec::new();
    for p in trial_divisors().map(i64::from) {
        if p * p > rest {
            if rest > 1 {
                factors.push((rest.into(), 1));
            }
            return factors;
        }
        let mut count = 0;
        while rest % p == 0 {
            (rest, count) = (rest / p, count + 1);
        }
        if count > 0 {
            factors.push((p.into(), count));
        }
    }
    if rest > 1 {
        factors.push(perfect_power(rest.into()));
    }
    factors
}

fn has_divisor(n: &Number, divisor: u32) -> bool {
    match n {
        Number::Big(big) => big.is_divisible_u(divisor),
        _ => n.as_i64().is_some_and(|small| small % i64::from(divisor) == 0),
    }
}

fn factor_big(mut rest: Number) -> Vec<(Number, i64)> {
    let mut factors = Vec::new();
    for p in trial_divisors() {
        if limits::spend(1 + rest.bits() / 4096).map_err(limits::fail).is_err() {
            return Vec::new();
        }
        if has_divisor(&rest, p) {
            let prime = Number::from(i64::from(p));
            let (cofactor, count) = gmp::without_factor(&rest, &prime);
            rest = cofactor;
            factors.push((prime, count));
        }
    }
    if rest > Number::ONE {
        factors.push(perfect_power(rest));
    }
    factors
}

/// A base that is no power, and its exponent.
fn perfect_power(mut base: Number) -> (Number, i64) {
    const SMALL_PRIMES: usize = 64;
    let mut exponent = 1;
    while base > Number::ONE && gmp::is_perfect_power(&base) {
        // The order of a root divides the exponent of each prime.
        let prime = trial_divisors().take(SMALL_PRIMES).find(|&p| has_divisor(&base, p));
        let multiple = prime.map(|p| valuation(&base, &i64::from(p).into()));
        let orders = (2..=base.bits() as u32)
            .filter(|&order| multiple.is_none_or(|multiple| multiple % i64::from(order) == 0));
        let mut roots =
            orders.take_while(|_| !limits::failed()).map(|order| (gmp::integer_root(&base, order), order));
        let Some(((root, _), order)) = roots.find(|((_, is_exact), _)| *is_exact) else { break };
        (base, exponent) = (root, exponent * i64::from(order));
    }
    (base, exponent)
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
            None => basis.push(perfect_power(n).0),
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
        _ => gmp::without_factor(&n, base).1,
    };
    count(n.numerator()) - count(n.denominator())
}
