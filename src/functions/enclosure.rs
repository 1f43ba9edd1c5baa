//! Rigorous enclosures of an expression's value.

use super::{algebraic_value, table};
use crate::expr::{B, E, Expr, HALF, View};
use crate::flint::{Algebraic, Ball, BallFunction as F, Constant};
use crate::limits::{self, Result};
use crate::number::Number;
use rustc_hash::FxHashMap;
use std::cmp::Ordering;

/// Exact values of symbols.
pub(crate) type Point = FxHashMap<Expr, Number>;

/// From this precision on, one step of Arb may take tens of milliseconds.
const LONG_BITS: u32 = 1 << 12;

struct Encloser<'a> {
    point: &'a Point,
    bits: u32,
    /// Other symbols get arbitrary values, and unknown functions an arbitrary analytic meaning.
    generic: bool,
}

/// `None` if the expression has no numeric value.
pub(crate) fn enclose(expr: &Expr, bits: u32) -> Result<Option<Ball>> {
    enclose_at(expr, &Point::default(), bits)
}

pub(crate) fn enclose_at(expr: &Expr, point: &Point, bits: u32) -> Result<Option<Ball>> {
    if bits < LONG_BITS {
        return Encloser { point, bits, generic: false }.value(expr);
    }
    let (expr, point) = (expr.clone(), point.clone());
    limits::offload(move || Encloser { point: &point, bits, generic: false }.value(&expr))
}

/// Whether the expression is shown not to vanish identically, by its value at one arbitrary point.
pub(crate) fn is_shown_nonzero(expr: &Expr) -> Result<bool> {
    let ball = Encloser { point: &Point::default(), bits: 64, generic: true }.value(expr)?;
    Ok(ball.is_some_and(|ball| ball.excludes_zero()))
}

pub(crate) fn shown_real(expr: &Expr) -> bool {
    let enclosed = || enclose(expr, 64).ok().flatten().is_some_and(|ball| ball.is_real());
    expr.number().map_or_else(|| expr.is_constant() && enclosed(), Number::is_real)
}

/// The sign of a real constant. Enclosures decide it, and exact algebra settles ties.
pub(crate) fn constant_sign(expr: &Expr) -> Option<Ordering> {
    if let Some(number) = expr.number() {
        return number.is_real().then(|| number.sign());
    }
    if !expr.is_constant() {
        return None;
    }
    for bits in [64, 256, 2048] {
        let ball = enclose(expr, bits).map_err(limits::fail).ok()??;
        match (ball.re_sign(), ball.im_sign()) {
            (Some(sign), Some(Ordering::Equal)) => return Some(sign),
            (_, Some(Ordering::Less | Ordering::Greater)) => return None,
            _ if bits != 256 => {}
            _ => {
                if let Some(exact) = algebraic_value(expr).map_err(limits::fail).ok()? {
                    return exact.is_real().then(|| exact.compare_real(&Algebraic::rational(&Number::ZERO)));
                }
            }
        }
    }
    None
}

