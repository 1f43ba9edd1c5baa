//! Formulas for the functions near their poles and branch points, and where their derivatives divide by zero.

use super::polylogarithms::bernoulli;
use crate::expr::{B, Expr, HALF, MINUS_ONE, ONE, PI, plus, times};
use crate::functions::call;
use crate::limits;
use crate::number::{Number, factorial};

/// A pole is reached by at most so many steps, and an order is written out up to this one.
const MAX_STEPS: i64 = 10_000;
const REMAINDER: &str = "$remainder`";

/// What the last argument tends to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Place {
    Integer(i64),
    /// Infinity, in a direction with a positive real part.
    FarRight,
    Far,
}

/// The base and the power of the first term that an expansion leaves out.
pub(crate) fn as_remainder(expr: &Expr) -> Option<(&Expr, i64)> {
    let [base, power] = expr.args() else { return None };
    Some((base, power.as_i64()?)).filter(|_| expr.call_head().and_then(Expr::symbol_name) == Some(REMAINDER))
}

/// `Σ coefficient(k) base^k` for `k` below a count, and the remainder.
fn power_series(base: &Expr, count: i64, coefficient: impl Fn(i64) -> Expr) -> Expr {
    let known = sum(0..count, |k| if k == 0 { coefficient(0) } else { coefficient(k).mul(&base.powi(k)) });
    Expr::call(B::Plus, [known, Expr::call(Expr::named(REMAINDER), [base.clone(), count.into()])])
}

fn sum(range: std::ops::Range<i64>, term: impl Fn(i64) -> Expr) -> Expr {
    plus(range.take_while(|_| !limits::failed()).map(term))
}

fn whole_factorial(n: i64) -> Expr {
    factorial(&n.into()).into()
}

fn sign(n: i64) -> Expr {
    MINUS_ONE.powi(n)
}

fn harmonic(n: i64) -> Expr {
    sum(1..n + 1, |k| Expr::ratio(1, k))
}

fn digamma(n: i64) -> Expr {
    harmonic(n - 1).sub(&B::EulerGamma.into())
}

fn natural(order: &Expr) -> Option<i64> {
    order.as_i64().filter(|n| (0..MAX_STEPS).contains(n))
}

/// The steps that lead from a pole of Gamma to 1.
fn steps_from(place: Place) -> Option<i64> {
    if let Place::Integer(pole @ ..=0) = place {
        Some(1 - pole).filter(|&steps| steps <= MAX_STEPS)
    } else {
        None
    }
}

pub(super) fn gamma(x: &[Expr], place: Place, _: i64) -> Option<Expr> {
    let steps = steps_from(place)?;
    Some(x[0].add(&steps.into()).apply(B::Gamma).div(&times((0..steps).map(|k| x[0].add(&k.into())))))
}

/// Stirling's series at infinity.
pub(super) fn log_gamma(x: &[Expr], place: Place, terms: i64) -> Option<Expr> {
    let z = &x[0];
    if place != Place::FarRight {
        let steps = steps_from(place)?;
        return Some(
            z.add(&steps.into()).apply(B::LogGamma).sub(&sum(0..steps, |k| z.add(&k.into()).apply(B::Log))),
        );
    }
    let tail = power_series(&z.recip(), terms + 1, |k| match k {
        0 => PI.mul(&2.into()).apply(B::Log).mul(&HALF),
        _ => (&bernoulli(k + 1) / &(k * (k + 1)).into()).into(),
    });
    Some(Expr::call(B::Plus, [z.sub(&HALF).mul(&z.apply(B::Log)), z.neg(), tail]))
}

pub(super) fn polygamma(x: &[Expr], place: Place, terms: i64) -> Option<Expr> {
    let (n, z) = (natural(&x[0])?, &x[1]);
    if place != Place::FarRight {
        let steps = steps_from(place)?;
        let poles =
            sum(0..steps, |k| times([sign(n + 1), whole_factorial(n), z.add(&k.into()).powi(-n - 1)]));
        return Some(poles.add(&call(B::PolyGamma, [n.into(), z.add(&steps.into())])));
    }
    let tail = power_series(&z.recip(), terms + 1, |k| match k + n {
        0 => z.apply(B::Log).neg(),
        _ => whole_factorial(k + n - 1).div(&whole_factorial(k)).scale(&bernoulli(k)),
    });
    Some(Expr::call(B::Times, [sign(n + 1), z.powi(-n), tail]))
}

