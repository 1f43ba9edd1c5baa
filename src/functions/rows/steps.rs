//! Functions that step: rounding, remainders, and those with a formula for each side of a point.

use super::{non_zero, not_at_zero, real_arguments};
use crate::expr::{B, Expr, HALF, INDETERMINATE, ONE, ZERO, plus};
use crate::flint::{Ball, BallFunction as F};
use crate::functions::domain::Requirement::{self, NonZero, Real};
use crate::functions::table::{Row, function};
use crate::functions::{call, compare, constant_sign, numeric, piecewise, shown_real};
use crate::limits::warn;
use crate::number::{Number, Precision};

/// Halves go to the even neighbour.
fn rounded_part(x: &Ball) -> Ball {
    let half = x.like(&Number::ratio(1, 2));
    let (up, down) = (x.add(&half).floor(), half.sub(x).floor().neg());
    if up.sub(&down).is_zero() {
        up
    } else if x.add(&half).is_integer() {
        up.mul(&half).floor().mul(&x.int(2))
    } else {
        Ball::unbounded(x.bits())
    }
}

fn rounded(z: &Ball) -> Ball {
    rounded_part(&z.re()).add(&rounded_part(&z.im()).mul(&z.like(&Number::i())))
}

fn round(x: &Expr) -> Option<Expr> {
    if let Some(number) = x.number().filter(|number| !number.is_real()) {
        return Some(round(&number.re().into())?.add(&round(&number.im().into())?.mul(&Expr::i())));
    }
    if x.head_is(|head| matches!(head, B::Floor | B::Ceiling | B::Round | B::Quotient | B::DirectedInfinity))
    {
        return Some(x.clone());
    }
    let shifted = x.number().map_or(x.clone(), |number| number.exact_value().into()).add(&HALF);
    let up = Some(shifted.apply(B::Floor)).filter(|up| shown_real(x) && up.is_integer())?;
    let is_tie = constant_sign(&shifted.sub(&up))?.is_eq();
    Some(if is_tie && !up.coefficient().is_even() { up.sub(&ONE) } else { up })
}

/// Two real numbers of which one is inexact, both as that precision stores them, and the precision.
fn stored_values(x: &[Expr]) -> Option<([Number; 2], Precision)> {
    let precision = x.iter().filter_map(Expr::precision).min()?;
    // A real with more digits than a double stores those, and guard bits that mean nothing.
    let read = if precision == Precision::Machine { Number::exact_value } else { Number::rationalized };
    let stored = |arg: &Expr| {
        let value = numeric(arg, precision).ok()?;
        value.number().filter(|number| number.is_real()).map(read)
    };
    x.iter().all(Expr::is_constant).then(|| Some(([stored(&x[0])?, stored(&x[1])?], precision)))?
}

fn quotient(f: B, x: &[Expr]) -> Option<Expr> {
    if x[1].is_zero() {
        warn(format!("{}: the divisor is zero", f.name()));
        return None;
    }
    // A rounded quotient may land on the wrong side of an integer.
    if let Some(([a, b], _)) = stored_values(x) {
        return (!b.is_zero()).then(|| (&a / &b).floor().into());
    }
    let ratio = match x[0].number().zip(x[1].number()) {
        Some((a, b)) => (a / b).into(),
        None if x.iter().all(shown_real) => call(B::Times, [x[0].clone(), x[1].recip()]),
        None => return None,
    };
    Some(ratio.apply(B::Floor)).filter(Expr::is_number)
}

fn remainder(f: B, x: &[Expr]) -> Option<Expr> {
    let quotient = quotient(f, x)?;
    Some(match stored_values(x) {
        Some(([a, b], precision)) => (&a - &(&b * quotient.coefficient())).inexact(precision).into(),
        None => call(B::Plus, [x[0].clone(), quotient.mul(&x[1]).neg()]),
    })
}

/// `%` and `fmod` are exact, and have the sign of the dividend. Mod has that of the divisor.
fn has_wrong_sign(rest: f64, divisor: f64) -> bool {
    rest != 0.0 && (rest < 0.0) != (divisor < 0.0)
}

