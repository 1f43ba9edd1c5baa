//! Relations among inverse functions, and sums of inverse tangents.

use super::algebraic_numbers;
use crate::assume::{Facts, Signs};
use crate::expr::{B, Expr, HALF, ONE, PI, plus};
use crate::functions::{algebraic_value, enclose, shown_real};
use crate::limits::Result;
use crate::number::Number;
use crate::ring::Domain;
use crate::{algebra, trig};

/// The most that the multiples in a sum of inverse tangents may add up to.
const MAX_MULTIPLES: f64 = 400.0;

/// Two close angles with the same tangent are equal.
fn as_multiple_of_pi(inverse: &Expr) -> Result<Option<Expr>> {
    let turns = if inverse.is_constant() {
        algebraic_numbers::nearby_fraction(&inverse.div(&PI), 120)?
    } else {
        None
    };
    let Some(angle) = turns.map(|turns| PI.scale(&turns)) else { return Ok(None) };
    let difference = algebraic_value(&inverse.apply(B::Tan).sub(&angle.apply(B::Tan)))?;
    Ok(difference.is_some_and(|difference| difference.is_zero()).then_some(angle))
}

/// Uses one function for each group of related ones.
pub(crate) fn standardize(expr: &Expr, facts: &mut Facts) -> Result<Expr> {
    expr.rewrite(&mut |part| {
        let Some((f, x)) = part.unary().filter(|(f, _)| f.is_inverse_trigonometric()) else {
            return Ok(None);
        };
        if let Some(angle) = as_multiple_of_pi(part)? {
            return Ok(Some(angle));
        }
        // ArcCot and ArcCoth are finite at 0, so they go only if the expression is not.
        let (f, x) = match f.reciprocal_partner() {
            Some(partner)
                if !matches!(f, B::ArcCot | B::ArcCoth)
                    || [x.recip(), x.recip().neg()]
                        .iter()
                        .any(|y| expr.contains(&Expr::call(partner, [y.clone()])))
                    || facts.proves(x, Signs::NON_ZERO)? =>
            {
                (partner, x.recip())
            }
            _ => (f, x.clone()),
        };
        let (above, below) = algebra::split_fraction(&x);
        Ok(Some(match f {
            B::ArcCos => PI.mul(&HALF).sub(&x.apply(B::ArcSin)),
            B::ArcTan if !x.is_constant() && below > above && facts.signs(&x)?.is_strict() => {
                let side = if facts.proves(&x, Signs::POSITIVE)? { HALF } else { HALF.neg() };
                PI.mul(&side).sub(&x.recip().apply(B::ArcTan))
            }
            _ => x.apply(f),
        }))
    })
}

/// The logarithms of `ArcCot` and `ArcCoth` are undefined at 0, where those have a value.
pub(crate) fn as_logarithms(expr: &Expr, facts: &mut Facts) -> Result<Expr> {
    expr.rewrite(&mut |part| match part.unary() {
        Some((B::ArcCot | B::ArcCoth, x)) if !facts.keeps_defined(expr, &x.recip())? => Ok(None),
        _ => Ok(trig::inverse_as_logarithm(part)),
    })
}

/// `ArcSinh[1/x]` as `ArcCsch[x]`, and the like, which is their definition.
pub(crate) fn of_reciprocals(expr: &Expr) -> Result<Expr> {
    const PARTNERS: [B; 6] = [B::ArcCot, B::ArcSec, B::ArcCsc, B::ArcCoth, B::ArcSech, B::ArcCsch];
    expr.rewrite(&mut |part| {
        let Some((f, x)) = part.unary().filter(|_| !part.is_constant()) else { return Ok(None) };
        let divides_only = x
            .factors()
            .iter()
            .all(|factor| factor.is_number() || factor.base_exponent().1.is_negative_number());
        let partner =
            PARTNERS.into_iter().find(|other| divides_only && other.reciprocal_partner() == Some(f));
        Ok(partner.map(|partner| x.recip().apply(partner)))
    })
}

/// Joins rational multiples of real angles whose tangents are algebraic.
///
/// The product of the numbers `1 + I t` has the sum of the angles as its argument. That fixes the
/// sum up to a multiple of Pi, which an enclosure then picks.
pub(crate) fn joined(sum: &Expr, facts: &mut Facts) -> Result<Option<Expr>> {
    let is_angle = |term: &&Expr| {
        let inverse = term.without_coefficient();
        term.coefficient().is_rational()
            && shown_real(&inverse)
            && inverse.unary().is_some_and(|(f, _)| {
                f.is_inverse_trigonometric() && !inverse.apply(B::Tan).has_call(B::is_function)
            })
    };
    let angles: Vec<Expr> = sum.terms().iter().filter(is_angle).cloned().collect();
    if angles.len() < 2 {
        return joined_pair(sum, facts);
    }
    let unit = angles.iter().fold(Number::ZERO, |common, term| common.gcd(term.coefficient()));
    if angles.iter().map(|term| (term.coefficient() / &unit).to_f64().abs()).sum::<f64>() > MAX_MULTIPLES {
        return Ok(None);
    }
    let (mut re, mut im) = (ONE, Expr::int(0));
    for term in &angles {
        let (multiple, slope) = (term.coefficient() / &unit, term.without_coefficient().apply(B::Tan));
        let slope = slope.mul(&(multiple.sign() as i64).into());
        for _ in 0..multiple.to_f64().abs() as u32 {
            (re, im) =
                (algebra::expand(&re.sub(&im.mul(&slope)))?, algebra::expand(&im.add(&re.mul(&slope)))?);
        }
    }
    let principal = match algebra::is_zero(&re)? {
        true => PI.mul(&HALF),
        false => algebraic_numbers::forms(&im.div(&re))?
            .into_iter()
            .chain([im.div(&re)])
            .min_by_key(Expr::complexity)
            .unwrap_or(ONE)
            .apply(B::ArcTan),
    };
    let total = plus(angles);
    let turns =
        enclose(&total.scale(&unit.recip()).sub(&principal).div(&PI), 64)?.and_then(|ball| ball.bounds());
    let whole = turns.map(|(low, high)| (low.ceiling(), high.floor())).filter(|(low, high)| low == high);
    Ok(whole
        .map(|(whole, _)| sum.sub(&total).add(&principal.add(&PI.scale(&whole)).distribute(&unit.into()))))
}

/// `ArcTan[a] + ArcTan[b] = ArcTan[(a + b)/(1 - a b)]` for real `a` and `b` with `a b < 1`.
fn joined_pair(sum: &Expr, facts: &mut Facts) -> Result<Option<Expr>> {
    let tangent = |term: &Expr| {
        Some((term.coefficient().clone(), term.without_coefficient().argument_of(B::ArcTan)?.clone()))
    };
    let [(c, a), (d, b)] = &sum.terms().iter().filter_map(tangent).collect::<Vec<_>>()[..] else {
        return Ok(None);
    };
    let old = a.apply(B::ArcTan).scale(c).add(&b.apply(B::ArcTan).scale(d));
    let b = b.scale(&(d / c));
    let margin = ONE.sub(&a.mul(&b));
    if c.abs() != d.abs()
        || !facts.is_real(a)?
        || !facts.is_real(&b)?
        || !facts.proves(&margin, Signs::POSITIVE)?
    {
        return Ok(None);
    }
    Ok(Some(
        sum.sub(&old)
            .add(&algebra::together(&a.add(&b).div(&margin), &Domain::Rationals)?.apply(B::ArcTan).scale(c)),
    ))
}
