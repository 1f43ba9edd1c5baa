//! Finds radicals that are products of others, so that the ring does not take them as independent.

use super::walk_skeleton;
use crate::expr::{B, Expr, times};
use crate::limits::Result;
use crate::number::Number;
use crate::ring::{Fraction, Ring};

/// More radicands than this are not compared in pairs.
const MAX_RADICANDS: usize = 16;

/// The positive rational `a/b`, if it is one.
fn positive_ratio(ring: &mut Ring, a: &Fraction, b: &Fraction) -> Result<Option<Number>> {
    if b.is_zero() {
        return Ok(None);
    }
    let ratio = ring.div(a, b)?;
    Ok((ratio.powers.is_empty() && ratio.scale.is_positive()).then_some(ratio.scale))
}

/// A radicand as factors whose principal powers multiply to its own: a positive multiple of an earlier
/// one, or the product of two whose sum is positive, since their arguments then have opposite signs.
fn as_factors(ring: &mut Ring, all: &[(Expr, Fraction)], at: usize) -> Result<Option<Vec<Expr>>> {
    let value = &all[at].1;
    for (other, other_value) in &all[..at] {
        if let Some(ratio) = positive_ratio(ring, value, other_value)? {
            return Ok(Some(vec![ratio.into(), other.clone()]));
        }
    }
    for (other, other_value) in
        all.iter().filter(|other| other.0 != all[at].0 && other.0.is(B::Plus) && !other.1.is_zero())
    {
        let cofactor = ring.div(value, other_value)?;
        let sum = ring.add(&cofactor, other_value)?;
        if sum.powers.is_empty() && sum.scale.is_positive() && !cofactor.powers.is_empty() {
            return Ok(Some(vec![other.clone(), Expr::from(sum.scale).sub(other)]));
        }
    }
    as_quotient_times_divisor(ring, all, at)
}

/// `a = b (a/b)`, where `b - a` is positive and both factors are radicands. Off the real axis `a`, `b` and
/// `a/b` lie in one half plane, and on it at most one factor is negative.
fn as_quotient_times_divisor(
    ring: &mut Ring,
    all: &[(Expr, Fraction)],
    at: usize,
) -> Result<Option<Vec<Expr>>> {
    let (value, one) = (&all[at].1, Fraction::one());
    for (divisor, other_value) in all.iter().filter(|other| !other.1.is_zero()) {
        let gap = ring.add(other_value, &value.neg())?;
        if positive_ratio(ring, &gap, &one)?.is_none() {
            continue;
        }
        let quotient = ring.div(value, other_value)?;
        for (other, known) in all {
            if let Some(ratio) = positive_ratio(ring, &quotient, known)? {
                return Ok(Some(vec![ratio.into(), divisor.clone(), other.clone()]));
            }
        }
    }
    Ok(None)
}

/// The expression over fewer independent radicals, if there is such a form.
pub(super) fn unified(ring: &mut Ring, expr: &Expr) -> Result<Option<Expr>> {
    let is_radical =
        |part: &Expr| part.binary(B::Power).is_some_and(|(base, n)| !n.is_integer() && !base.is_constant());
    let mut radicands = Vec::new();
    walk_skeleton(expr, &mut |part| {
        let base = part.base_exponent().0;
        if is_radical(part) && !radicands.contains(&base) {
            radicands.push(base);
        }
    });
    if !(2..=MAX_RADICANDS).contains(&radicands.len()) {
        return Ok(None);
    }
    radicands.sort_by_cached_key(|radicand| radicand.complexity());
    let mut all = Vec::new();
    for radicand in radicands {
        all.extend(ring.convert_if_known(radicand)?.map(|value| (radicand.clone(), value)));
    }
    let mut splits = rustc_hash::FxHashMap::default();
    for at in 0..all.len() {
        splits.extend(as_factors(ring, &all, at)?.map(|factors| (all[at].0.clone(), factors)));
    }
    if splits.is_empty() {
        return Ok(None);
    }
    fn split(power: &Expr, splits: &rustc_hash::FxHashMap<Expr, Vec<Expr>>) -> Option<Expr> {
        let (base, exponent) = power.binary(B::Power).filter(|(_, exponent)| !exponent.is_integer())?;
        Some(times(splits.get(base)?.iter().map(|factor| factor.pow(exponent))))
    }
    expr.replace(&mut |part| Ok(split(part, &splits))).map(Some)
}