pub(super) fn zeta(x: &[Expr], place: Place, terms: i64) -> Option<Expr> {
    let offset = Some(x[0].sub(&ONE)).filter(|_| place == Place::Integer(1))?;
    let coefficient = |k: i64| sign(k).mul(&Expr::int(k).apply(B::StieltjesGamma)).div(&whole_factorial(k));
    Some(Expr::call(B::Plus, [offset.recip(), power_series(&offset, terms, coefficient)]))
}

/// At 1 it is a series in `Log[z]`, and at infinity the inversion formula gives it.
pub(super) fn polylogarithm(x: &[Expr], place: Place, terms: i64) -> Option<Expr> {
    let (order, z) = (&x[0], &x[1]);
    let (log, zeta) =
        (z.apply(B::Log), |k: i64| order.sub(&k.into()).apply(B::Zeta).div(&whole_factorial(k)));
    Some(match (place, natural(order)) {
        (Place::Integer(0), _) => z.mul(&power_series(z, terms, |k| Expr::int(k + 1).pow(&order.neg()))),
        (Place::Integer(1), Some(n)) => {
            let singular = harmonic(n - 1).sub(&log.neg().apply(B::Log)).div(&whole_factorial(n - 1));
            power_series(&log, terms, |k| if k == n - 1 { singular.clone() } else { zeta(k) })
        }
        (Place::Integer(1), None) => {
            let singular = ONE.sub(order).apply(B::Gamma).mul(&log.neg().pow(&order.sub(&ONE)));
            Expr::call(B::Plus, [singular, power_series(&log, terms, zeta)])
        }
        (Place::Far | Place::FarRight, Some(n)) => {
            let power = |k: i64| z.neg().apply(B::Log).powi(k).div(&whole_factorial(k));
            let of = |order: i64, at: Expr| call(B::PolyLog, [order.into(), at]);
            let lower = sum(1..n / 2 + 1, |r| times([2.into(), power(n - 2 * r), of(2 * r, MINUS_ONE)]));
            lower.sub(&power(n)).sub(&sign(n).mul(&of(n, z.recip())))
        }
        _ => return None,
    })
}

pub(super) fn lambert(x: &[Expr], place: Place, terms: i64) -> Option<Expr> {
    let coefficient = |k: i64| Expr::int(-k - 1).powi(k).div(&whole_factorial(k + 1));
    (place == Place::Integer(0)).then(|| x[0].mul(&power_series(&x[0], terms, coefficient)))
}

/// `EulerGamma + log + Σ weight(k) z^k/(k k!)`, from `k = 1`.
fn integral_with_logarithm(z: &Expr, log: Expr, terms: i64, weight: fn(i64) -> i64) -> Expr {
    let series = power_series(z, terms + 1, |k| match k {
        0 => B::EulerGamma.into(),
        _ => Expr::ratio(weight(k), k).div(&whole_factorial(k)),
    });
    Expr::call(B::Plus, [log, series])
}

pub(super) fn exp_integral_ei(x: &[Expr], place: Place, terms: i64) -> Option<Expr> {
    // On the negative axis, Ei is the mean of its two sides.
    let log = x[0].apply(B::Log).sub(&x[0].recip().apply(B::Log)).mul(&HALF);
    (place == Place::Integer(0)).then(|| integral_with_logarithm(&x[0], log, terms, |_| 1))
}

pub(super) fn cos_integral(x: &[Expr], place: Place, terms: i64) -> Option<Expr> {
    let weight = |k: i64| [1, 0, -1, 0][k as usize % 4];
    (place == Place::Integer(0)).then(|| integral_with_logarithm(&x[0], x[0].apply(B::Log), terms, weight))
}

pub(super) fn cosh_integral(x: &[Expr], place: Place, terms: i64) -> Option<Expr> {
    (place == Place::Integer(0))
        .then(|| integral_with_logarithm(&x[0], x[0].apply(B::Log), terms, |k| 1 - k % 2))
}

pub(super) fn log_integral(x: &[Expr], place: Place, _: i64) -> Option<Expr> {
    (place == Place::Integer(1)).then(|| x[0].apply(B::Log).apply(B::ExpIntegralEi))
}

pub(super) fn exp_integral_e(x: &[Expr], place: Place, terms: i64) -> Option<Expr> {
    let (order, z) = (&x[0], Some(&x[1]).filter(|_| place == Place::Integer(0))?);
    let regular = |k: i64| sign(k).div(&whole_factorial(k)).div(&order.sub(&(k + 1).into()));
    Some(match natural(order).filter(|&n| n > 0) {
        Some(n) => {
            let singular = digamma(n).sub(&z.apply(B::Log)).mul(&sign(n - 1)).div(&whole_factorial(n - 1));
            power_series(z, terms, |k| if k == n - 1 { singular.clone() } else { regular(k) })
        }
        None => {
            let singular = z.pow(&order.sub(&ONE)).mul(&ONE.sub(order).apply(B::Gamma));
            Expr::call(B::Plus, [singular, power_series(z, terms, regular)])
        }
    })
}

