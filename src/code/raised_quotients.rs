//! Undoes the distribution of a power over a quotient. `x^36/k^36` overflows on both sides where `(x/k)^36` does not.

use crate::expr::{Args, B, Expr};

/// Lower powers overflow no sooner than a product of three factors, and terms share them. So they are joined only
/// where that leaves nothing but constants outside.
const RISKY_EXPONENT: i64 = 4;
/// Without a quotient, powers are joined from this exponent on. Lower ones belong to polynomials, whose terms share them.
const HIGH_EXPONENT: i64 = 16;
/// A coefficient of a larger binary size has been raised too, and goes under the power as its root.
const HUGE_BITS: f64 = 500.0;

fn raised_factor(factor: &Expr) -> Option<(&Expr, i64)> {
    let (base, exponent) = factor.binary(B::Power)?;
    // The reciprocal of Gamma has a value where Gamma has none.
    let is_plain = !base.is_constant() && crate::functions::reciprocal_gamma_argument(factor).is_none();
    Some((base, exponent.as_i64().filter(|n| n.unsigned_abs() >= 2 && *n > i64::MIN && is_plain)?))
}

fn power(base: &Expr, exponent: i64) -> Expr {
    if exponent == 1 { base.clone() } else { Expr::call(B::Power, [base.clone(), exponent.into()]) }
}

/// The product with the lowest of its powers taken of all the raised factors together. It is not evaluated.
pub(crate) fn with_quotient_raised(product: &Expr) -> Option<Expr> {
    let (coefficient, factors) = product.split_coefficient();
    let exponents = || factors.iter().filter_map(raised_factor).map(|(_, exponent)| exponent);
    let lowest = exponents().map(i64::abs).min()?;
    let is_quotient = exponents().any(i64::is_positive) && exponents().any(i64::is_negative);
    let is_huge = coefficient.is_real() && coefficient.log2().abs() > HUGE_BITS;
    let is_worth_joining = if is_quotient {
        let goes_inside = |factor| raised_factor(factor).is_some_and(|(_, exponent)| exponent % lowest == 0);
        exponents().any(|exponent| exponent.abs() >= RISKY_EXPONENT)
            || factors.iter().all(|factor| factor.is_constant() || goes_inside(factor))
    } else {
        exponents().count() > 1 && lowest >= HIGH_EXPONENT
    };
    if !is_worth_joining && !is_huge {
        return None;
    }
    let (mut inside, mut outside) = (Args::new(), Args::new());
    if is_huge {
        inside.push(Expr::from(coefficient.abs()).pow(&Expr::ratio(1, lowest)));
        if coefficient.is_negative() {
            outside.push((-1).into());
        }
    } else if !coefficient.is_one() {
        outside.push(coefficient.into());
    }
    for factor in factors {
        let Some((base, exponent)) = raised_factor(factor) else {
            outside.push(factor.clone());
            continue;
        };
        inside.push(power(base, exponent / lowest));
        if exponent % lowest != 0 {
            outside.push(power(base, exponent % lowest));
        }
    }
    outside.push(power(&Expr::call(B::Times, inside), lowest));
    Some(Expr::call(B::Times, outside))
}
