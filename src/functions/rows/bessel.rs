//! Bessel's functions, and Gauss's hypergeometric function.

use super::{cuts, expansions, infinity, like_power, not_at_zero};
use crate::expr::{B, Expr, HALF, ONE, ZERO, plus, times};
use crate::flint::{Ball, Special};
use crate::functions::call;
use crate::functions::domain::Requirement::{self, NotPole};
use crate::functions::table::{Row, function};
use crate::number::Number;

/// A series that ends is written out up to this degree.
const MAX_DEGREE: i64 = 100;

fn exact(f: B, x: &[Expr]) -> Option<Expr> {
    let (order, z) = (&x[0], &x[1]);
    let is_regular = matches!(f, B::BesselJ | B::BesselI);
    let sign =
        if matches!(f, B::BesselJ | B::BesselY) && order.is_integer() { order.minus_one_to() } else { ONE };
    if order.is_negative_number() && (order.is_integer() || f == B::BesselK) {
        return Some(sign.mul(&call(f, [order.neg(), z.clone()])));
    }
    if is_regular && order.is_integer() && z.looks_negative() {
        return Some(order.minus_one_to().mul(&call(f, [order.clone(), z.neg()])));
    }
    if *z == infinity() && order.is_constant() {
        return Some(if f == B::BesselI { infinity() } else { ZERO });
    }
    let order = order.number().filter(|order| z.is_zero() && order.is_real())?;
    match f {
        B::BesselY if order.is_zero() => Some(infinity().neg()),
        B::BesselK if order.is_zero() => Some(infinity()),
        B::BesselY if order.is_negative() => None,
        _ if is_regular && !order.is_negative() => Some(i64::from(order.is_zero()).into()),
        _ => Some(Expr::complex_infinity()),
    }
}

/// `(below f[n - 1, z] + above f[n + 1, z])/2`.
fn slope(f: B, x: &[Expr], at: usize, [below, above]: [i64; 2]) -> Option<Expr> {
    let neighbour = |step: i64, sign: i64| call(f, [x[0].add(&step.into()), x[1].clone()]).mul(&sign.into());
    (at == 1).then(|| neighbour(-1, below).add(&neighbour(1, above)).mul(&HALF))
}

fn regular_domain(x: &[Expr]) -> Vec<Requirement> {
    if x[0].is_integer() { Vec::new() } else { like_power(x[1].clone(), x[0].clone()) }
}

/// The degree at which the series ends for a parameter.
fn last_term(parameter: &Expr) -> Option<i64> {
    parameter.as_i64().filter(|n| (-MAX_DEGREE..=0).contains(n)).map(|n| -n)
}

/// Gauss's series, if it ends. It holds where no `c + k` in it is zero.
pub(crate) fn gauss_polynomial(x: &[Expr]) -> Option<Expr> {
    let [a, b, c, z] = x else { return None };
    let degree = last_term(a).into_iter().chain(last_term(b)).min()?;
    let mut terms = vec![ONE];
    for k in (0..degree).map(Expr::int) {
        let ratio = times([a.add(&k), b.add(&k), z.clone(), c.add(&k).recip(), k.add(&ONE).recip()]);
        terms.push(terms[terms.len() - 1].mul(&ratio));
    }
    Some(plus(terms))
}

/// Gauss's function as a power of `1 - z`, if `c` equals `a` or `b`. It holds except where that is `0^0`, and
/// where `c` is 0, -1, …, since the series then ends early.
pub(crate) fn gauss_power(x: &[Expr]) -> Option<Expr> {
    let [a, b, c, z] = x else { return None };
    let other = if c == a { b } else { a };
    ((c == a || c == b) && !is_pole(c)).then(|| ONE.sub(z).pow(&other.neg()))
}

fn is_pole(c: &Expr) -> bool {
    c.number().is_some_and(|c| c.is_real() && !c.is_positive() && (c - &c.floor()).is_zero())
}

/// Whether the last term of the series comes before the first that divides by zero.
fn ends_before_pole(a: &Expr, b: &Expr, c: &Expr) -> bool {
    let pole = c.number().map(Number::to_f64).unwrap_or_default();
    [a, b].into_iter().filter_map(last_term).any(|degree| degree as f64 <= -pole)
}

fn enclose_gauss(x: &[Expr], z: &[Ball]) -> Ball {
    let (a, b, c) = (&x[0], &x[1], &x[2]);
    // A series that ends just at the pole is another function than the limit that Arb takes.
    if is_pole(c) && ends_before_pole(a, b, c) {
        let degree = [a, b].into_iter().filter_map(last_term).min().unwrap_or(0);
        let (mut sum, mut term) = (z[3].int(1), z[3].int(1));
        for k in (0..degree).map(|k| z[3].int(k)) {
            term = term
                .mul(&z[0].add(&k))
                .mul(&z[1].add(&k))
                .mul(&z[3])
                .div(&z[2].add(&k).mul(&k.add(&k.int(1))));
            sum = sum.add(&term);
        }
        return sum;
    }
    let are_evaluated = x[..3].iter().all(Expr::is_settled);
    let has_whole_difference = are_evaluated && a.sub(b).is_integer();
    let has_whole_excess = are_evaluated && c.sub(a).sub(b).is_integer();
    gauss_by_arb(Special::Gauss { has_whole_difference, has_whole_excess }, z)
}

