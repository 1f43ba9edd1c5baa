//! Irreducible factors that are cheap to find, where FLINT's general algorithm is slow.
//!
//! A computation modulo a prime proposes each one, and an exact division proves it.

use super::modular::{WordPrime, reconstruct_rational};
use super::{Poly, PolyBuilder, Variables, cost};
use crate::limits::{self, Result};
use crate::number::Number;

/// Small factors are looked for in a polynomial of this many terms, if an image in one variable has that many factors.
const MANY_TERMS: usize = 200;
const MANY_FACTORS: i64 = 12;
const MAX_IMAGE_DEGREE: u64 = 500;
/// The parts of a recovered coefficient have at most these bits together, so that few are a matter of chance.
const RECOVERED_BITS: f64 = 50.0;
/// From this degree on, FLINT is slow on cyclotomic factors.
const HIGH_DEGREE: u64 = 100;
/// Up to the degree limit for factoring, `n` is less than this multiple of Euler's `φ(n)`.
const ORDER_PER_DEGREE: u64 = 6;
const LEAST_PRIME: u64 = 1 << 30;

pub(super) type Found = Vec<(Poly, i64)>;

/// Divides out each candidate as often as it goes.
fn divide_out(rest: &mut Poly, candidates: impl IntoIterator<Item = Poly>) -> Result<Found> {
    let mut found = Vec::new();
    for candidate in candidates {
        let mut count = 0;
        while let Some(quotient) = rest.divide(&candidate)? {
            (*rest, count) = (quotient, count + 1);
        }
        if count > 0 {
            found.push((candidate, count));
        }
    }
    Ok(found)
}

/// Whether the polynomial has many factors once all its variables but one are given values.
fn has_many_factors(poly: &Poly, prime: WordPrime) -> Result<bool> {
    let degrees = poly.degrees();
    let Some(main) = (0..degrees.len()).max_by_key(|&at| degrees[at]) else { return Ok(false) };
    if degrees.iter().filter(|&&degree| degree > 0).count() < 2
        || !(MANY_FACTORS as u64 / 2..=MAX_IMAGE_DEGREE).contains(&degrees[main])
    {
        return Ok(false);
    }
    let point: Vec<u64> = (0..degrees.len() as u64).map(|at| prime.pow(3, 1000 + at * at)).collect();
    let mut image = PolyBuilder::new(&Variables::new(1));
    for (exponent, coefficient) in poly.coefficients_in(main)? {
        image.push(&(prime.evaluate(&coefficient, &point) as i64).into(), &[exponent]);
    }
    let image = image.finish();
    Ok(!image.is_zero()
        && prime.general().factor(&image)?.factors.iter().map(|factor| factor.1).sum::<i64>() >= MANY_FACTORS)
}

/// The primitive polynomial with small coefficients that has a monic image.
fn recovered(image: &Poly, modulus: &Number) -> Result<Option<Poly>> {
    let mut terms = Vec::new();
    for (residue, exponents) in image.terms() {
        let is_small =
            |ratio: &Number| ratio.numerator().log2() + ratio.denominator().log2() <= RECOVERED_BITS;
        let Some(ratio) = reconstruct_rational(&residue, modulus)?.filter(is_small) else { return Ok(None) };
        terms.push((ratio, exponents));
    }
    let common = terms.iter().fold(Number::ONE, |common, term| common.lcm(&term.0.denominator()));
    let mut builder = PolyBuilder::new(image.variables());
    terms.iter().for_each(|(ratio, exponents)| builder.push(&(ratio * &common), exponents));
    Ok(Some(builder.finish().primitive_part()))
}

/// In a balanced tree.
fn product_of(powers: &[(Poly, i64)], variables: &Variables) -> Result<Poly> {
    match powers {
        [] => Ok(variables.constant(&Number::ONE)),
        [(factor, count)] => factor.pow(*count as u64),
        _ => {
            let (left, right) = powers.split_at(powers.len() / 2);
            product_of(left, variables)?.mul(&product_of(right, variables)?)
        }
    }
}

/// Takes out the factors with small coefficients that stay irreducible modulo a prime, and so are irreducible.
pub(super) fn take_small_factors(rest: &mut Poly) -> Result<Found> {
    let word = WordPrime::MERSENNE;
    if rest.len() < MANY_TERMS || !has_many_factors(rest, word)? {
        return Ok(Vec::new());
    }
    let (prime, mut candidates) = (word.general(), Vec::new());
    for (image, count) in prime.factor(rest)?.factors {
        candidates.extend(recovered(&image, prime.value())?.map(|factor| (factor, count)));
    }
    // One division proves them all, unless one is a matter of chance.
    match rest.divide(&product_of(&candidates, rest.variables())?)? {
        Some(quotient) => {
            *rest = quotient;
            Ok(candidates)
        }
        None => divide_out(rest, candidates.into_iter().map(|candidate| candidate.0)),
    }
}

