//! Rigorous enclosures of an expression's value.

use super::comparison::agreeing_bits;
use super::{algebraic_value, comparisons, piecewise, reciprocal_gamma_argument, row, row_of};
use crate::expr::{B, E, Expr, HALF, Memo};
use crate::flint::{Algebraic, Ball, BallFunction as F, Constant, Special};
use crate::limits::{self, Result};
use crate::number::Number;
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::cmp::Ordering;

/// Exact values of symbols.
pub(crate) type Point = FxHashMap<Expr, Number>;

#[derive(Clone, Copy, PartialEq)]
enum Reading {
    Strict,
    /// Other symbols get arbitrary values, and unknown functions an arbitrary analytic meaning.
    Generic,
    /// An inexact number stands for all that equal it within its precision.
    Loose,
}

struct Encloser<'a> {
    point: &'a Point,
    bits: u32,
    reading: Reading,
    known: RefCell<Memo<Option<Ball>>>,
}

fn enclosure(expr: &Expr, point: &Point, bits: u32, reading: Reading) -> Result<Option<Ball>> {
    Encloser { point, bits, reading, known: Memo::for_building(expr).into() }.value(expr)
}

/// `None` if the expression is not numeric. Where it is undefined, the ball is infinite.
pub(crate) fn enclose(expr: &Expr, bits: u32) -> Result<Option<Ball>> {
    enclosure(expr, &Point::default(), bits, Reading::Strict)
}

/// `enclose` at a point, with each inexact number as wide as its precision.
pub(crate) fn enclose_loosely_at(expr: &Expr, point: &Point, bits: u32) -> Result<Option<Ball>> {
    enclosure(expr, point, bits, Reading::Loose)
}

/// `enclose` at a point. Symbols that it lacks, and unknown functions, get arbitrary meanings.
pub(crate) fn enclose_generically_at(expr: &Expr, point: &Point, bits: u32) -> Result<Option<Ball>> {
    enclosure(expr, point, bits, Reading::Generic)
}

/// Whether the expression is shown not to vanish identically, by its value at one arbitrary point.
pub(crate) fn is_shown_nonzero(expr: &Expr) -> Result<bool> {
    is_shown_nonzero_with(expr, 64)
}

