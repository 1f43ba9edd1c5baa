//! Functions that are not analytic: parts of a complex number, rounding, extremes.

use super::{call, constant_sign, enclose, shown_real};
use crate::expr::{Args, B, E, Expr, MINUS_ONE, ONE, PI, ZERO, plus, sort, times};
use crate::number::Number;

fn is_always_real(x: &Expr) -> bool {
    x.head_is(|head| matches!(head, B::Abs | B::Re | B::Im | B::Arg)) || shown_real(x)
}

/// Splits a product into its constant factors and the others, if it has both.
fn constant_factor(x: &Expr) -> Option<(Expr, Expr)> {
    let (constant, rest): (Vec<_>, Vec<_>) = x.factors().iter().cloned().partition(Expr::is_constant);
    (!constant.is_empty() && !rest.is_empty()).then(|| (times(constant), times(rest)))
}

pub(super) fn abs(x: &Expr) -> Option<Expr> {
    if let Some(number) = x.number() {
        return Some(if number.is_real() { number.abs().into() } else { Expr::from(number.norm()).sqrt() });
    }
    if let Some(sign) = constant_sign(x) {
        return Some(x.mul(&(sign as i64).into()));
    }
    let (base, exponent) = x.base_exponent();
    match x.builtin_head()? {
        B::DirectedInfinity => Some(Expr::infinity(ONE)),
        B::Abs => Some(x.clone()),
        B::Conjugate => Some(x.argument_of(B::Conjugate)?.apply(B::Abs)),

        B::Power if exponent.number().is_some_and(Number::is_real) => Some(base.apply(B::Abs).pow(exponent)),
        B::Power if *base == E => Some(exponent.apply(B::Re).exp()),
        B::Times if x.is_constant() => Some(times(x.args().iter().map(|factor| factor.apply(B::Abs)))),
        B::Times => {
            constant_factor(x).map(|(constant, rest)| constant.apply(B::Abs).mul(&rest.apply(B::Abs)))
        }
        _ => None,
    }
}

pub(super) fn sign(x: &Expr) -> Option<Expr> {
    match (constant_sign(x), x.unary()) {
        (Some(sign), _) => Some((sign as i64).into()),
        (_, Some((B::DirectedInfinity, direction))) => Some(direction.clone()),
        (_, Some((B::Sign, _))) => Some(x.clone()),
        _ if x.is_zero() => Some(ZERO),
        _ if x.is_number() => Some(x.div(&x.apply(B::Abs))),
        _ => constant_factor(x).map(|(constant, rest)| constant.apply(B::Sign).mul(&rest.apply(B::Sign))),
    }
}

/// `Re`, `Im` and `Conjugate` are linear over the reals.
pub(super) fn component(f: B, x: &Expr) -> Option<Expr> {
    let coefficient = x.coefficient();
    if let Some(number) = x.number() {
        return Some(match f {
            B::Re => number.re().into(),
            B::Im => number.im().into(),
            _ => number.conjugate().into(),
        });
    }
    if is_always_real(x) || x.real_infinity().is_some() {
        return Some(if f == B::Im { ZERO } else { x.clone() });
    }
    if let Some(inner) = x.argument_of(B::Conjugate) {
        return Some(if f == B::Conjugate {
            inner.clone()
        } else {
            inner.apply(f).mul(if f == B::Im { &MINUS_ONE } else { &ONE })
        });
    }
    if x.is(B::Plus) {
        let (constant, varying): (Vec<_>, Vec<_>) = x.args().iter().cloned().partition(Expr::is_constant);
        let varying = (!constant.is_empty()).then(|| plus(varying).apply(f))?;
        return Some(plus(constant.iter().map(|term| term.apply(f)).chain([varying])));
    }
    if !coefficient.is_real() {
        let (rest, re, im) = (x.without_coefficient(), coefficient.re(), coefficient.im());
        return Some(match f {
            B::Re => rest.apply(B::Re).scale(re).sub(&rest.apply(B::Im).scale(im)),
            B::Im => rest.apply(B::Im).scale(re).add(&rest.apply(B::Re).scale(im)),
            _ => rest.apply(f).scale(&coefficient.conjugate()),
        });
    }
    if let Some((-1, turns)) =
        x.binary(B::Power).and_then(|(base, turns)| base.as_i64().zip(turns.rational()))
    {
        return Some(match f {
            B::Re => PI.scale(turns).apply(B::Cos),
            B::Im => PI.scale(turns).apply(B::Sin),
            _ => x.recip(),
        });
    }
    let (real, others): (Vec<_>, Vec<_>) = x.factors().iter().cloned().partition(is_always_real);
    (!real.is_empty()).then(|| times(real).mul(&times(others).apply(f)))
}

