//! Polynomials in one variable whose coefficients are known only to a precision.
//!
//! These work on the exact numbers that stand for the decimals, and give such numbers back.

mod divisor;

use super::{expand, powers_of, variables};
use crate::expr::{B, Expr, plus, times};
use crate::flint::Algebraic;
use crate::functions::agreeing_bits;
use crate::limits::Result;
use crate::number::{Number, Precision};
use crate::ring::Domain;
use divisor::{Dense, Work};

/// Past this degree, rounding has taken most digits from the roots.
const MAX_DEGREE: usize = 40;

/// The variable and the coefficients of a sum with rational coefficients in one kernel.
fn dense(sum: &Expr) -> Result<Option<(Expr, Dense)>> {
    let [x] = &variables(sum)[..] else { return Ok(None) };
    let mut coefficients = Vec::new();
    for (exponent, coefficient) in powers_of(&expand(sum)?, x)? {
        let at = exponent.as_i64().and_then(|n| usize::try_from(n).ok()).filter(|&n| n <= MAX_DEGREE);
        let Some((at, coefficient)) = at.zip(coefficient.rational()) else { return Ok(None) };
        coefficients.resize(coefficients.len().max(at + 1), Number::ZERO);
        coefficients[at] = coefficient.clone();
    }
    Ok((sum.is(B::Plus) && coefficients.len() > 1 && !coefficients[0].is_zero())
        .then(|| (x.clone(), coefficients)))
}

/// A computed coefficient is off by a few units in the last place, so a plain fraction that near is meant.
fn rounded(number: &Number, precision: Precision) -> Number {
    const NOISY_BITS: i64 = 3;
    const PLAIN_BITS: u64 = 12;
    let nearest = number.inexact(precision).rationalized();
    let noise = &nearest.abs() * &Number::from(2).powi(NOISY_BITS - i64::from(precision.bits()));
    Some(nearest.simplest_within(&noise))
        .filter(|plain| plain.denominator().bits() <= PLAIN_BITS && plain.numerator().bits() <= PLAIN_BITS)
        .unwrap_or(nearest)
}

fn lead(coefficients: &[Number]) -> &Number {
    &coefficients[coefficients.len() - 1]
}

fn monic(coefficients: &[Number], x: &Expr, precision: Precision) -> Expr {
    plus(
        (0..).zip(coefficients).map(|(n, coefficient)| {
            x.powi(n).scale(&rounded(&(coefficient / lead(coefficients)), precision))
        }),
    )
}

fn work_at(precision: Precision) -> Result<Work> {
    Ok(Work {
        precision: Precision::from_digits(f64::from(precision.bits()) + 60.0)?,
        tolerance: agreeing_bits(precision),
    })
}

/// A product with one common factor less, if its numerator and denominator have one within the precision.
fn cancel_once(product: &Expr, precision: Precision) -> Result<Option<Expr>> {
    let mut sums = Vec::new();
    for (base, exponent) in product.factors().iter().map(Expr::base_exponent).filter(|sum| sum.0.is(B::Plus))
    {
        sums.extend(
            exponent.as_i64().zip(dense(base)?).map(|(n, (x, coefficients))| (base, n, x, coefficients)),
        );
    }
    for (top, m, x, above) in sums.iter().filter(|sum| sum.1 > 0) {
        for (bottom, n, _, below) in sums.iter().filter(|sum| sum.1 < 0 && sum.2 == *x) {
            if let Some([above, below]) = work_at(precision)?.cofactors(above, below)? {
                let exchange = times([
                    (lead(&above) / lead(&below)).exact_value().into(),
                    monic(&above, x, precision),
                    top.recip(),
                    monic(&below, x, precision).recip(),
                    (*bottom).clone(),
                ]);
                let shorter = product.mul(&exchange.powi((*m).min(-n)));
                let coefficient = shorter.coefficient();
                let parts = [coefficient.re(), coefficient.im()].map(|part| rounded(part, precision));
                return Ok(Some(
                    shorter.without_coefficient().scale(&Number::complex(parts[0].clone(), parts[1].clone())),
                ));
            }
        }
    }
    Ok(None)
}

