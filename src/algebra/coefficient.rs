//! Coefficient, CoefficientList and Exponent.

use super::{Frozen, expand_in};
use crate::expr::{B, Expr, ONE, ZERO, plus, times};
use crate::limits::{self, Error, Result};
use crate::syntax::brief;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

/// The `k` with `factor = variable^k`. A variable such as `E^x` or `x^2` has only rational powers.
fn exponent_of(factor: &Expr, variable: &Expr) -> Option<Expr> {
    let ((base, exponent), (own_base, own_exponent)) = (factor.base_exponent(), variable.base_exponent());
    if base != own_base {
        None
    } else if own_exponent.is_one() {
        Some(exponent.clone()).filter(|exponent| !exponent.contains(variable))
    } else {
        Some(exponent.div(own_exponent)).filter(Expr::is_integer)
    }
}

/// The coefficients of an expanded sum, by exponent of the variable.
pub(crate) fn powers_of(sum: &Expr, variable: &Expr) -> Result<Vec<(Expr, Expr)>> {
    let mut groups: IndexMap<Expr, Vec<Expr>, FxBuildHasher> = IndexMap::default();
    for term in sum.terms().iter().filter(|term| !term.is_zero()) {
        limits::tick()?;
        let found = term
            .factors()
            .iter()
            .enumerate()
            .find_map(|(at, factor)| Some((at, exponent_of(factor, variable)?)));
        let (exponent, rest) = found.map_or((ZERO, term.clone()), |(at, exponent)| {
            (exponent, times(term.factors()[..at].iter().chain(&term.factors()[at + 1..]).cloned()))
        });
        groups.entry(exponent).or_default().push(rest);
    }
    Ok(groups
        .into_iter()
        .map(|(exponent, terms)| (exponent, plus(terms)))
        .filter(|group| !group.1.is_zero())
        .collect())
}

pub(super) fn check_variable(variable: &Expr) -> Result<()> {
    let unfit = variable.is_number()
        || variable.as_str().is_some()
        || variable.is(B::List)
        || variable.is(B::Times)
        || variable.is_exceptional();
    if unfit { Err(Error::argument(format!("{} is not a variable", brief(variable)))) } else { Ok(()) }
}

pub(super) fn expanded_powers(expr: &Expr, variable: &Expr) -> Result<Vec<(Expr, Expr)>> {
    check_variable(variable)?;
    let mut frozen = Frozen::default();
    let (expr, variable) = match variable.is(B::Plus) {
        true => (expr.substitute_one(variable, &frozen.freeze(variable))?, frozen.freeze(variable)),
        false => (expr.clone(), variable.clone()),
    };
    let base = variable.base_exponent().0;
    let groups = powers_of(&expand_in(&expr, &|part| Ok(part.contains(base)))?, &variable)?;
    groups.into_iter().map(|(exponent, coefficient)| Ok((exponent, frozen.thaw(&coefficient)?))).collect()
}

/// The coefficient of `form^power`, where the form is a product of powers of variables.
pub(crate) fn coefficient(expr: &Expr, form: &Expr, power: &Expr) -> Result<Expr> {
    let mut found = expr.clone();
    for factor in form.factors() {
        let (variable, exponent) = Some(factor.base_exponent())
            .filter(|(base, n)| n.is_number() && !base.is_number())
            .unwrap_or((factor, &ONE));
        let wanted = exponent.mul(power);
        check_variable(variable)?;
        if let Some(near) = super::extreme_terms::near_coefficient(&found, variable, &wanted)? {
            found = near;
            continue;
        }
        found = expanded_powers(&found, variable)?
            .into_iter()
            .find(|group| group.0 == wanted)
            .map_or(ZERO, |group| group.1);
    }
    Ok(found)
}

pub(crate) fn coefficient_list(expr: &Expr, variables: &[Expr]) -> Result<Expr> {
    let mut lengths = Vec::new();
    for variable in variables {
        let mut length = 0;
        for (exponent, _) in expanded_powers(expr, variable)? {
            let not_polynomial =
                || Error::argument(format!("{} is not a polynomial in {}", brief(expr), brief(variable)));
            let exponent = exponent
                .number()
                .filter(|n| n.is_integer() && !n.is_negative())
                .ok_or_else(not_polynomial)?;
            limits::check_size(exponent.to_f64())?;
            length = length.max(exponent.to_f64() as usize + 1);
        }
        lengths.push(length);
    }
    limits::check_size(lengths.iter().map(|&length| length as f64).product())?;
    coefficient_array(expr, variables, &lengths)
}

fn coefficient_array(expr: &Expr, variables: &[Expr], lengths: &[usize]) -> Result<Expr> {
    let Some((variable, others)) = variables.split_first() else { return Ok(expr.clone()) };
    let mut row = vec![limits::nested(|| coefficient_array(&ZERO, others, &lengths[1..]))?; lengths[0]];
    for (exponent, coefficient) in expanded_powers(expr, variable)? {
        if let Some(slot) = exponent.as_i64().and_then(|at| row.get_mut(at as usize)) {
            *slot = limits::nested(|| coefficient_array(&coefficient, others, &lengths[1..]))?;
        }
    }
    Ok(Expr::list(row))
}

/// The exponents with which the variable occurs after expansion.
pub(crate) fn exponent(expr: &Expr, variable: &Expr) -> Result<Vec<Expr>> {
    let (base, unit) =
        Some(variable.base_exponent()).filter(|(_, n)| n.is_number()).unwrap_or((variable, &ONE));
    let mut exponents = Vec::new();
    for (exponent, coefficient) in expanded_powers(expr, base)? {
        if !super::is_zero(&coefficient)? {
            exponents.push(exponent.div(unit));
        }
    }
    crate::expr::sort(&mut exponents);
    Ok(exponents)
}