pub(super) fn arg(x: &Expr) -> Option<Expr> {
    if let Some(sign) = constant_sign(x) {
        return Some(if sign.is_lt() { PI } else { ZERO });
    }
    if let Some(number) = x.number() {
        return Some(call(B::ArcTan, [number.re().into(), number.im().into()]));
    }
    if let Some(direction) = x.argument_of(B::DirectedInfinity) {
        return Some(direction.apply(B::Arg));
    }
    if let Some((_, turns)) =
        x.binary(B::Power).filter(|(base, turns)| base.is_negative_number() && turns.rational().is_some())
    {
        return Some(PI.mul(turns));
    }
    let (positive, rest): (Vec<_>, Vec<_>) =
        x.factors().iter().cloned().partition(Expr::is_positive_constant);
    (!positive.is_empty()).then(|| times(rest).apply(B::Arg))
}

pub(super) fn round(f: B, x: &Expr) -> Option<Expr> {
    let of_real = |n: &Number| if f == B::Floor { n.floor() } else { n.ceiling() };
    if let Some(number) = x.number() {
        return Some(Number::complex(of_real(number.re()), of_real(number.im())).into());
    }
    if x.is(B::Floor) || x.is(B::Ceiling) || x.is(B::DirectedInfinity) {
        return Some(x.clone());
    }
    if let [whole, rest @ ..] = x.terms()
        && whole.is_integer()
    {
        return Some(plus(rest.iter().cloned()).apply(f).add(whole));
    }
    if !x.is_constant() {
        return None;
    }
    let magnitude = enclose(x, 64).ok()??.magnitude().clamp(0, 1 << 14) as u32;
    let ball = enclose(x, 128 + magnitude).ok()?.filter(|ball| ball.is_real())?;
    let (low, high) = ball.bounds().filter(|(low, high)| high - low < Number::ratio(1, 4))?;
    if of_real(&low) == of_real(&high) {
        return Some(of_real(&low).into());
    }
    let nearest = low.ceiling();
    let side = constant_sign(&x.sub(&(&nearest).into()))? as i64;
    Some(of_real(&(&nearest + &Number::ratio(side, 2))).into())
}

pub(super) fn cube_root(x: &Expr) -> Option<Expr> {
    match constant_sign(x) {
        Some(sign) if x.is_number() || x.is_positive_constant() => {
            Some(x.apply(B::Abs).pow(&Expr::ratio(1, 3)).mul(&(sign as i64).into()))
        }
        _ => x.real_infinity().map(|_| x.clone()),
    }
}

/// Flattens, and keeps only the extreme one of the constants that can be compared.
pub(super) fn extremum(f: B, args: &[Expr]) -> Expr {
    let direction = if f == B::Max { 1 } else { -1 };
    let operands = args.iter().flat_map(|arg| arg.flattened(|part| part.is(f) || part.is(B::List)));
    let (mut best, mut kept): (Option<&Expr>, Args) = (None, Args::new());
    for operand in operands.take_while(|_| !crate::limits::failed()) {
        match (operand.real_infinity(), best) {
            (Some(sign), _) if sign == direction => return operand.clone(),
            (Some(_), _) => {}
            _ if !shown_real(operand) => kept.push(operand.clone()),
            (_, None) => best = Some(operand),
            (_, Some(other)) => match constant_sign(&call(B::Plus, [operand.clone(), other.neg()])) {
                Some(order) => best = Some(if order as i64 == direction { operand } else { other }),
                None => kept.push(operand.clone()),
            },
        }
    }
    kept.extend(best.cloned());
    sort(&mut kept);
    kept.dedup();
    if kept.len() > 1 {
        Expr::settled(f, kept)
    } else {
        kept.pop().unwrap_or_else(|| Expr::infinity((-direction).into()))
    }
}