pub(super) fn upper_gamma(x: &[Expr], place: Place, terms: i64) -> Option<Expr> {
    Some(Expr::call(
        B::Times,
        [x[1].pow(&x[0]), exp_integral_e(&[ONE.sub(&x[0]), x[1].clone()], place, terms)?],
    ))
}

/// J with the sign -1 of `z^2`, and I with 1. Each term has a weight.
fn bessel_series(order: &Expr, z: &Expr, square_sign: i64, terms: i64, weight: impl Fn(i64) -> Expr) -> Expr {
    let coefficient = |k: i64| {
        let rising = times((1..=k).map(|step| order.add(&step.into())));
        weight(k).scale(&Number::ratio(square_sign, 4).powi(k)).div(&whole_factorial(k)).div(&rising)
    };
    let scale = HALF.pow(order).div(&order.add(&ONE).apply(B::Gamma));
    Expr::call(B::Times, [scale, z.pow(order), power_series(&z.powi(2), terms / 2 + 1, coefficient)])
}

pub(super) fn bessel_j(x: &[Expr], place: Place, terms: i64) -> Option<Expr> {
    (place == Place::Integer(0)).then(|| bessel_series(&x[0], &x[1], -1, terms, |_| ONE))
}

pub(super) fn bessel_i(x: &[Expr], place: Place, terms: i64) -> Option<Expr> {
    (place == Place::Integer(0)).then(|| bessel_series(&x[0], &x[1], 1, terms, |_| ONE))
}

/// What Y and K of a whole order have in common: the finite sum with the pole, and the series with the logarithm.
fn second_kind(n: i64, z: &Expr, square_sign: i64, terms: i64) -> [Expr; 2] {
    let half = z.mul(&HALF);
    let pole = sum(0..n, |k| {
        let ratio = whole_factorial(n - k - 1).div(&whole_factorial(k));
        times([Expr::int(-square_sign).powi(k), ratio, half.powi(2 * k - n)])
    });
    let log = z.apply(B::Log).sub(&Expr::int(2).apply(B::Log));
    let weight = |k: i64| log.distribute(&2.into()).sub(&digamma(k + 1)).sub(&digamma(n + k + 1));
    [pole, bessel_series(&n.into(), z, square_sign, terms, weight)]
}

pub(super) fn bessel_y(x: &[Expr], place: Place, terms: i64) -> Option<Expr> {
    let (order, z) = (&x[0], Some(&x[1]).filter(|_| place == Place::Integer(0))?);
    if let Some(n) = natural(order) {
        let [pole, series] = second_kind(n, z, -1, terms);
        return Some(series.sub(&pole).div(&PI));
    }
    let (angle, j) = (PI.mul(order), |order: Expr| call(B::BesselJ, [order, z.clone()]));
    Some(j(order.clone()).mul(&angle.apply(B::Cos)).sub(&j(order.neg())).div(&angle.apply(B::Sin)))
}

pub(super) fn bessel_k(x: &[Expr], place: Place, terms: i64) -> Option<Expr> {
    let (order, z) = (&x[0], Some(&x[1]).filter(|_| place == Place::Integer(0))?);
    if let Some(n) = natural(order) {
        let [pole, series] = second_kind(n, z, 1, terms);
        return Some(pole.sub(&series.mul(&sign(n))).mul(&HALF));
    }
    let i = |order: Expr| call(B::BesselI, [order, z.clone()]);
    Some(times([PI, HALF, i(order.neg()).sub(&i(order.clone())), PI.mul(order).apply(B::Sin).recip()]))
}

/// `Pi/2 (Binomial[2 k, k]/4^k)^2`.
fn central(k: i64) -> Expr {
    whole_factorial(2 * k)
        .div(&whole_factorial(k).powi(2))
        .div(&Expr::int(4).powi(k))
        .powi(2)
        .mul(&PI)
        .mul(&HALF)
}

pub(super) fn elliptic_k(x: &[Expr], place: Place, terms: i64) -> Option<Expr> {
    (place == Place::Integer(0)).then(|| power_series(&x[0], terms, central))
}

pub(super) fn elliptic_e(x: &[Expr], place: Place, terms: i64) -> Option<Expr> {
    (place == Place::Integer(0)).then(|| power_series(&x[0], terms, |k| central(k).div(&(1 - 2 * k).into())))
}