const REMAINDER_HAS_WRONG_SIGN: &str = "fmod(#1, #2) != 0.0 && (#1 < 0.0) != (#2 < 0.0)";

fn machine_remainder(a: f64, b: f64) -> f64 {
    if has_wrong_sign(a % b, b) { a % b + b } else { a % b }
}

fn step(x: &Ball) -> Ball {
    match x.re_sign().filter(|_| x.is_real()) {
        Some(sign) => x.int(sign.is_ge().into()),
        None => Ball::unbounded(x.bits()),
    }
}

fn delta(gap: &Ball) -> Ball {
    if gap.is_zero() || gap.excludes_zero() {
        gap.int(gap.is_zero().into())
    } else {
        Ball::unbounded(gap.bits())
    }
}

fn exact_delta(a: &Expr, b: &Expr) -> Option<Expr> {
    let gap = a.sub(b);
    let verdict = if gap.is_number() { Some(gap.is_zero()) } else { compare(B::Equal, a, b).ok()? };
    verdict.map(|is_equal| i64::from(is_equal).into())
}

fn side_of(x: &Expr) -> Option<std::cmp::Ordering> {
    constant_sign(x).or(x.real_infinity().map(|sign| sign.cmp(&0)))
}

/// The real root, whose order is an integer other than 0.
fn surd(x: &Ball, order: &Ball) -> Ball {
    let is_even = order.div(&order.int(2)).is_integer();
    if !x.is_real() || !order.is_integer() || is_even && x.re_sign().is_none_or(|sign| sign.is_lt()) {
        return Ball::unbounded(x.bits());
    }
    x.abs().pow(&order.apply(F::Reciprocal)).mul(&x.apply(F::Sign))
}

fn exact_surd(x: &Expr, order: &Expr) -> Option<Expr> {
    let n = order.number().filter(|n| n.is_integer() && !n.is_zero())?;
    match constant_sign(x)? {
        sign if sign.is_ge() => Some(x.pow(&order.recip())),
        _ if n.is_even() => {
            warn("Surd: a negative number has no real root of even order".into());
            Some(INDETERMINATE)
        }
        _ => Some(x.neg().pow(&order.recip()).neg()),
    }
}

fn surd_domain(x: &[Expr]) -> Vec<Requirement> {
    let Some(n) = x[1].number().filter(|n| n.is_integer() && !n.is_zero()) else {
        return vec![Real(Expr::i())];
    };
    let real = Real(if n.is_even() { x[0].sqrt() } else { x[0].clone() });
    [real].into_iter().chain(n.is_negative().then(|| NonZero(x[0].clone()))).collect()
}

fn step_slope(x: &Expr) -> Expr {
    piecewise::of(vec![(ZERO, Expr::call(B::Unequal, [x.clone(), ZERO]))], INDETERMINATE)
}

