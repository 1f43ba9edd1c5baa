//! Identities of powers with symbolic exponents.

use super::logarithms;
use crate::algebra;
use crate::expr::{B, E, Expr, PI, times};
use crate::limits::Result;

/// Writes symbolic powers of constants as `E^(a Log[b])`, if the logarithms may be related to each other or to Pi.
pub(crate) fn through_logarithms(expr: &Expr) -> Result<Expr> {
    let is_chosen = |part: &Expr| {
        let (base, exponent) = part.base_exponent();
        exponent.rational().is_none()
            && base.is_constant()
            && *base != E
            && base.rational().is_none_or(|n| n.is_negative())
    };
    let powers = expr.find_all(is_chosen);
    let differ = powers.iter().any(|power| power.base_exponent().0 != powers[0].base_exponent().0);
    if !differ && (powers.is_empty() || !expr.contains(&PI)) {
        return Ok(expr.clone());
    }
    let logarithms = Expr::list(powers.iter().map(|power| power.base_exponent().0.apply(B::Log)));
    let logarithms = logarithms::over_coprime_basis(&logarithms)?;
    let exponential = |(power, log): (&Expr, &Expr)| (power.clone(), log.mul(power.base_exponent().1).exp());
    expr.substitute(&powers.iter().zip(logarithms.args()).map(exponential).collect())
}

/// Multiplies out exponents, and writes `E^(a Log[b])` as `b^a`, which is its definition.
pub(crate) fn open_exponents(expr: &Expr) -> Result<Expr> {
    expr.rewrite(&mut |part| {
        let Some((base, exponent)) = part.binary(B::Power).filter(|(_, exponent)| !exponent.is_atom()) else {
            return Ok(None);
        };
        let factor =
            |term: &Expr| match term.factors().iter().find(|factor| factor.argument_of(B::Log).is_some()) {
                _ if *base != E && term.factors().contains(&base.apply(B::Log).recip()) => {
                    Some(term.mul(&base.apply(B::Log)).exp())
                }
                Some(log) if *base == E => Some(log.args()[0].pow(&term.div(log))),
                // `a^Log[b] = b^Log[a]` unless a base is zero, where the expression is then undefined.
                Some(log) if log.args()[0] < *base && expr.contains(&base.apply(B::Log)) => {
                    Some(log.args()[0].pow(&term.div(log).mul(&base.apply(B::Log))))
                }
                _ => None,
            };
        // The other terms stay together, since one alone may be negative where the base is zero.
        let (mut factors, mut others) = (Vec::new(), Vec::new());
        for term in algebra::expand(exponent)?.terms() {
            factor(term).map_or_else(|| others.push(term.clone()), |power| factors.push(power));
        }
        if !others.is_empty() {
            factors.push(base.pow(&crate::expr::plus(others)));
        }
        Ok(Some(times(factors)))
    })
}