pub(crate) fn is_shown_nonzero_with(expr: &Expr, bits: u32) -> Result<bool> {
    Ok(enclose_generically_at(expr, &Point::default(), bits)?.is_some_and(|ball| ball.excludes_zero()))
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

    fn number(&self, number: &Number) -> Ball {
        let ball = Ball::from_number(number, self.bits);
        match number.precision() {
            Some(precision) if self.reading == Reading::Loose => {
                ball.blurred(agreeing_bits(precision) as i64)
            }
            _ => ball,
        }
    }

    fn value(&self, expr: &Expr) -> Result<Option<Ball>> {
        if let Some(number) = expr.number() {
            return Ok(Some(self.number(number)));
        }
        if (expr.is_user_symbol() || expr.is_unknown_call())
            && let Some(given) = self.point.get(expr)
        {
            return Ok(Some(self.number(given)));
        }
        if expr.is_user_symbol() {
            return Ok((self.reading == Reading::Generic).then(|| self.arbitrary(expr)));
        }
        if expr.is_atom() {
            return Ok(expr.as_builtin().and_then(|name| self.constant(name)));
        }
        limits::tick()?;
        if let Some(known) = self.known.borrow().get(expr) {
            return Ok(known.clone());
        }
        let ball = expr.descend(|| self.call(expr))?;
        self.known.borrow_mut().insert(expr, &ball);
        Ok(ball)
    }

    /// `None` where the statement is undefined, or the enclosures do not tell.
    fn truth(&self, statement: &Expr) -> Result<Option<bool>> {
        let all = |verdicts: Vec<Option<bool>>| {
            if verdicts.contains(&Some(false)) {
                Some(false)
            } else {
                (!verdicts.contains(&None)).then_some(true)
            }
        };
        let not = |verdict: Option<bool>| verdict.map(|holds| !holds);
        if let Some(links) = comparisons(statement) {
            return links
                .into_iter()
                .map(|(head, left, right)| self.compare(head, left, right))
                .collect::<Result<_>>()
                .map(all);
        }
        let parts = || {
            statement
                .descend(|| statement.args().iter().map(|part| self.truth(part)).collect::<Result<Vec<_>>>())
        };
        Ok(match statement.builtin_head() {
            Some(B::And) => all(parts()?),
            Some(B::Or) => not(all(parts()?.into_iter().map(not).collect())),
            Some(B::Not) => not(all(parts()?)),
            _ => None,
        })
    }

    fn compare(&self, head: B, left: &Expr, right: &Expr) -> Result<Option<bool>> {
        let Some((left, right)) = self.value(left)?.zip(self.value(right)?) else { return Ok(None) };
        let gap = left.sub(&right);
        let sign = gap.re_sign().filter(|_| left.is_real() && right.is_real());
        let is_equal = (gap.is_zero() || gap.excludes_zero()).then(|| gap.is_zero());
        Ok(match head {
            B::Equal => is_equal,
            B::Unequal => is_equal.map(|is_equal| !is_equal),
            B::Less => sign.map(Ordering::is_lt),
            B::LessEqual => sign.map(Ordering::is_le),
            B::Greater => sign.map(Ordering::is_gt),
            _ => sign.map(Ordering::is_ge),
        })
    }

    fn call(&self, expr: &Expr) -> Result<Option<Ball>> {
        if expr.is(B::Root) {
            return Ok(super::algebraic::root_value(expr)?.map(|root| root.enclose(self.bits)));
        }
        if let Some(x) = reciprocal_gamma_argument(expr) {
            let exponent = self.number(&-expr.base_exponent().1.coefficient());
            return Ok(self.value(&x)?.map(|z| Special::ReciprocalGamma.of(&[z]).pow(&exponent)));
        }
        if row_of(expr).is_none()
            && let Some((branches, default)) = piecewise::branches(expr)
        {
            for (value, condition) in &branches {
                match self.truth(condition)? {
                    Some(true) => return self.value(value),
                    Some(false) => {}
                    None => return Ok(None),
                }
            }
            return self.value(&default);
        }
        let (head, args) = (expr.builtin_head(), expr.args());
        let mut balls = smallvec::SmallVec::<[Ball; 2]>::new();
        for arg in &args[usize::from(expr.base_exponent().0 == &E)..] {
            let Some(ball) = self.value(arg)? else { return Ok(None) };
            match (head, balls.first_mut()) {
                (Some(B::Plus), Some(total)) => *total = total.add(&ball),
                (Some(B::Times), Some(total)) => *total = total.mul(&ball),
                _ => balls.push(ball),
            }
        }
        if expr.is_unknown_call() {
            let seed = self.arbitrary(&expr.head());
            let mix = |state: Ball, ball: &Ball| state.add(ball).apply(F::Sin).mul(&seed);
            return Ok((self.reading == Reading::Generic).then(|| balls.iter().fold(seed.clone(), mix)));
        }
        Ok(head.and_then(|head| of_call(head, args, &balls)))
    }
}

fn of_call(head: B, args: &[Expr], balls: &[Ball]) -> Option<Ball> {
    let value = match (head, balls) {
        (B::Plus | B::Times, [total]) => total.clone(),
        (B::Power | B::Exp, [exponent]) => exponent.apply(F::Exp),
        (B::Sqrt, [x]) => x.apply(F::Sqrt),
        (B::Power, [base, _]) if args[1] == HALF => base.apply(F::Sqrt),
        (B::Power, [base, exponent]) => base.pow(exponent),
        _ => {
            let row = row(head, balls.len())?;
            row.enclose_knowing.map_or_else(|| (row.enclose)(balls), |enclose| enclose(args, balls))
        }
    };
    // A bounded function would hide that its argument is undefined.
    Some(if balls.iter().all(Ball::is_finite) { value } else { Ball::unbounded(value.bits()) })
}
