//! Identities of roots that have variables in them.

use crate::algebra;
use crate::assume::{Facts, Signs};
use crate::expr::{B, Expr, HALF};
use crate::limits::Result;
use crate::ring::Domain;
use rustc_hash::FxHashMap;

/// From this many on, denominators lose their roots one by one, if each has at most that size.
const MANY_DENOMINATORS: usize = 4;
const SMALL_DENOMINATOR: u64 = 40;
/// Clears the roots from each denominator on its own, where a common one would have too many.
pub(crate) fn rationalize_each(expr: &Expr) -> Result<Expr> {
    let is_root = |part: &Expr| part.base_exponent().1.rational().is_some_and(|n| !n.is_integer());
    // The conjugates of higher roots of variables are long.
    let is_dear =
        |part: &Expr| is_root(part) && !part.is_constant() && !part.base_exponent().1.add(&HALF).is_integer();
    let reciprocals = expr.find_all(|part| {
        let (base, exponent) = part.base_exponent();
        exponent.as_i64() == Some(-1)
            && base.is(B::Plus)
            && base.size() < SMALL_DENOMINATOR
            && base.any(&is_root)
            && !base.any(&is_dear)
    });
    let mut cleared = FxHashMap::default();
    for reciprocal in reciprocals.iter().filter(|_| reciprocals.len() >= MANY_DENOMINATORS) {
        cleared.insert(reciprocal.clone(), algebra::together(reciprocal, &Domain::AUTOMATIC)?);
    }
    expr.substitute(&cleared)
}

/// `Sqrt[p + q + 2 Sqrt[p q]] = Sqrt[p] + Sqrt[q]` for `p` and `q` that are not negative.
pub(crate) fn denest_by_facts(expr: &Expr, facts: &mut Facts) -> Result<Expr> {
    let is_root = |factor: &Expr| *factor.base_exponent().1 == HALF && !factor.is_constant();
    if facts.is_empty() {
        return Ok(expr.clone());
    }
    expr.rewrite(&mut |part| {
        let (radicand, exponent) = part.base_exponent();
        let inner = radicand.terms().iter().find(|term| term.factors().iter().any(is_root));
        let Some(inner) = inner.filter(|_| radicand.is(B::Plus) && exponent.add(&HALF).is_integer()) else {
            return Ok(None);
        };
        let sum = radicand.sub(inner);
        let square =
            algebra::factor(&algebra::expand(&sum.powi(2).sub(&inner.powi(2)))?, &Domain::Rationals)?;
        // PowerExpand only proposes the root.
        let gap = algebra::power_expand(&square.sqrt())?;
        if !algebra::is_zero(&gap.powi(2).sub(&square))? || !facts.keeps_defined(part, &gap)? {
            return Ok(None);
        }
        let [p, q] = [sum.add(&gap), sum.sub(&gap)].map(|twice| algebra::expand(&twice.mul(&HALF)));
        let (p, q) = (p?, q?);
        if gap.any(&is_root)
            || !facts.proves(&p, Signs::NON_NEGATIVE)?
            || !facts.proves(&q, Signs::NON_NEGATIVE)?
        {
            return Ok(None);
        }
        let root = match facts.signs(inner)? {
            signs if signs.within(Signs::NON_NEGATIVE) => p.sqrt().add(&q.sqrt()),
            signs if signs.within(Signs::NON_POSITIVE) && facts.proves(&gap, Signs::NON_NEGATIVE)? => {
                p.sqrt().sub(&q.sqrt())
            }
            signs if signs.within(Signs::NON_POSITIVE) && facts.proves(&gap, Signs::NON_POSITIVE)? => {
                q.sqrt().sub(&p.sqrt())
            }
            _ => return Ok(None),
        };
        Ok(Some(root.pow(&exponent.mul(&2.into()))))
    })
}
