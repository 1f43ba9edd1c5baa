//! Radicals of `1 + z` and `1 - z` as one exponential: `(1 + z)^h/(1 - z)^h = E^(2 h ArcTanh[z])`.
//!
//! That is the definition of ArcTanh, so it holds on the cuts too. The radical of `1 - z^2` is the
//! product of those two, whose arguments have opposite signs.

use super::Turn;
use super::products::tidy;
use crate::algebra;
use crate::expr::{B, Expr, ONE, ZERO, plus, times};
use crate::limits::Result;
use crate::ring::Domain;
use crate::simplify::search::Search;

/// How far the exponent `h` is moved from the fraction of the radical's own, each way.
const MAX_SHIFT: i64 = 2;

fn is_radical(factor: &Expr) -> bool {
    factor
        .binary(B::Power)
        .is_some_and(|(base, n)| !n.is_integer() && !base.is_constant() && base.head_is(B::is_arithmetic))
}

/// A short algebraic input stays algebraic, so this is only for one that was rebuilt anyway.
pub(super) fn has_rebuilt_radicals(search: &Search, form: &Expr) -> bool {
    let is_rebuilt =
        form.complexity() as f64 <= search.bounds.decisive_share * search.input.complexity() as f64;
    search.settings.automatic && search.settings.trig && is_rebuilt && form.factors().iter().any(is_radical)
}

/// The `z` for which a radicand is `1 - z^2`, and the one for which it is `1 + z`.
fn arguments(radicand: &Expr) -> Result<[Expr; 2]> {
    let rest = algebra::factor(&ONE.sub(radicand), &Domain::Rationals)?;
    // PowerExpand only proposes the root.
    Ok([algebra::power_expand(&rest.sqrt())?, rest.neg()]
        .map(|z| if z.looks_negative() { z.neg() } else { z }))
}

/// A product as `(1 + z)^p (1 - z)^q` times other factors.
fn split(product: &Expr, z: &Expr) -> Result<(Expr, Expr, Expr)> {
    let (mut p, mut q, mut others) = (ZERO, ZERO, Vec::new());
    for factor in product.factors() {
        let (base, exponent) = factor.base_exponent();
        let is = |value: Expr| Ok(is_radical(factor) && algebra::is_zero(&base.sub(&value))?);
        let (is_both, is_plus, is_minus) = (is(ONE.sub(&z.powi(2)))?, is(ONE.add(z))?, is(ONE.sub(z))?);
        if is_both || is_plus {
            p = p.add(exponent);
        }
        if is_both || is_minus {
            q = q.add(exponent);
        }
        if !is_both && !is_plus && !is_minus {
            others.push(factor.clone());
        }
    }
    Ok((algebra::expand(&p)?, algebra::expand(&q)?, times(others)))
}

/// The shortest way to write `ArcTanh[z]`.
fn inverse(z: &Expr) -> Expr {
    let turned = z.div(&Expr::i());
    let forms = [
        z.apply(B::ArcTanh),
        z.recip().apply(B::ArcCoth),
        Expr::i().mul(&turned.apply(B::ArcTan)),
        Expr::i().mul(&turned.recip().apply(B::ArcCot)),
    ];
    forms.into_iter().min_by_key(Expr::complexity).unwrap_or(ZERO)
}

fn offer_for(turn: &mut Turn, product: &Expr, z: &Expr) -> Result<()> {
    let (p, q, others) = split(product, z)?;
    if p.is_integer() || !p.add(&q).is_integer() || z.any(&is_radical) {
        return Ok(());
    }
    let fraction = p.sub(&plus(p.terms()[0].rational().map(|number| number.floor().into())));
    let (input, poles) = (turn.input.clone(), [ONE.sub(&z.powi(2)), ONE.add(z).mul(&ONE.sub(z))]);
    if !turn.facts.keeps_defined(&input, &poles[0].recip())?
        && !turn.facts.keeps_defined(&input, &poles[1].recip())?
    {
        return Ok(());
    }
    for shift in -MAX_SHIFT..MAX_SHIFT {
        let h = fraction.add(&shift.into());
        let exponential = times([2.into(), h.clone(), inverse(z)]).exp();

        let rest = times([others.clone(), ONE.add(z).pow(&p.sub(&h)), ONE.sub(z).pow(&q.add(&h))]);
        let rest = turn.group(&rest)?;
        turn.offer(tidy(&rest.mul(&exponential)))?;
    }
    Ok(())
}

pub(super) fn merged(turn: &mut Turn, product: &Expr) -> Result<()> {
    let mut tried = Vec::new();
    for radical in product.factors().iter().filter(|factor| is_radical(factor)) {
        for z in turn.attempt(product, |_| arguments(radical.base_exponent().0))?.into_iter().flatten() {
            if !tried.contains(&z) && !turn.is_over() {
                offer_for(turn, product, &z)?;
                tried.push(z);
            }
        }
    }
    Ok(())
}
