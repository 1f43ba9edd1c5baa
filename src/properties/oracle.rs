//! Compares values by rigorous enclosures, which use none of the rewriting under test.

use crate::expr::{B, Expr};
use crate::flint::Ball;
use crate::functions::{Point, enclose_at};
use crate::number::Number;
use fastrand::Rng;

const BITS: u32 = 192;

pub(super) fn parsed(text: &str) -> Expr {
    crate::syntax::parse(text).unwrap()
}

/// `None` where the expression is undefined, or on a cut that it reaches only approximately.
pub(super) fn value_at(expr: &Expr, point: &Point) -> Option<Ball> {
    let ball = enclose_at(expr, point, BITS).ok()??;
    let (low, high) = ball.sub(&ball).abs().bounds()?;
    (&high - &low < Number::ratio(1, 1 << 40)).then_some(ball)
}

/// Complex points, points on both axes, where the cuts lie, and the branch points.
fn points(rng: &mut Rng) -> Vec<Point> {
    let mut coordinate = |kind: u8| {
        let mut eighths = || Number::ratio(rng.i64(-30..30), 8);
        match kind {
            0 => Number::complex(eighths(), eighths()),
            1 | 2 => eighths(),
            3 => Number::complex(Number::ZERO, eighths()),
            _ => [Number::ZERO, Number::ONE, (-1).into(), Number::i(), -&Number::i()][rng.usize(..5)].clone(),
        }
    };
    (0..15)
        .map(|at| ["x", "y", "z"].map(|name| (parsed(name), coordinate(at % 5))).into_iter().collect())
        .collect()
}

/// Says where the output has another value than the input, or has none where the input has one.
pub(super) fn difference_at(input: &Expr, output: &Expr, point: &Point) -> Result<bool, String> {
    // A function such as ArcTan hides an infinite argument from its own enclosure.
    let has_pole = |expr: &Expr| expr.any(&|part| !part.is_atom() && value_at(part, point).is_none());
    // Arb takes 0^0 as 1, and has no value for a root of what is only nearly zero.
    let may_vanish = |part: &Expr| value_at(part, point).is_some_and(|value| !value.excludes_zero());
    let is_root = |(base, n): (&Expr, &Expr)| {
        may_vanish(base) && (may_vanish(n) || !n.is_integer() && n.is_positive_constant())
    };
    // Nor can it round what is only nearly an integer.
    let is_at_jump = |part: &Expr| {
        matches!(part.unary(), Some((B::Floor | B::Ceiling, x)) if value_at(x, point).is_some())
            && value_at(part, point).is_none()
    };
    let is_beyond_arb =
        |expr: &Expr| expr.any(&|part| part.binary(B::Power).is_some_and(is_root) || is_at_jump(part));
    let Some(expected) = value_at(input, point).filter(|_| !has_pole(input)) else { return Ok(false) };
    match enclose_at(output, point, BITS).ok().flatten() {
        Some(found) if found.is_finite() && !found.sub(&expected).excludes_zero() => Ok(true),
        Some(found) if !found.is_finite() && (is_beyond_arb(input) || is_beyond_arb(output)) => Ok(false),
        found => {
            let place: Vec<_> =
                point.iter().map(|(name, value)| format!("{name} -> {}", Expr::from(value))).collect();
            let fault = if found.is_some_and(|found| found.is_finite()) { "differs" } else { "is undefined" };
            Err(format!("{output} {fault} at {}", place.join(", ")))
        }
    }
}

/// Checks that `operation`, with `#` for its argument, keeps the formula's value. Returns the result.
pub(super) fn keeps_value(
    rng: &mut Rng,
    operation: &str,
    formula: &str,
    compared: &mut u64,
) -> Result<Expr, String> {
    let source = operation.replace('#', formula);
    let (input, output) = (parsed(formula), super::eval(&source)?);
    for point in points(rng) {
        *compared +=
            u64::from(difference_at(&input, &output, &point).map_err(|fault| format!("{source}: {fault}"))?);
    }
    Ok(output)
}

#[test]
fn the_oracle_sees_a_wrong_branch_and_a_new_pole() {
    let check = |wrong: &str, formula: &str| keeps_value(&mut Rng::with_seed(1), wrong, formula, &mut 0);
    assert!(check("PowerExpand[#]", "Sqrt[x^2]").unwrap_err().contains("differs"));
    assert!(check("1/Sqrt[x]", "Sqrt[1/x]").unwrap_err().contains("differs"));
    assert!(check("(x^5 - x)/(x^4 - 1)", "x").unwrap_err().contains("undefined"));
    assert!(check("Expand[#]", "(x + y)^2").is_ok());
}