pub(super) static ROWS: &[Row] = &[
    function(B::Round, 1, |z| rounded(&z[0]))
        .odd()
        .real()
        .jumping()
        .exact(|_, x| round(&x[0]))
        .unary(f64::round_ties_even)
        .in_c("rint", ""),
    function(B::Round, 2, |z| rounded(&z[0].div(&z[1])).mul(&z[1]))
        .real()
        .jumping()
        .exact(|_, x| (!x[1].is_zero()).then(|| x[0].div(&x[1]).apply(B::Round).mul(&x[1])))
        .needs(not_at_zero),
    function(B::Quotient, 2, |z| z[0].div(&z[1]).floor())
        .real()
        .jumping()
        .exact(quotient)
        .needs(not_at_zero)
        .binary(|a, b| ((a - a % b) / b).round() - f64::from(has_wrong_sign(a % b, b)))
        .named("\\left\\lfloor \\frac{#1}{#2}\\right\\rfloor", "")
        .in_c_by(|| format!("(round((#1 - fmod(#1, #2))/#2) - ({REMAINDER_HAS_WRONG_SIGN} ? 1.0 : 0.0))")),
    function(B::Mod, 2, |z| z[0].sub(&z[0].div(&z[1]).floor().mul(&z[1])))
        .real()
        .jumping()
        .exact(remainder)
        .slope(|x, at| Some(if at == 0 { ONE } else { call(B::Quotient, x.iter().cloned()).neg() }))
        .needs(not_at_zero)
        .binary(machine_remainder)
        .named("\\left(@1 \\bmod @2\\right)", "Mod")
        .in_c_by(|| format!("(fmod(#1, #2) + ({REMAINDER_HAS_WRONG_SIGN} ? #2 : 0.0))")),
    function(B::UnitStep, 1, |z| step(&z[0]))
        .real()
        .jumping()
        .exact(|_, x| side_of(&x[0]).map(|side| i64::from(side.is_ge()).into()))
        .slope(|x, _| Some(step_slope(&x[0])))
        .needs(real_arguments)
        .unary(|x| if x.is_nan() { x } else { f64::from(x >= 0.0) })
        .named("\\theta", "")
        .in_c("(#1 >= 0.0 ? 1.0 : #1 < 0.0 ? 0.0 : NAN)", ""),
    function(B::Ramp, 1, |z| z[0].max(&z[0].int(0)))
        .real()
        .exact(|_, x| side_of(&x[0]).map(|side| if side.is_ge() { x[0].clone() } else { ZERO }))
        .slope(|x, _| Some(x[0].apply(B::UnitStep)))
        .needs(real_arguments)
        .unary(|x| if x < 0.0 { 0.0 } else { x })
        .in_c("(#1 < 0.0 ? 0.0 : #1)", ""),
    function(B::KroneckerDelta, 1, |z| delta(&z[0]))
        .even()
        .real()
        .jumping()
        .exact(|_, x| exact_delta(&x[0], &ZERO))
        .unary(|x| if x.is_nan() { x } else { f64::from(x == 0.0) })
        .named("\\delta_{#1}", "")
        .in_c("(isnan(#1) ? NAN : #1 == 0.0 ? 1.0 : 0.0)", ""),
    function(B::KroneckerDelta, 2, |z| delta(&z[0].sub(&z[1])))
        .real()
        .jumping()
        .exact(|f, x| {
            exact_delta(&x[0], &x[1]).or_else(|| (x[1] < x[0]).then(|| call(f, [x[1].clone(), x[0].clone()])))
        })
        .binary(|a, b| if a.is_nan() || b.is_nan() { f64::NAN } else { f64::from(a == b) })
        .named("\\delta_{#1,#2}", "KroneckerDelta")
        .in_c("(isunordered(#1, #2) ? NAN : #1 == #2 ? 1.0 : 0.0)", ""),
    function(B::Surd, 2, |z| surd(&z[0], &z[1]))
        .real()
        .exact(|_, x| exact_surd(&x[0], &x[1]))
        .slope(|x, at| {
            (at == 0).then(|| call(B::Surd, x.iter().cloned()).pow(&plus([ONE, x[1].neg()])).div(&x[1]))
        })
        .safe_where(surd_domain)
        .named("\\sqrt[#2]{#1}", "")
        .in_c("(#2 == 0.0 || #2 != floor(#2) || isnan(#1) || (#1 < 0.0 && fmod(#2, 2.0) == 0.0) ? NAN : copysign(pow(fabs(#1), 1.0/#2), #1))", ""),
    function(B::Log2, 1, |z| z[0].apply(F::Log).div(&z[0].int(2).apply(F::Log)))
        .exact(|_, x| Some(call(B::Log, [2.into(), x[0].clone()])))
        .needs(|x| non_zero(x[0].clone())),
    function(B::Log10, 1, |z| z[0].apply(F::Log).div(&z[0].int(10).apply(F::Log)))
        .exact(|_, x| Some(call(B::Log, [10.into(), x[0].clone()])))
        .needs(|x| non_zero(x[0].clone())),
];
