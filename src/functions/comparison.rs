//! Comparisons that need no assumptions.

use super::{algebraic_value, call, constant_sign, enclose, numeric, shown_real};
use crate::expr::{B, Expr};
use crate::limits::Result;
use crate::number::{Number, Precision};
use std::cmp::Ordering;

/// Inexact numbers are equal if they differ in no more than their last bits.
const TOLERATED_BITS: f64 = 7.0;

/// The leading bits in which inexact numbers must agree to be equal.
pub(crate) fn agreeing_bits(precision: Precision) -> f64 {
    let guard = if precision == Precision::Machine { 0.0 } else { 16.0 };
    f64::from(precision.bits()) - guard - TOLERATED_BITS
}

/// The binary comparisons that a relation or a chain stands for.
pub(crate) fn comparisons(relation: &Expr) -> Option<Vec<(B, &Expr, &Expr)>> {
    let args = relation.args();
    match relation.builtin_head()? {
        B::Unequal if args.len() <= 64 => Some(
            (0..args.len()).flat_map(|j| (0..j).map(move |i| (B::Unequal, &args[i], &args[j]))).collect(),
        ),
        B::Unequal => None,
        B::Inequality if args.len() % 2 == 1 => args
            .windows(3)
            .step_by(2)
            .map(|link| Some((link[1].as_builtin().filter(|head| head.is_comparison())?, &link[0], &link[2])))
            .collect(),
        head if head.is_comparison() => {
            Some(args.windows(2).map(|pair| (head, &pair[0], &pair[1])).collect())
        }
        _ => None,
    }
}

pub(crate) fn compare(head: B, a: &Expr, b: &Expr) -> Result<Option<bool>> {
    if a.is_symbol(B::Indeterminate) || b.is_symbol(B::Indeterminate) {
        return Ok(None);
    }
    Ok(match head {
        B::Equal => equal(a, b)?,
        B::Unequal => equal(a, b)?.map(|equal| !equal),
        _ => order(a, b)?.map(|order| match head {
            B::Less => order.is_lt(),
            B::LessEqual => order.is_le(),
            B::Greater => order.is_gt(),
            _ => order.is_ge(),
        }),
    })
}

/// The difference of two constants of which one is inexact; zero if they are close.
fn inexact_difference(a: &Expr, b: &Expr) -> Result<Option<Number>> {
    let Some(precision) = a.precision().into_iter().chain(b.precision()).min() else { return Ok(None) };
    let (a, b) = (numeric(a, precision)?, numeric(b, precision)?);

    Ok(a.number().zip(b.number()).map(|(a, b)| {
        let difference = a - b;
        let close = (difference.norm().log2() - a.norm().log2()) / 2.0 < -agreeing_bits(precision);
        if close { Number::ZERO } else { difference }
    }))
}

fn equal(a: &Expr, b: &Expr) -> Result<Option<bool>> {
    let is_literal = |e: &Expr| {
        e.is_constant()
            || e.as_str().is_some()
            || e.real_infinity().is_some()
            || matches!(e.as_builtin(), Some(B::True | B::False))
    };
    if a == b {
        return Ok((!a.is(B::DirectedInfinity) || !a.args().is_empty()).then_some(true));
    }
    if a.is(B::List) && b.is(B::List) {
        let mut verdict = Some(a.args().len() == b.args().len());
        for (x, y) in a.args().iter().zip(b.args()) {
            verdict = match crate::limits::nested(|| compare(B::Equal, x, y))? {
                Some(false) => Some(false),
                known => verdict.filter(|&so_far| !so_far || known.is_some()),
            };
        }
        return Ok(verdict);
    }
    if !a.is_constant() || !b.is_constant() || a.is_number() && b.is_number() && a.is_exact() && b.is_exact()
    {
        return Ok((is_literal(a) && is_literal(b)).then_some(false));
    }
    if let Some(difference) = inexact_difference(a, b)? {
        return Ok(Some(difference.is_zero()));
    }
    let difference = a.sub(b);
    for bits in [64, 256, 2048] {
        if enclose(&difference, bits)?.is_some_and(|ball| ball.excludes_zero()) {
            return Ok(Some(false));
        }
    }
    Ok(algebraic_value(&difference)?.map(|exact| exact.is_zero()))
}

fn order(a: &Expr, b: &Expr) -> Result<Option<Ordering>> {
    let is_real = |e: &Expr| e.real_infinity().is_some() || shown_real(e) || constant_sign(e).is_some();
    Ok(match (a.real_infinity(), b.real_infinity()) {
        _ if a == b && !a.is_constant() && a.is_finite() && !a.is(B::List) => Some(Ordering::Equal),
        _ if !is_real(a) || !is_real(b) => None,
        (None, None) => match inexact_difference(a, b)? {
            Some(difference) => Some(difference.sign()),
            None => constant_sign(&call(B::Plus, [a.clone(), b.neg()])),
        },
        (left, right) => Some(left.unwrap_or(0).cmp(&right.unwrap_or(0))),
    })
}
