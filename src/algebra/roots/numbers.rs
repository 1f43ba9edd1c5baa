//! Algebraic numbers in their one written form: `Root`, `RootReduce` and `MinimalPolynomial`.

use super::radicals::Decomposer;
use crate::algebra::coefficient_list;
use crate::expr::Expr;
use crate::flint::{Algebraic, Ball, ordered_roots};
use crate::functions::{algebraic_value, enclose};
use crate::limits::{self, Error, Result};
use crate::number::Number;
use crate::ring::{Fraction, Ring, Style};
use crate::syntax::brief;
use rustc_hash::FxHashMap;

const FIRST_BITS: u32 = 128;
const MOST_BITS: u32 = 1 << 19;

/// Repeats an attempt to tell algebraic numbers apart, with more bits each time.
pub(crate) fn with_enough_bits<T>(mut attempt: impl FnMut(u32) -> Result<Option<T>>) -> Result<T> {
    let mut bits = FIRST_BITS;
    while bits <= MOST_BITS {
        if let Some(found) = attempt(bits)? {
            return Ok(found);
        }
        limits::tick()?;
        bits *= 4;
    }
    Err(Error::limit("two algebraic numbers cannot be told apart within the precision limit"))
}

/// The candidates whose residual is zero, given that there are so many. Enclosures exclude the others.
fn not_excluded<T>(
    mut candidates: Vec<T>,
    count: usize,
    residual: impl Fn(&T, u32) -> Result<Ball>,
) -> Result<Vec<T>> {
    if candidates.len() > count {
        with_enough_bits(|bits| {
            for candidate in std::mem::take(&mut candidates) {
                limits::tick()?;
                if !residual(&candidate, bits)?.excludes_zero() {
                    candidates.push(candidate);
                }
            }
            Ok((candidates.len() <= count).then_some(()))
        })?;
    }
    if candidates.len() < count {
        return Err(Error::internal("a polynomial has fewer roots than its degree"));
    }
    Ok(candidates)
}

fn ball_of(constant: &Expr, bits: u32) -> Result<Ball> {
    Ok(enclose(constant, bits)?.unwrap_or_else(|| Ball::unbounded(bits)))
}

/// The least integers in the same proportion, of which the last is positive.
pub(crate) fn primitive(rationals: &[Number]) -> Vec<Number> {
    let denominator = rationals.iter().fold(Number::ONE, |common, c| common.lcm(&c.denominator()));
    let numerator = rationals.iter().fold(Number::ZERO, |common, c| common.gcd(&c.numerator()));
    let scale = &denominator / &numerator;
    let scale = if rationals.last().is_some_and(Number::is_negative) { -&scale } else { scale };
    rationals.iter().map(|coefficient| coefficient * &scale).collect()
}

fn integer_coefficients(polynomial: &[Fraction]) -> Vec<Number> {
    primitive(&polynomial.iter().map(|coefficient| coefficient.scale.clone()).collect::<Vec<_>>())
}

/// The roots of an irreducible polynomial over algebraic numbers. They are among those of its norm.
pub(super) fn root_objects(ring: &mut Ring, monic: &[Fraction], variable: usize) -> Result<Vec<Expr>> {
    let degree = monic.len() - 1;
    if monic.iter().all(|coefficient| coefficient.powers.is_empty()) {
        let function = Expr::polynomial_function(&integer_coefficients(monic));
        limits::check_size(degree as f64 * function.size() as f64)?;
        return Ok((0..degree).map(|index| Expr::root(&function, index)).collect());
    }
    let (polynomial, relations) = (ring.join(monic, variable)?, ring.constants().to_vec());
    let numerator = ring.numerator_poly(&polynomial)?;
    if ring.field_gcd(&numerator, &numerator.derivative(variable))?.is_some() {
        return Err(Error::argument("a multiple root is not shown by factoring"));
    }
    let norm = ring.rationalize(&polynomial, &relations, false)?.1;
    let mut candidates = Vec::new();
    for (factor, _) in ring.numerator_poly(&norm)?.factor()?.factors {
        let factor = ring.of_poly(&factor)?;
        let coefficients = ring.coefficients(&factor, variable)?;
        candidates.extend(ordered_roots(&integer_coefficients(&coefficients))?.iter().cloned());
    }
    let coefficients: Vec<Expr> = monic.iter().map(|c| ring.quotient_expr(c)).collect::<Result<_>>()?;
    let value_at = |root: &Algebraic, bits: u32| {
        let point = root.enclose(bits);
        coefficients.iter().try_rfold(point.int(0), |sum, c| Ok(sum.mul(&point).add(&ball_of(c, bits)?)))
    };
    let mut canonical = CanonicalNumbers::default();
    not_excluded(candidates, degree, value_at)?.iter().map(|root| canonical.of(root)).collect()
}