/// Cancels, in each term, the common factors that rounding has blurred.
pub(crate) fn cancel_blurred(sum: &Expr, precision: Precision) -> Result<Expr> {
    let mut terms = sum.terms().to_vec();
    for term in &mut terms {
        while let Some(shorter) = cancel_once(term, precision)? {
            *term = shorter;
        }
    }
    Ok(if terms == sum.terms() { sum.clone() } else { plus(terms) })
}

/// Each distinct root with its multiplicity. A root that rounding has split is one root again, since
/// `p'/p = v/u` in lowest terms, and the residues of that are the multiplicities.
fn distinct_roots(polynomial: &[Number], work: &Work) -> Result<Vec<(Number, i64)>> {
    let roots = |dense: &[Number]| -> Result<Vec<Number>> {
        let exact: Vec<Number> = dense.iter().map(Number::exact_value).collect();
        let common =
            exact.iter().fold(Number::ONE, |common, coefficient| common.lcm(&coefficient.denominator()));
        let all = Algebraic::roots(exact.iter().map(|coefficient| coefficient * &common).collect())?;
        Ok(all.iter().map(|root| root.enclose(work.precision.bits()).to_number(work.precision)).collect())
    };
    if let Some([simple, residual]) = work.cofactors(polynomial, &divisor::derivative(polynomial))? {
        let count = |root: &Number| {
            (&divisor::value(&residual, root) / &divisor::value(&divisor::derivative(&simple), root))
                .re()
                .to_f64()
                .round() as i64
        };
        let found: Vec<(Number, i64)> =
            roots(&simple)?.into_iter().map(|root| (root.clone(), count(&root))).collect();
        if found.iter().all(|dense| dense.1 > 0)
            && found.iter().map(|dense| dense.1).sum::<i64>() + 1 == polynomial.len() as i64
        {
            return Ok(found);
        }
    }
    Ok(roots(polynomial)?.into_iter().map(|root| (root, 1)).collect())
}

fn real_factors(sum: &Expr, precision: Precision) -> Result<Option<Expr>> {
    let Some((x, coefficients)) = dense(sum)?.filter(|piece| piece.1.len() > 2) else { return Ok(None) };
    let mut factors = vec![Expr::from(lead(&coefficients))];
    for (root, count) in distinct_roots(&coefficients, &work_at(precision)?)? {
        let piece = match root.im().sign() {
            std::cmp::Ordering::Equal => vec![-root.re(), Number::ONE],
            std::cmp::Ordering::Greater => vec![root.norm(), root.re() * &(-2).into(), Number::ONE],
            std::cmp::Ordering::Less => continue,
        };
        factors.push(monic(&piece, &x, precision).powi(count));
    }
    Ok(Some(times(factors)))
}

/// Splits the sums of a product at their roots, into real linear and quadratic factors: all, or those that divide.
pub(super) fn split_at_roots(product: &Expr, precision: Precision, only_divisors: bool) -> Result<Expr> {
    let split = |factor: &Expr| {
        let (base, exponent) = factor.base_exponent();
        let is_wanted = exponent.is_integer() && (exponent.is_negative_number() || !only_divisors);
        Ok(if is_wanted { real_factors(base, precision)? } else { None }
            .map_or_else(|| factor.clone(), |rewritten| rewritten.pow(exponent)))
    };
    cancel_blurred(product, precision)?.factors().iter().map(split).collect::<Result<Vec<_>>>().map(times)
}

/// A form with a blurred factor less, if there is one.
pub(crate) fn with_blurred_cancelled(expr: &Expr, precision: Precision) -> Result<Option<Expr>> {
    let quotient = super::together(expr, &Domain::Rationals)?;
    Ok(Some(cancel_blurred(&quotient, precision)?).filter(|cancelled| *cancelled != quotient))
}
