//! Exact values of the factorial and its relatives.

use crate::expr::{B, Expr, ONE, PI, ZERO, times};
use crate::limits;
use crate::number::{Number, factorial};

/// A symbolic binomial coefficient is written out as a product up to this many factors.
const WRITTEN_OUT: i64 = 5;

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

pub(super) fn polygamma(order: &Expr, x: &Expr) -> Option<Expr> {
    match (order.as_i64()?, x.as_i64()?) {
        (0.., ..=0) => Some(Expr::complex_infinity()),
        (0, n @ ..1000) => {
            Some((1..n).fold(Expr::from(B::EulerGamma).neg(), |sum, k| sum.add(&ONE.div(&k.into()))))
        }
        _ => None,
    }
}