/// Writes algebraic numbers: in radicals if the minimal polynomial has such roots, and otherwise as `Root`.
#[derive(Default)]
pub(crate) struct CanonicalNumbers {
    /// The roots in radicals of each minimal polynomial so far.
    radicals: FxHashMap<Vec<Number>, Option<Vec<Expr>>>,
}

impl CanonicalNumbers {
    pub fn of(&mut self, value: &Algebraic) -> Result<Expr> {
        let minimal = value.minimal_polynomial();
        if let [constant, slope] = &minimal[..] {
            return Ok((&-constant / slope).into());
        }
        if !self.radicals.contains_key(&minimal) {
            let x = Expr::named("x");
            let polynomial: Vec<Fraction> = minimal.iter().cloned().map(Fraction::from).collect();
            let mut decomposer = Decomposer { ring: Ring::new([&x], Style::default())?, variable: 0 };
            self.radicals.insert(minimal.clone(), decomposer.roots(&polynomial, false)?);
        }
        if let Some(radicals) = self.radicals[&minimal].clone() {
            let distance = |radical: &Expr, bits: u32| Ok(ball_of(radical, bits)?.sub(&value.enclose(bits)));
            return Ok(not_excluded(radicals, 1, distance)?.remove(0));
        }
        let conjugates = ordered_roots(&minimal)?;
        let index = conjugates.iter().position(|conjugate| conjugate.is_same_root(value));
        limits::tick()?;
        let index =
            index.ok_or_else(|| Error::internal("an algebraic number is no root of its polynomial"))?;
        Ok(Expr::root(&Expr::polynomial_function(&minimal), index))
    }
}

pub(crate) fn canonical_number(value: &Algebraic) -> Result<Expr> {
    CanonicalNumbers::default().of(value)
}

/// `Root[f, k]`, with the index from zero.
pub(crate) fn root_at(polynomial: &Expr, x: &Expr, index: usize) -> Result<Expr> {
    let listed = coefficient_list(polynomial, std::slice::from_ref(x))?;
    let rationals: Option<Vec<Number>> = listed.args().iter().map(|c| c.rational().cloned()).collect();
    let Some(rationals) = rationals else {
        return Err(Error::argument("the function is not a polynomial with rational coefficients"));
    };
    let degree = rationals.len().saturating_sub(1);
    if index >= degree {
        return Err(Error::argument(format!("a polynomial of degree {degree} has no root {}", index + 1)));
    }
    canonical_number(&ordered_roots(&primitive(&rationals))?[index])
}

fn is_built_algebraically(constant: &Expr) -> bool {
    let (base, exponent) = constant.base_exponent();
    let parts = match exponent.rational() {
        Some(_) if !exponent.is_one() => std::slice::from_ref(base),
        Some(_) if super::super::is_ring_operation(constant) => constant.args(),
        _ => return constant.is_root() || constant.is_number(),
    };
    constant.descend(|| parts.iter().all(is_built_algebraically))
}

/// `None` for what is not known to be an algebraic number. One that is too large for exact work is an error.
fn exact_value(expr: &Expr) -> Result<Option<Algebraic>> {
    let value = algebraic_value(expr)?;
    if value.is_none() && expr.is_constant() && expr.is_exact() && is_built_algebraically(expr) {
        return Err(Error::argument(format!(
            "{} divides by zero, or passes the limit on the degree of an algebraic number",
            brief(expr)
        )));
    }
    Ok(value)
}

/// Writes each algebraic number in its canonical form.
pub(crate) fn root_reduce(expr: &Expr) -> Result<Expr> {
    expr.replace(&mut |part| {
        if part.is_number() {
            return Ok(Some(part.clone()));
        }
        exact_value(part)?.as_ref().map(canonical_number).transpose()
    })
}

/// Ascending integer coefficients.
pub(crate) fn minimal_polynomial(number: &Expr) -> Result<Vec<Number>> {
    let unknown = || Error::argument(format!("{} is not known to be an algebraic number", brief(number)));
    Ok(exact_value(number)?.ok_or_else(unknown)?.minimal_polynomial())
}
