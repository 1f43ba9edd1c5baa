//! Exact values of the inverse circular and hyperbolic functions.

use super::trigonometric::{first_quadrant, is_imaginary_multiple};
use super::{algebraic_value, constant_sign, enclose};
use crate::expr::{B, Expr, HALF, INDETERMINATE, ONE, PI, ZERO};
use crate::number::Number;
use std::cmp::Ordering;

fn half_pi() -> Expr {
    PI.mul(&HALF)
}

pub(super) fn exact(f: B, x: &Expr) -> Option<Expr> {
    if let Some(partner) = f.reciprocal_partner() {
        return match f {
            B::ArcCot if x.is_zero() => Some(half_pi()),
            B::ArcCoth if x.is_zero() => Some(half_pi().mul(&Expr::i())),
            B::ArcSech if x.is_zero() => Some(Expr::infinity(ONE)),
            _ if x.is_zero() => Some(Expr::complex_infinity()),
            _ if x.is_constant() || x.is(B::DirectedInfinity) => {
                Some(x.recip().apply(partner)).filter(|value| !value.has_call(B::is_inverse_trigonometric))
            }
            _ => None,
        };
    }
    if x.is(B::DirectedInfinity) {
        return at_infinity(f, x);
    }
    let counterparts =
        [(B::ArcSin, B::ArcSinh), (B::ArcSinh, B::ArcSin), (B::ArcTan, B::ArcTanh), (B::ArcTanh, B::ArcTan)];
    if let Some((_, g)) = counterparts.into_iter().find(|pair| pair.0 == f && is_imaginary_multiple(x)) {
        return Some(x.distribute(&Expr::i().neg()).apply(g).mul(&Expr::i()));
    }
    match f {
        B::ArcSinh | B::ArcTanh if x.is_zero() => Some(ZERO),
        B::ArcTanh if x.is_one() => Some(Expr::infinity(ONE)),
        B::ArcSin => tabulated_angle(f, B::Sin, x),
        B::ArcTan => tabulated_angle(f, B::Tan, x),
        B::ArcCos | B::ArcCosh => {
            let angle = half_pi().sub(&tabulated_angle(B::ArcSin, B::Sin, x)?);
            Some(if f == B::ArcCos { angle } else { angle.mul(&Expr::i()) })
        }
        _ => None,
    }
}

fn at_infinity(f: B, x: &Expr) -> Option<Expr> {
    let Some(sign) = x.real_infinity() else { return x.args().is_empty().then_some(INDETERMINATE) };
    Some(match f {
        B::ArcTan => half_pi().mul(&sign.into()),
        B::ArcTanh => half_pi().mul(&Expr::i()).mul(&(-sign).into()),
        B::ArcSinh => x.clone(),
        B::ArcCosh => Expr::infinity(ONE),
        B::ArcSin => x.mul(&Expr::i().neg()),
        _ => x.mul(&Expr::i()),
    })
}

/// Doubles propose a multiple of Pi/60, and exact algebra confirms it.
fn tabulated_angle(inverse: B, direct: B, x: &Expr) -> Option<Expr> {
    let ball = (x.is_constant() && x.size() < 40)
        .then(|| enclose(x, 64).ok()?)
        .flatten()
        .filter(|ball| ball.is_real())?;
    let angle = if inverse == B::ArcSin { ball.midpoint().asin() } else { ball.midpoint().atan() };
    let sixtieths = angle * 60.0 / std::f64::consts::PI;
    if sixtieths.is_nan() || (sixtieths - sixtieths.round()).abs() > 1e-6 {
        return None;
    }
    let turns = Number::ratio(sixtieths.round() as i64, 60);
    let value = first_quadrant(direct, &turns.abs())?.mul(&(turns.sign() as i64).into());
    (value == *x || algebraic_value(&value.sub(x)).ok()??.is_zero()).then(|| PI.scale(&turns))
}

/// `ArcTan[x, y]`, for real constants.
pub(super) fn angle(x: &Expr, y: &Expr) -> Option<Expr> {
    Some(match (constant_sign(x)?, constant_sign(y)?) {
        (Ordering::Equal, Ordering::Equal) => INDETERMINATE,
        (Ordering::Equal, side) => half_pi().mul(&(side as i64).into()),
        (Ordering::Greater, _) => y.div(x).apply(B::ArcTan),
        (Ordering::Less, Ordering::Less) => y.div(x).apply(B::ArcTan).sub(&PI),
        (Ordering::Less, _) => y.div(x).apply(B::ArcTan).add(&PI),
    })
}
