//! The roots of a rational function whose factors are linear, quadratic or binomial.

use super::{expand, factor, powers_of, split_quotient};
use crate::expr::{Expr, HALF, ZERO, times};
use crate::limits::{self, Error, Result};
use crate::ring::Domain;
use crate::syntax::brief;

/// Takes the squares out of a root whose sign does not matter.
fn either_root(square: &Expr, order: i64) -> Result<Expr> {
    let (mut outside, mut inside) = (Vec::new(), Vec::new());
    let product = factor(square, &Domain::Rationals)?;
    for factor in product.factors() {
        let (base, exponent) = factor.base_exponent();
        let whole = exponent.as_i64().map_or(0, |n| n / order);
        outside.push(base.powi(whole));
        inside.push(base.pow(&exponent.sub(&(whole * order).into())));
    }
    let inside = times(inside);
    let radicand = if inside.factors().len() > 2 { inside } else { expand(&inside)? };
    Ok(times(outside).mul(&radicand.pow(&Expr::ratio(1, order))))
}

/// For an irreducible polynomial.
fn roots_of_factor(polynomial: &Expr, x: &Expr) -> Result<Vec<Expr>> {
    let unsolved = || {
        Error::argument(format!("{} is not linear, quadratic or binomial in {}", brief(polynomial), brief(x)))
    };
    let mut terms = Vec::new();
    for (exponent, coefficient) in powers_of(&expand(polynomial)?, x)? {
        terms.push((
            exponent.as_i64().filter(|&n| n >= 0 && !coefficient.contains(x)).ok_or_else(unsolved)?,
            coefficient,
        ));
    }
    terms.sort();
    let simplest = |value: Expr| {
        factor(&value, &Domain::Rationals)
            .map(|factored| if factored.complexity() < value.complexity() { factored } else { value })
    };
    match &terms[..] {
        [(1.., _)] => Ok(vec![ZERO]),
        [(0, constant), (1, slope)] => Ok(vec![simplest(constant.neg().div(slope))?]),
        [(0, constant), (n, lead)] => {
            limits::check_size(*n as f64 * polynomial.size() as f64)?;
            let root = either_root(&constant.neg().div(lead), *n)?;
            Ok((1..=*n).map(|k| Expr::ratio(2 * k, *n).minus_one_to().mul(&root)).collect())
        }
        [(0, c), (1, b), (2, a)] => {
            let root = either_root(&b.powi(2).sub(&times([4.into(), a.clone(), c.clone()])), 2)?;
            [root.neg(), root].into_iter().map(|root| simplest(root.sub(b).mul(&HALF).div(a))).collect()
        }
        _ => Err(unsolved()),
    }
}

/// The zeros of the numerator in lowest terms, whose leading coefficients must not be zero. It is an error if not all can be written.
pub(crate) fn roots(function: &Expr, x: &Expr) -> Result<Vec<Expr>> {
    let has_radicals = function.any(&|part| part.is_constant() && !part.base_exponent().1.is_integer());
    let product = factor(function, &if has_radicals { Domain::AUTOMATIC } else { Domain::Rationals })?;
    let mut found = Vec::new();
    for factor in split_quotient(&product).0.factors().iter().filter(|factor| factor.contains(x)) {
        let (base, exponent) = factor.base_exponent();
        for root in roots_of_factor(if exponent.is_integer() { base } else { factor }, x)? {
            if !found.contains(&root) {
                found.push(root);
            }
        }
    }
    Ok(found)
}
