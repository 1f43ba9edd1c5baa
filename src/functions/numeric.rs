//! `N`: the working precision rises until an enclosure fixes every digit that is asked for.

use super::{algebraic_value, enclose};
use crate::expr::{B, Expr, Memo, plus, times};
use crate::flint::Ball;
use crate::limits::{self, Result, warn};
use crate::number::{Number, Precision};
use crate::syntax::brief;

/// The most bits that are spent on cancellation.
const EXTRA_BITS: u32 = 1 << 16;
/// A part this many bits below the modulus counts as zero.
const NEGLIGIBLE_BITS: u32 = 1 << 10;
const GUARD_BITS: u32 = 24;

/// Makes the constants in an expression inexact. These stay: rational exponents of what is not
/// constant, indices, and all that is inside a function that jumps.
pub(crate) fn numeric(expr: &Expr, precision: Precision) -> Result<Expr> {
    numeric_with(expr, precision, &|_| false)
}

/// An argument such as `1` or `n + 1`.
fn is_index(arg: &Expr) -> bool {
    !arg.any(&|part| part.is_constant() && !part.is_integer() || part.head_is(B::is_function))
}

/// `numeric`, where the unknown calls that pass a test are of functions, and have no indices.
pub(crate) fn numeric_with(
    expr: &Expr,
    precision: Precision,
    is_function: &dyn Fn(&Expr) -> bool,
) -> Result<Expr> {
    let mut memo = Memo::for_building(expr);
    approximated(expr, precision, is_function, &mut memo)
}

fn approximated(
    expr: &Expr,
    precision: Precision,
    is_function: &dyn Fn(&Expr) -> bool,
    memo: &mut Memo<Result<Expr>>,
) -> Result<Expr> {
    let mut numeric = |part: &Expr, precision| {
        memo.of(part, |memo| limits::nested(|| approximated(part, precision, is_function, memo)))
    };

    if let Some(number) = expr.number() {
        return Ok(number.inexact(precision).into());
    }
    if expr.is_constant() {
        // Rounding the arguments of what has no value would make one up.
        let precision = expr.precision().map_or(precision, |given| given.min(precision));
        return Ok(value(expr, precision)?.unwrap_or_else(|| expr.clone()));
    }
    match (expr.builtin_head(), expr.args()) {
        _ if expr.is(B::Subscript) || expr.jumps() => Ok(expr.clone()),
        _ if expr.is_unknown_call() && !is_function(expr) => {
            expr.map(|arg| if is_index(arg) { Ok(arg.clone()) } else { numeric(arg, precision) })
        }
        (Some(B::Power), [base, exponent]) if exponent.rational().is_some() => {
            Ok(numeric(base, precision)?.pow(exponent))
        }
        (
            Some(
                B::PolyGamma
                | B::PolyLog
                | B::ExpIntegralE
                | B::BesselJ
                | B::BesselY
                | B::BesselI
                | B::BesselK,
            ),
            [order, x],
        ) if order.is_integer() => {
            Ok(expr.with_args(smallvec::smallvec![order.clone(), numeric(x, precision)?]))
        }
        (Some(B::Surd), [x, order]) => {
            Ok(expr.with_args(smallvec::smallvec![numeric(x, precision)?, order.clone()]))
        }
        (Some(B::Piecewise), _) => {
            let Some((branches, default)) = super::piecewise::written(expr) else { return Ok(expr.clone()) };
            let branches =
                branches.into_iter().map(|(value, condition)| Ok((numeric(&value, precision)?, condition)));
            Ok(super::piecewise::of(branches.collect::<Result<_>>()?, numeric(&default, precision)?))
        }
        (Some(head @ (B::Plus | B::Times)), args) if !expr.is_constant() => {
            // The constants are taken together, since they may cancel.
            let (constant, varying): (Vec<Expr>, Vec<Expr>) =
                args.iter().cloned().partition(Expr::is_constant);
            let joined: Option<Expr> = (!constant.is_empty())
                .then(|| if head == B::Plus { plus(constant) } else { times(constant) });
            let parts = joined.iter().chain(&varying).map(|part| numeric(part, precision));
            Ok(expr.with_args(parts.collect::<Result<_>>()?))
        }
        _ => expr.map(|arg| numeric(arg, precision)),
    }
}

pub(super) fn value(expr: &Expr, precision: Precision) -> Result<Option<Expr>> {
    let wanted = precision.bits() + GUARD_BITS;
    let sharp = |ball: &Ball| ball.is_finite() && ball.accuracy_bits() >= i64::from(wanted);
    let mut extra = 32;
    loop {
        let Some(mut ball) = enclose(expr, wanted + extra)? else { return Ok(None) };
        if extra == 512
            && !sharp(&ball)
            && let Some(exact) = algebraic_value(expr)?
        {
            ball = exact.enclose(wanted + extra);
        }
        // A part shows its digits, or is lost so far below the modulus that it counts as zero.
        let is_settled = |part: Ball| sharp(&part) || extra >= NEGLIGIBLE_BITS && !part.excludes_zero();
        if sharp(&ball) && is_settled(ball.re()) && is_settled(ball.im()) {
            return Ok(Some(rounded(expr, &ball, precision)));
        }
        // Functions of inexact numbers do not cancel; they fail only at poles.
        if extra >= EXTRA_BITS || extra >= 2048 && !ball.is_finite() && !expr.is_exact() {
            return Ok(give_up(expr, &ball, precision));
        }
        extra *= 4;
    }
}

/// A constant that is too small for any inexact number stays as it is, if it is exact.
fn rounded(expr: &Expr, ball: &Ball, precision: Precision) -> Expr {
    if ball.underflows() && expr.is_exact() {
        warn(format!("N: {} underflows, and is left exact", brief(expr)));
        return expr.clone();
    }
    if ball.re().underflows() || ball.im().underflows() {
        crate::number::warn_of_underflow();
    }
    ball.to_number(precision).into()
}

fn give_up(expr: &Expr, ball: &Ball, precision: Precision) -> Option<Expr> {
    if ball
        .abs()
        .add(&ball.like(&Number::from(2).powi(-1000)))
        .bounds()
        .is_some_and(|(_, high)| high.log2() < -900.0)
    {
        warn(format!("N: {} cannot be told from zero within the limit on extra precision", brief(expr)));
        return Some(Number::ZERO.inexact(precision).into());
    }
    let exact = expr.map(|arg| super::rationalize(arg, None)).ok().filter(|exact| exact.is_exceptional());
    if exact.is_none() {
        warn(format!("N: {} has no value within the limit on extra precision", brief(expr)));
    }
    exact
}