/// Arb gives 1 wherever `z` is 0. But if `c` is 0 too, the term `a b z/c` has no value.
fn gauss_by_arb(function: Special, x: &[Ball]) -> Ball {
    if x[2].is_zero() && x[3].is_zero() && !x[0].is_zero() && !x[1].is_zero() {
        return Ball::unbounded(x[3].bits());
    }
    function.of(x)
}

fn gauss(f: B, x: &[Expr]) -> Option<Expr> {
    let [a, b, c, z] = x else { return None };
    if !z.is_finite() {
        return None;
    }
    if is_pole(c) {
        return ends_before_pole(a, b, c).then(|| gauss_polynomial(x))?;
    }
    // The terms divide by `c + k`. Where that is zero, the series may yet have ended before.
    if (c.is_constant() || a.is_zero() || b.is_zero())
        && let Some(polynomial) = gauss_polynomial(x)
    {
        return Some(polynomial);
    }
    let excess = plus([c.clone(), a.neg(), b.neg()]);
    if z.is_zero() {
        Some(ONE)
    } else if z.is_one()
        && [a, b, c].iter().all(|parameter| parameter.is_number())
        && excess.coefficient().re().is_positive()
    {
        let gamma = |x: &Expr| x.apply(B::Gamma);
        Some(gamma(c).mul(&gamma(&excess)).div(&gamma(&c.sub(a))).div(&gamma(&c.sub(b))))
    } else if c.is_constant()
        && [&excess, &ONE.sub(z)].iter().any(|part| part.is_number() && !part.is_zero())
        && let Some(power) = gauss_power(x)
    {
        Some(power)
    } else {
        (b < a).then(|| call(f, [b.clone(), a.clone(), c.clone(), z.clone()]))
    }
}

fn gauss_slope(x: &[Expr], at: usize) -> Option<Expr> {
    let raised = || {
        call(B::Hypergeometric2F1, x[..3].iter().map(|parameter| parameter.add(&ONE)).chain([x[3].clone()]))
    };
    (at == 3).then(|| times([x[0].clone(), x[1].clone(), x[2].recip(), raised()]))
}

fn gauss_domain(x: &[Expr]) -> Vec<Requirement> {
    let mut needs = like_power(ONE.sub(&x[3]), plus([x[2].clone(), x[0].neg(), x[1].neg()]));
    needs.push(NotPole(x[2].clone()));
    needs
}

pub(super) static ROWS: &[Row] = &[
    function(B::BesselJ, 2, |z| Special::BesselJ.of(z))
        .exact(exact)
        .slope(|x, at| slope(B::BesselJ, x, at, [1, -1]))
        .safe_where(regular_domain)
        .analytic_off(cuts::unless_whole_order)
        .expanded_by(expansions::bessel_j)
        .named("J_{#1}\\left(#2\\right)", "besselj"),
    function(B::BesselY, 2, |z| Special::BesselY.of(z))
        .exact(exact)
        .slope(|x, at| slope(B::BesselY, x, at, [1, -1]))
        .needs(not_at_zero)
        .analytic_off(cuts::below_zero)
        .expanded_by(expansions::bessel_y)
        .named("Y_{#1}\\left(#2\\right)", "bessely"),
    function(B::BesselI, 2, |z| Special::BesselI.of(z))
        .exact(exact)
        .slope(|x, at| slope(B::BesselI, x, at, [1, 1]))
        .safe_where(regular_domain)
        .analytic_off(cuts::unless_whole_order)
        .expanded_by(expansions::bessel_i)
        .named("I_{#1}\\left(#2\\right)", "besseli"),
    function(B::BesselK, 2, |z| Special::BesselK.of(z))
        .exact(exact)
        .slope(|x, at| slope(B::BesselK, x, at, [-1, -1]))
        .needs(not_at_zero)
        .analytic_off(cuts::below_zero)
        .expanded_by(expansions::bessel_k)
        .named("K_{#1}\\left(#2\\right)", "besselk"),
    function(B::Hypergeometric2F1, 4, |z| {
        gauss_by_arb(Special::Gauss { has_whole_difference: false, has_whole_excess: false }, z)
    })
    .knowing_arguments(enclose_gauss)
    .exact(gauss)
    .slope(gauss_slope)
    .safe_where(gauss_domain)
    .analytic_off(cuts::above_one)
    .named("{}_2F_1\\left(#1, #2; #3; #4\\right)", ""),
];
