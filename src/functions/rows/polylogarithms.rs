//! The zeta function, polylogarithms, and Lambert's function.

use super::{cuts, expansions, infinity, like_power, non_zero, special_value};
use crate::expr::{B, E, Expr, HALF, MINUS_ONE, ONE, PI, ZERO, plus};
use crate::flint::{Ball, Special};
use crate::functions::call;
use crate::functions::table::{Row, function};
use crate::limits;
use crate::number::{Number, factorial};

/// Exact values are given for orders up to this size.
const MAX_ORDER: i64 = 200;

/// By the triangle of Akiyama and Tanigawa, in which the first number is `+1/2`.
pub(crate) fn bernoulli(n: i64) -> Number {
    let mut row: Vec<Number> = (1..=n + 1).map(|k| Number::ratio(1, k)).collect();
    while row.len() > 1 && !limits::failed() {
        row = (1..)
            .zip(row.windows(2))
            .map(|(k, pair)| &(&pair[0] - &pair[1]) * &Number::from(k as i64))
            .collect();
    }
    row.swap_remove(0)
}

fn zeta(s: &Expr) -> Option<Expr> {
    let Some(n) = s.as_i64().filter(|n| n.unsigned_abs() <= MAX_ORDER as u64) else {
        return special_value(s, [(infinity(), ONE)]);
    };
    match n {
        1 => Some(Expr::complex_infinity()),
        ..=0 => Some((&bernoulli(1 - n) / &(n - 1).into()).into()),
        _ if n % 2 == 0 => Some(
            PI.powi(n)
                .scale(&(&(&bernoulli(n).abs() * &Number::from(2).powi(n - 1)) / &factorial(&n.into()))),
        ),
        _ => None,
    }
}

/// `PolyLog[-n, z]`, whose numerator has the Eulerian numbers.
fn rational_polylogarithm(n: i64, z: &Expr) -> Expr {
    let mut row = vec![Number::ONE];
    for order in 2..=n {
        let entry =
            |k: i64| usize::try_from(k).ok().and_then(|k| row.get(k)).cloned().unwrap_or(Number::ZERO);
        row = (0..order)
            .map(|k| &(&entry(k) * &(k + 1).into()) + &(&entry(k - 1) * &(order - k).into()))
            .collect();
    }
    plus((1..).zip(&row).map(|(k, count)| z.powi(k).scale(count))).div(&ONE.sub(z).powi(n + 1))
}

fn polylogarithm(order: &Expr, z: &Expr) -> Option<Expr> {
    let converges = order.number().is_some_and(|n| (n.re() - &Number::ONE).is_positive());
    match order.as_i64() {
        _ if z.is_zero() => Some(ZERO),
        _ if !z.is_finite() => None,
        Some(1) => Some(ONE.sub(z).apply(B::Log).neg()),
        Some(n) if (-MAX_ORDER..=0).contains(&n) => Some(rational_polylogarithm(-n, z)),
        _ if converges && z.is_one() => Some(order.apply(B::Zeta)),
        _ if converges && *z == MINUS_ONE => {
            Some(Expr::int(2).pow(&ONE.sub(order)).sub(&ONE).mul(&order.apply(B::Zeta)))
        }
        Some(2) if *z == HALF => {
            Some(PI.powi(2).div(&12.into()).sub(&Expr::int(2).apply(B::Log).powi(2).mul(&HALF)))
        }
        _ => None,
    }
}

fn lambert(z: &Expr) -> Option<Expr> {
    // The principal branch undoes `w E^w` for real `w` from -1 on.
    let inverted =
        z.number().is_none().then(|| z.coefficient()).filter(|w| w.is_rational() && **w >= Number::from(-1));
    let inverted = inverted.map(Expr::from).filter(|w| w.mul(&w.exp()) == *z);
    let turn = PI.mul(&HALF);
    inverted.or_else(|| {
        special_value(
            z,
            [(ZERO, ZERO), (E, ONE), (turn.neg(), turn.mul(&Expr::i())), (infinity(), infinity())],
        )
    })
}

fn stieltjes(z: &[Ball]) -> Ball {
    let is_small_natural = z[0].is_integer() && (0.0..=MAX_ORDER as f64).contains(&z[0].midpoint());
    if is_small_natural {
        Special::Stieltjes.of(&[z[0].clone(), z[0].int(1)])
    } else {
        Ball::unbounded(z[0].bits())
    }
}

pub(super) static ROWS: &[Row] = &[
    function(B::StieltjesGamma, 1, stieltjes)
        .exact(|_, x| special_value(&x[0], [(ZERO, B::EulerGamma.into())]))
        .safe_where(|_| non_zero(ZERO))
        .named("\\gamma_{#1}", ""),
    function(B::Zeta, 1, |z| Special::Zeta.of(z))
        .real()
        .exact(|_, x| zeta(&x[0]))
        .needs(|x| non_zero(x[0].sub(&ONE)))
        .meromorphic()
        .expanded_by(expansions::zeta)
        .named("\\zeta", "zeta"),
    function(B::PolyLog, 2, |z| Special::PolyLog.of(z))
        .exact(|_, x| polylogarithm(&x[0], &x[1]))
        .slope(|x, at| (at == 1).then(|| call(B::PolyLog, [x[0].sub(&ONE), x[1].clone()]).div(&x[1])))
        .needs(|x| like_power(ONE.sub(&x[1]), x[0].sub(&ONE)))
        .analytic_off(cuts::above_one)
        .expanded_by(expansions::polylogarithm)
        .named("\\operatorname{Li}_{#1}\\left(#2\\right)", "polylog"),
    function(B::ProductLog, 1, |z| Special::LambertW.of(z))
        .exact(|_, x| lambert(&x[0]))
        .slope(|x, _| Some(x[0].apply(B::ProductLog)).map(|w| w.div(&x[0].mul(&ONE.add(&w)))))
        .analytic_off(cuts::lambert)
        .expanded_by(expansions::lambert)
        .named("W", "LambertW"),
];
