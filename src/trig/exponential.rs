//! Between exponentials and the other forms.

use crate::algebra::expand;
use crate::expr::{B, E, Expr, HALF, ONE, PI, plus, times};
use crate::functions::pi_shift;
use crate::limits::Result;
use crate::number::Number;

/// A circular or hyperbolic function, given `E^(I x)` and `E^(-I x)`, or `E^x` and `E^-x`.
fn from_exponentials(f: B, up: &Expr, down: &Expr) -> Expr {
    let unit = if f.is_circular() { -&Number::i() } else { Number::ONE };
    let (odd, even) = (up.sub(down), up.add(down));
    match f {
        B::Sin | B::Sinh => odd.distribute(&HALF.scale(&unit)),
        B::Cos | B::Cosh => even.distribute(&HALF),
        B::Tan | B::Tanh => times([unit.into(), odd, even.recip()]),
        B::Cot | B::Coth => times([unit.recip().into(), even, odd.recip()]),
        B::Sec | B::Sech => times([2.into(), even.recip()]),
        _ => times([2.into(), unit.recip().into(), odd.recip()]),
    }
}

fn exponent_of(f: B, angle: &Expr) -> Expr {
    if f.is_circular() { angle.distribute(&Expr::i()) } else { angle.clone() }
}

/// `E^exponent`, with a root of unity in it written as an algebraic number.
fn split_exponential(exponent: &Expr) -> Expr {
    let turns = pi_shift(exponent).im().clone();
    if turns.is_zero() {
        return exponent.exp();
    }
    let angle = PI.scale(&turns);
    let by_radicals = (&turns * &12.into()).is_integer();
    let root = if by_radicals {
        angle.apply(B::Cos).add(&angle.apply(B::Sin).mul(&Expr::i()))
    } else {
        Expr::from(&turns).minus_one_to()
    };
    root.mul(&exponent.sub(&angle.mul(&Expr::i())).exp())
}

fn in_radians(angle: &Expr) -> Result<Expr> {
    let degree = Expr::from(B::Degree);
    expand(&if angle.contains(&degree) {
        angle.substitute_one(&degree, &PI.div(&180.into()))?
    } else {
        angle.clone()
    })
}

/// Rewrites one function, with its argument multiplied out so that related ones share generators.
pub(super) fn as_exponentials(expr: &Expr) -> Result<Option<Expr>> {
    if let Some((f, angle)) = expr.unary().filter(|(f, _)| f.is_trigonometric()) {
        let exponent = exponent_of(f, &in_radians(angle)?);
        return Ok(Some(from_exponentials(
            f,
            &split_exponential(&exponent),
            &split_exponential(&exponent.neg()),
        )));
    }
    expr.binary(B::Power)
        .filter(|(base, _)| **base == E)
        .map(|(_, exponent)| Ok(split_exponential(&in_radians(exponent)?)))
        .transpose()
}

/// The defining formula of an inverse function.
pub(crate) fn inverse_as_logarithm(expr: &Expr) -> Option<Expr> {
    let (f, x) = expr.unary().filter(|(f, _)| f.is_inverse_trigonometric())?;
    let (f, x) = f.reciprocal_partner().map_or_else(|| (f, x.clone()), |partner| (partner, x.recip()));
    let (i, log) = (Expr::i(), |z: Expr| z.apply(B::Log));
    let arc_sine = || log(x.mul(&i).add(&ONE.sub(&x.powi(2)).sqrt())).mul(&i.neg());
    let arc_tanh = |z: &Expr| log(ONE.add(z)).sub(&log(ONE.sub(z))).distribute(&HALF);
    Some(match f {
        B::ArcSin => arc_sine(),
        B::ArcCos => PI.mul(&HALF).sub(&arc_sine()),
        B::ArcTan => arc_tanh(&x.mul(&i)).distribute(&i.neg()),
        B::ArcSinh => log(x.add(&ONE.add(&x.powi(2)).sqrt())),
        B::ArcCosh => log(x.add(&x.sub(&ONE).sqrt().mul(&x.add(&ONE).sqrt()))),
        _ => arc_tanh(&x),
    })
}

pub(crate) fn trig_to_exp(expr: &Expr) -> Result<Expr> {
    expr.rewrite(&mut |part| {
        let direct = part.unary().filter(|(f, _)| f.is_trigonometric()).map(|(f, angle)| {
            let exponent = exponent_of(f, angle);
            from_exponentials(f, &exponent.exp(), &exponent.neg().exp())
        });
        Ok(direct.or_else(|| inverse_as_logarithm(part)))
    })
}

/// The `u` and `v` in `u + I v`, by the coefficients of the terms.
pub(super) fn split_imaginary(exponent: &Expr) -> (Expr, Expr) {
    let part = |pick: fn(&Number) -> &Number| {
        plus(exponent.terms().iter().map(|term| term.without_coefficient().scale(pick(term.coefficient()))))
    };
    (part(Number::re), part(Number::im))
}

/// Euler's formula for `E^(real + I imaginary)`, as a list of terms.
pub(super) fn euler_terms(real: &Expr, imaginary: &Expr) -> impl Iterator<Item = Expr> + use<> {
    let nonzero =
        |parts: [Expr; 2]| -> Vec<Expr> { parts.into_iter().filter(|part| !part.is_zero()).collect() };
    let hyperbolic = nonzero([real.apply(B::Cosh), real.apply(B::Sinh)]);
    let circular = nonzero([imaginary.apply(B::Cos), imaginary.apply(B::Sin).mul(&Expr::i())]);
    hyperbolic
        .into_iter()
        .flat_map(move |left| circular.iter().map(|right| left.mul(right)).collect::<Vec<_>>())
}

pub(crate) fn exp_to_trig(expr: &Expr) -> Result<Expr> {
    let is_exponential = |part: &Expr| {
        part.binary(B::Power)
            .is_some_and(|(base, n)| *base == E || base.as_i64() == Some(-1) && n.rational().is_some())
    };
    if !expr.any(&is_exponential) {
        return Ok(expr.clone());
    }
    let inner = expr.map(exp_to_trig)?;
    if let Some((base, exponent)) = inner.binary(B::Power).filter(|_| is_exponential(&inner)) {
        let (real, imaginary) =
            if *base == E { split_imaginary(exponent) } else { (0.into(), PI.mul(exponent)) };
        return Ok(plus(euler_terms(&real, &imaginary)));
    }
    // Multiplying out lets the halves of two exponentials cancel.
    let expanded = if inner.is(B::Plus) || inner.is(B::Times) {
        crate::limits::attempt(64 * inner.size(), || expand(&inner))?
    } else {
        None
    };
    let smaller = expanded.filter(|expanded| expanded.complexity() < inner.complexity());
    Ok(super::fold_quotients(&smaller.unwrap_or(inner)))
}