/// A polynomial as `Σ c u^k v^(n - k)` for coprime monomials that are no powers together.
struct Line {
    /// The exponents of `u` and of `v`.
    high: Vec<u64>,
    low: Vec<u64>,
    /// Each `c` with its `k`, from `n` down to 0.
    terms: Vec<(Number, u64)>,
}

impl Line {
    fn of(poly: &Poly) -> Option<Self> {
        let (first, last) = (poly.exponents(0), poly.exponents(poly.len() - 1));
        let degree = first.iter().chain(&last).fold(0, |common, &exponent| cost::gcd(common, exponent));
        if degree == 0 || first.iter().zip(&last).any(|(&a, &b)| a > 0 && b > 0) {
            return None;
        }
        let [high, low] =
            [first, last].map(|end| end.iter().map(|exponent| exponent / degree).collect::<Vec<_>>());
        let guide = high.iter().position(|&exponent| exponent > 0)?;
        let mut line = Self { high, low, terms: Vec::new() };
        for (coefficient, exponents) in poly.terms() {
            let k = exponents[guide] / line.high[guide];
            if line.exponents(k, degree.checked_sub(k)?) != exponents[..] {
                return None;
            }
            line.terms.push((coefficient, k));
        }
        Some(line)
    }

    fn exponents(&self, up: u64, down: u64) -> Vec<u64> {
        self.high.iter().zip(&self.low).map(|(a, b)| a * up + b * down).collect()
    }

    /// The cyclotomic polynomial in `u/v`, which is irreducible.
    fn cyclotomic(&self, order: u64, variables: &Variables) -> Result<Poly> {
        let (plain, mut builder) =
            (Poly::cyclotomic(&Variables::new(1), 0, order)?, PolyBuilder::new(variables));
        for (coefficient, exponent) in plain.terms() {
            builder.push(&coefficient, &self.exponents(exponent[0], plain.exponents(0)[0] - exponent[0]));
        }
        Ok(builder.finish())
    }

    /// Whether it vanishes at a root of unity of this order, modulo a prime.
    fn may_vanish(&self, order: u64, primes: &[u64]) -> bool {
        let moduli = (LEAST_PRIME / order..).map(|k| k * order + 1);
        let Some((modulus, prime)) = moduli.filter_map(|n| Some((n, WordPrime::new(n)?))).next() else {
            return true;
        };
        let mut roots = (2..modulus).map(|base| prime.pow(base, (modulus - 1) / order));
        let Some(root) = roots.find(|&root| primes.iter().all(|p| prime.pow(root, order / p) != 1)) else {
            return true;
        };
        let (mut value, mut above) = (0, self.terms[0].1);
        for (coefficient, k) in &self.terms {
            let residue = coefficient.modulo(&(modulus as i64).into()).as_i64().unwrap_or(0) as u64;
            let shift = if above - k == 1 { root } else { prime.pow(root, above - k) };
            (value, above) = (prime.add(prime.mul(value, shift), residue), *k);
        }
        value == 0
    }
}

fn prime_divisors(mut n: u64) -> Vec<u64> {
    let (mut primes, mut next) = (Vec::new(), 2);
    while next * next <= n {
        if n.is_multiple_of(next) {
            primes.push(next);
            while n.is_multiple_of(next) {
                n /= next;
            }
        }
        next += 1;
    }
    if n > 1 {
        primes.push(n);
    }
    primes
}

/// Takes out the cyclotomic factors of a polynomial in one ratio of monomials.
pub(super) fn take_cyclotomic_factors(rest: &mut Poly) -> Result<Found> {
    let Some(line) = Line::of(rest) else { return Ok(Vec::new()) };
    let (degree, variables) = (line.terms[0].1, rest.variables().clone());
    // `u^n - v^n` has the orders that divide `n`, and `u^n + v^n` the others that divide `2 n`.
    if let [(first, _), (second, _)] = &line.terms[..]
        && first.is_one()
        && second.abs().is_one()
    {
        *rest = variables.constant(&Number::ONE);
        let orders = (1..=2 * degree)
            .filter(|order| (2 * degree) % order == 0 && (degree % order != 0) == second.is_one());
        return orders.map(|order| Ok((line.cyclotomic(order, &variables)?, 1))).collect();
    }
    let mut candidates = Vec::new();
    for order in (1..=ORDER_PER_DEGREE * degree).filter(|_| degree >= HIGH_DEGREE) {
        let primes = prime_divisors(order);
        if primes.iter().fold(order, |totient, p| totient / p * (p - 1)) <= degree {
            limits::spend(16 + line.terms.len() as u64 / 4)?;
            if line.may_vanish(order, &primes) {
                candidates.push(line.cyclotomic(order, &variables)?);
            }
        }
    }
    divide_out(rest, candidates)
}
