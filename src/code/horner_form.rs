//! A polynomial, or a quotient of two, nested by a given order of variables.

use crate::algebra;
use crate::expr::{Expr, ZERO, plus, times};
use crate::limits::{self, Result};
use std::collections::BTreeMap;

pub(crate) fn horner_form(expr: &Expr, variables: &[Expr]) -> Result<Expr> {
    let is_divisor = |factor: &&Expr| {
        let (base, exponent) = factor.base_exponent();
        exponent.as_i64().is_some_and(i64::is_negative) && base.terms().len() > 1
    };
    let (divisors, others): (Vec<&Expr>, Vec<&Expr>) = expr.factors().iter().partition(is_divisor);
    let side = |side: Expr| nested(algebra::expand(&side)?.terms().to_vec(), variables);
    let numerator = side(times(others.into_iter().cloned()))?;
    Ok(numerator.div(&side(times(divisors.into_iter().map(Expr::recip)))?))
}

/// The whole exponent that a variable has in a term, and the rest of the term.
fn split(term: &Expr, variable: &Expr) -> (i64, Expr) {
    let exponent_in = |factor: &Expr| {
        let (base, exponent) = factor.base_exponent();
        exponent.as_i64().filter(|n| *n > 0 && base == variable)
    };
    match term.factors().iter().find_map(exponent_in) {
        Some(exponent) => {
            (exponent, times(term.factors().iter().filter(|factor| exponent_in(factor).is_none()).cloned()))
        }
        None => (0, term.clone()),
    }
}

fn nested(mut terms: Vec<Expr>, variables: &[Expr]) -> Result<Expr> {
    let mut parts = Vec::new();
    for (at, variable) in variables.iter().enumerate() {
        if terms.len() < 2 {
            break;
        }
        limits::spend(terms.len() as u64)?;
        let mut levels: BTreeMap<i64, Vec<Expr>> = BTreeMap::new();
        for (exponent, rest) in terms.iter().map(|term| split(term, variable)) {
            levels.entry(exponent).or_default().push(rest);
        }
        terms = levels.remove(&0).unwrap_or_default();
        let mut total = ZERO;
        while let Some((exponent, level)) = levels.pop_last() {
            let lower = levels.last_key_value().map_or(0, |entry| *entry.0);
            total = limits::nested(|| nested(level, &variables[at + 1..]))?
                .add(&total)
                .mul(&variable.powi(exponent - lower));
        }
        parts.push(total);
    }
    Ok(plus(parts.into_iter().chain(terms)))
}
