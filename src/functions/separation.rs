//! The test for zero of a polynomial in several `Root`s, whose common field may be too large to build.
//!
//! An algebraic integer of degree `D` that is not zero has a norm of at least 1. If all its conjugates are at most
//! `u`, it is therefore at least `1/u^(D - 1)`, and an enclosure below that shows it to be zero.

use super::enclose;
use crate::expr::{B, Expr};
use crate::limits::{self, Result};
use crate::number::Number;
use rustc_hash::FxHashMap;

const MOST_BITS: f64 = 2e6;
/// Covers the rounding of the logarithms.
const SLACK: f64 = 1.001;

/// The value times an integer is an algebraic integer, whose conjugates have at most so many bits.
struct Bound {
    denominator: Number,
    bits: f64,
}

fn bits_of(integer: &Number) -> f64 {
    integer.abs().log2().max(0.0)
}

/// `None` for what is not built from `Root` and exact numbers by sums, products and positive rational powers.
fn bound(expr: &Expr) -> Option<Bound> {
    if let Some(number) = expr.number() {
        let denominator = number.re().denominator().lcm(&number.im().denominator());
        let size = &(&number.re().abs() + &number.im().abs()) * &denominator;
        return Some(Bound { bits: bits_of(&size), denominator });
    }
    if let Some((mut coefficients, _)) = expr.as_root() {
        // Fujiwara's bound on the roots.
        let lead = coefficients.pop()?.abs();
        let sizes =
            (1..).zip(coefficients.iter().rev()).map(|(k, c)| (bits_of(c) - bits_of(&lead)) / f64::from(k));
        return Some(Bound { bits: 1.0 + sizes.fold(0.0, f64::max) + bits_of(&lead), denominator: lead });
    }
    if let Some((base, exponent)) = expr.binary(B::Power) {
        let exponent = exponent.rational()?;
        let (base, exponent) = match base.rational() {
            Some(rational) if exponent.is_negative() => (rational.recip().into(), -exponent),
            _ => (base.clone(), exponent.clone()),
        };
        let inner = expr.descend(|| bound(&base))?;
        let (whole, size) = (exponent.ceiling().to_f64(), bits_of(&inner.denominator));
        if !exponent.is_positive() || whole * (inner.bits + size) > MOST_BITS {
            return None;
        }
        let bits = exponent.to_f64() * inner.bits + (whole - exponent.to_f64()) * size;
        return Some(Bound { denominator: inner.denominator.powi(whole as i64), bits });
    }
    let parts = || expr.descend(|| expr.args().iter().map(bound).collect::<Option<Vec<_>>>());
    match expr.builtin_head()? {
        B::Times => {
            let parts = parts()?;
            let denominator = parts.iter().fold(Number::ONE, |product, part| &product * &part.denominator);
            Some(Bound { denominator, bits: parts.iter().map(|part| part.bits).sum() })
        }
        B::Plus => {
            let parts = parts()?;
            let denominator = parts.iter().fold(Number::ONE, |common, part| common.lcm(&part.denominator));
            let sizes = parts.iter().map(|part| part.bits + bits_of(&(&denominator / &part.denominator)));
            Some(Bound { bits: sizes.fold(0.0, f64::max) + (parts.len() as f64).log2(), denominator })
        }
        _ => None,
    }
}

/// Each further root of one polynomial has a lower degree over the earlier ones.
fn degree_bound(expr: &Expr) -> f64 {
    let (mut degree, mut taken) = (1.0, FxHashMap::<Expr, f64>::default());
    for root in expr.find_all(Expr::is_root) {
        let earlier = taken.entry(root.args()[0].clone()).or_default();
        degree *= root.as_root().map_or(1.0, |(coefficients, _)| coefficients.len() as f64 - 1.0 - *earlier);
        *earlier += 1.0;
    }
    for power in expr.find_all(|part| part.is(B::Power)) {
        degree *= power.base_exponent().1.coefficient().denominator().to_f64();
    }
    if expr.any(&|part| part.number().is_some_and(|number| !number.is_real())) {
        2.0 * degree
    } else {
        degree
    }
}

/// False also where the bound is too small to reach.
pub(crate) fn is_zero_by_separation(constant: &Expr) -> Result<bool> {
    if !constant.is_constant() || !constant.is_exact() || constant.size() > limits::current().size {
        return Ok(false);
    }
    let Some(Bound { denominator, bits }) = bound(constant) else { return Ok(false) };
    let gap = SLACK * ((degree_bound(constant) - 1.0) * bits + bits_of(&denominator)) + 4.0;
    if gap > MOST_BITS || enclose(constant, 128)?.is_none_or(|ball| ball.excludes_zero()) {
        return Ok(false);
    }
    let working = (gap + 2.0 * bits) as u32 + 128;
    let ball = limits::as_required_work(|| enclose(constant, working))?;
    Ok(ball.is_some_and(|ball| ball.is_zero() || ball.is_finite() && (ball.upper_magnitude() as f64) < -gap))
}
