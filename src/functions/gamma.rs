//! Exact values of the factorial and its relatives.

use super::call;
use crate::expr::{B, Expr, PI, ZERO, plus, times};
use crate::limits;
use crate::number::{Number, factorial};

/// A symbolic binomial coefficient is written out as a product up to this many factors.
const WRITTEN_OUT: i64 = 5;

/// Values through sums and products are given up to this many terms.
const MAX_TERMS: i64 = 1000;

pub(super) fn exact(f: B, x: &Expr) -> Option<Expr> {
    if x.real_infinity() == Some(1) {
        return Some(x.clone());
    }
    let n = x.rational()? - &i64::from(f == B::Gamma).into();
    if n.is_integer() {
        return Some(if n.is_negative() { Expr::complex_infinity() } else { factorial(&n).into() });
    }
    // (m - 1/2)! = (2 m)!/(4^m m!) Sqrt[Pi], and the reflection formula for negative m.
    let m = Some(&n + &Number::ratio(1, 2)).filter(Number::is_integer)?;
    let size = m.abs();
    let ratio = &factorial(&(&size * &2.into())) / &(&Number::from(4).pow(&size) * &factorial(&size));
    let ratio = if m.is_negative() { &Number::from(-1).pow(&m) / &ratio } else { ratio };
    Some(PI.sqrt().scale(&ratio))
}

pub(super) fn binomial(n: &Expr, k: &Expr) -> Option<Expr> {
    if !n.is_finite() || !k.is_finite() {
        return None;
    }
    let whole = |e: &Expr| e.number().filter(|m| m.is_integer() && !m.is_negative()).cloned();
    let other = n.sub(k);
    let Some(count) = whole(k).into_iter().chain(whole(&other)).min() else {
        if n.is_number() && (k.is_integer() || other.is_integer()) {
            return Some(ZERO);
        }
        let [n, k, other] = [n, k, &other].map(|part| part.rational().map(|_| part.apply(B::Factorial)));
        return Some(n?.div(&k?.mul(&other?))).filter(|value| !value.has_call(|head| head == B::Factorial));
    };
    match n.number() {
        None if count > WRITTEN_OUT.into() => return None,
        Some(top) if top.is_integer() && !top.is_negative() && count > *top => return Some(ZERO),
        _ => {}
    }
    let bits = count.to_f64() * n.number().map_or(1.0, |top| (top.bits() + count.bits()) as f64);
    limits::check_integer_bits(bits).map_err(limits::fail).ok()?;
    let falling =
        times((0..count.as_i64()?).take_while(|_| !limits::failed()).map(|step| n.sub(&step.into())));
    Some(falling.scale(&factorial(&count).recip()))
}

/// The closed form of Gamma at a small integer or half of one.
pub(super) fn small(x: &Expr) -> Option<Expr> {
    x.rational().filter(|x| x.abs() <= MAX_TERMS.into()).and_then(|_| exact(B::Gamma, x))
}

pub(super) fn beta(f: B, x: &[Expr]) -> Option<Expr> {
    match (small(&x[0]), small(&x[1]), small(&x[0].add(&x[1]))) {
        (Some(a), Some(b), Some(sum)) if a.is_finite() && b.is_finite() => Some(a.mul(&b).div(&sum)),
        _ if x[0].is_one() => Some(x[1].recip()),
        _ => (x[1] < x[0]).then(|| call(f, [x[1].clone(), x[0].clone()])),
    }
}

pub(super) fn pochhammer(a: &Expr, n: &Expr) -> Option<Expr> {
    let most = if a.is_number() { MAX_TERMS } else { WRITTEN_OUT };
    match n.as_i64().filter(|n| (-most..=most).contains(n) && a.is_finite()) {
        Some(count @ 0..) => Some(times((0..count).map(|step| a.add(&step.into())))),
        Some(count) => Some(times((count..0).map(|step| a.add(&step.into()))).recip()),
        None if a.is_one() => Some(n.apply(B::Factorial)),
        None => Some(small(&a.add(n)).filter(Expr::is_finite)?.div(&small(a)?)),
    }
}

/// At integers and halves, by the recurrence from 1 or 1/2.
pub(super) fn polygamma(order: &Expr, x: &Expr) -> Option<Expr> {
    let n = order.as_i64().filter(|n| (-1..=MAX_TERMS).contains(n))?;
    if n == -1 {
        return Some(x.apply(B::LogGamma));
    }
    let x = x.rational().filter(|x| x.denominator() <= 2.into())?;
    if x.is_integer() && !x.is_positive() {
        return Some(Expr::complex_infinity());
    }
    let steps = (&x.ceiling() - &Number::ONE)
        .as_i64()
        .filter(|steps| steps.unsigned_abs() < (MAX_TERMS / (n + 1)) as u64 + 1)?;
    let (start, weight) = (x - &steps.into(), &factorial(&n.into()) * &Number::from(-1).powi(n));
    let at_start = match (n, x.is_integer()) {
        (0, true) => Expr::from(B::EulerGamma).neg(),
        (0, false) => Expr::from(B::EulerGamma).add(&Expr::int(2).apply(B::Log).mul(&2.into())).neg(),
        (_, true) => Expr::int(n + 1).apply(B::Zeta).scale(&-&weight),
        (_, false) => {
            Expr::int(n + 1).apply(B::Zeta).scale(&(&weight * &(&Number::ONE - &Number::from(2).powi(n + 1))))
        }
    };
    let terms = (steps.min(0)..steps.max(0)).map(|k| Expr::from((&start + &k.into()).powi(-n - 1)));
    Some(at_start.add(&plus(terms).scale(&(&weight * &steps.signum().into()))))
}