impl Encloser<'_> {
    fn arbitrary(&self, expr: &Expr) -> Ball {
        let part = |bits: u64| Number::from((bits & 0xffff) as f64 / 131_072.0 + 0.2);
        Ball::from_number(&Number::complex(part(expr.hash_code()), part(expr.hash_code() >> 16)), self.bits)
    }

    fn constant(&self, name: B) -> Option<Ball> {
        let number = |n: i64| Ball::from_number(&n.into(), self.bits);
        Some(match name {
            B::Pi => Ball::constant(Constant::Pi, self.bits),
            B::E => Ball::constant(Constant::E, self.bits),
            B::EulerGamma => Ball::constant(Constant::EulerGamma, self.bits),
            B::Catalan => Ball::constant(Constant::Catalan, self.bits),
            B::Degree => self.constant(B::Pi)?.div(&number(180)),
            B::GoldenRatio => number(5).apply(F::Sqrt).add(&number(1)).div(&number(2)),
            _ => return None,
        })
    }

    fn value(&self, expr: &Expr) -> Result<Option<Ball>> {
        let (head, args) = match expr.view() {
            View::Number(number) => return Ok(Some(Ball::from_number(number, self.bits))),
            View::Call(head, args) => (head, args),
            _ if expr.is_user_symbol() => {
                let given = self.point.get(expr).map(|value| Ball::from_number(value, self.bits));
                return Ok(given.or_else(|| self.generic.then(|| self.arbitrary(expr))));
            }
            _ => return Ok(expr.as_builtin().and_then(|name| self.constant(name))),
        };
        limits::tick()?;
        // The reciprocal of Gamma is entire, and zero at its poles.
        if let Some((base, exponent)) =
            expr.binary(B::Power).filter(|(_, n)| n.is_integer() && n.is_negative_number())
            && let Some((f @ (B::Gamma | B::Factorial), x)) = base.unary()
        {
            return Ok(expr.descend(|| self.value(x))?.map(|z| {
                let z = z.add(&z.like(&i64::from(f == B::Factorial).into()));
                z.apply(F::ReciprocalGamma).pow(&z.like(&-exponent.coefficient()))
            }));
        }
        let mut balls = smallvec::SmallVec::<[Ball; 2]>::new();
        for arg in &args[usize::from(expr.base_exponent().0 == &E)..] {
            let Some(ball) = expr.descend(|| self.value(arg))? else { return Ok(None) };
            match (head.as_builtin(), balls.first_mut()) {
                (Some(B::Plus), Some(total)) => *total = total.add(&ball),
                (Some(B::Times), Some(total)) => *total = total.mul(&ball),
                _ => balls.push(ball),
            }
        }
        let Some(head) = head.as_builtin() else {
            let mix = |state: Ball, ball: &Ball| state.add(ball).apply(F::Sin).mul(&self.arbitrary(head));
            return Ok(self.generic.then(|| balls.iter().fold(self.arbitrary(head), mix)));
        };
        Ok(of_call(head, args, &balls))
    }
}

fn of_call(head: B, args: &[Expr], balls: &[Ball]) -> Option<Ball> {
    let shifted = |z: &Ball| z.add(&z.like(&Number::ONE));
    Some(match (head, balls) {
        (B::Plus | B::Times, [total]) => total.clone(),
        (B::Power, [exponent]) if args.len() == 2 => exponent.apply(F::Exp),
        (B::Exp, [x]) => x.apply(F::Exp),
        (B::Sqrt, [x]) => x.apply(F::Sqrt),
        (B::Power, [base, _]) if args[1] == HALF => base.apply(F::Sqrt),
        (B::Power, [base, exponent]) => base.pow(exponent),
        (B::Log, [base, x]) => x.apply(F::Log).div(&base.apply(F::Log)),
        (B::ArcTan, [x, y]) => {
            let (i, radius) = (x.like(&Number::i()), x.mul(x).add(&y.mul(y)));
            let point = x.add(&y.mul(&i));
            if x.is_real() && y.is_real() && point.excludes_zero() {
                point.arg()
            } else {
                point.div(&radius.apply(F::Sqrt)).apply(F::Log).div(&i)
            }
        }
        (B::Binomial, [n, k]) => {
            let below =
                shifted(k).apply(F::ReciprocalGamma).mul(&shifted(&n.sub(k)).apply(F::ReciprocalGamma));
            shifted(n).apply(F::Gamma).mul(&below)
        }
        (B::PolyGamma, [_, x]) => {
            x.polygamma(u16::try_from(args[0].as_i64()?).ok().filter(|order| *order <= 100)?)
        }
        (B::Max, [first, rest @ ..]) => rest.iter().fold(first.clone(), |most, next| most.max(next)),
        (B::Min, [first, rest @ ..]) => {
            rest.iter().fold(first.neg(), |most, next| most.max(&next.neg())).neg()
        }
        (_, [x]) => (table::row(head)?.enclose)(x),
        _ => return None,
    })
}
