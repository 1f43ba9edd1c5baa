//! Exact values of the logarithm.

use super::{constant_sign, enclose, shown_real};
use crate::expr::{B, E, Expr, ONE, PI, ZERO};
use crate::number::{Number, coprime_basis, valuation};

pub(super) fn exact(x: &Expr) -> Option<Expr> {
    let turned =
        |turns: Number, modulus: Expr| modulus.apply(B::Log).add(&PI.scale(&(&turns * &Number::i())));
    match (x.number(), x.base_exponent()) {
        _ if x.is(B::DirectedInfinity) => Some(Expr::infinity(ONE)),
        _ if x.is_zero() => Some(Expr::infinity((-1).into())),
        _ if x.is_one() => Some(ZERO),
        (Some(n), _) if n.is_imaginary() => {
            Some(turned(Number::ratio(n.im().sign() as i64, 2), n.im().abs().into()))
        }
        (Some(n), _) if n.is_positive() && n.numerator().is_one() => Some(x.recip().apply(B::Log).neg()),
        _ if !x.is_constant() => None,
        (None, (base, exponent)) if *base == E && has_principal_angle(exponent) => Some(exponent.clone()),
        (None, (base, exponent)) if x.is(B::Power) && base.is_integer() && exponent.rational().is_some() => {
            // The exponent of a canonical radical is below 1 in size.
            Some(base.apply(B::Log).distribute(exponent))
        }
        _ => {
            (x.coefficient().is_negative() && constant_sign(x)?.is_lt()).then(|| turned(Number::ONE, x.neg()))
        }
    }
}

/// Whether the imaginary part of a constant is shown to lie strictly between -Pi and Pi.
fn has_principal_angle(exponent: &Expr) -> bool {
    let margin = || Some(enclose(&PI, 64).ok()??.sub(&enclose(exponent, 64).ok()??.im().abs()));
    shown_real(exponent) || margin().and_then(|margin| margin.re_sign()).is_some_and(|sign| sign.is_gt())
}

pub(super) fn to_base(base: &Expr, x: &Expr) -> Expr {
    let ratio = || {
        let (b, n) =
            (base.rational().filter(|b| b.is_positive())?, x.rational().filter(|n| n.is_positive())?);
        let basis = coprime_basis([b.numerator(), b.denominator(), n.numerator(), n.denominator()]);
        let pairs: Vec<_> = basis.iter().map(|prime| (valuation(n, prime), valuation(b, prime))).collect();
        let &(p, q) = pairs.iter().find(|pair| pair.1 != 0)?;
        pairs.iter().all(|&(r, s)| r * q == s * p).then(|| Expr::ratio(p, q))
    };
    ratio().unwrap_or_else(|| x.apply(B::Log).div(&base.apply(B::Log)))
}
