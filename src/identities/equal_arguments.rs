//! Kernels whose arguments are equal, though written differently.

use super::Prover;
use crate::expr::{B, Expr};
use crate::functions::{Point, enclose_generically_at};
use crate::limits::Result;
use crate::number::Number;
use rustc_hash::FxHashMap;

/// Kernels of one kind beyond this many are not compared in pairs.
const MAX_ALIKE: usize = 24;
/// A ratio is guessed from an enclosure of these bits, if a fraction with a quarter of them below the line fits.
const RATIO_BITS: u32 = 128;

/// Makes kernels identical whose first arguments are equal but written differently.
pub(crate) fn unified(expr: &Expr, prover: &mut dyn Prover) -> Result<Expr> {
    let kernels = expr.find_all(has_compound_argument);
    if kernels.len() > MAX_ALIKE {
        return Ok(expr.clone());
    }
    let mut replacements = FxHashMap::default();
    for (at, kernel) in kernels.iter().enumerate() {
        for other in &kernels[..at] {
            let is_candidate = other.call_head() == kernel.call_head()
                && other.args()[0] != kernel.args()[0]
                && !replacements.contains_key(other);
            if is_candidate && let Some(rewritten) = with_argument(kernel, &other.args()[0], prover)? {
                replacements.insert(kernel.clone(), rewritten);
                break;
            }
        }
    }
    expr.substitute(&replacements)
}

fn has_compound_argument(part: &Expr) -> bool {
    let is_compound = |argument: &Expr| argument.has_call(|head| head == B::Plus) || hides_content(part);
    match part.args() {
        [base, exponent] if part.is(B::Power) => !exponent.is_integer() && is_compound(base),
        [only] => !part.head_is(B::is_trigonometric) && is_compound(only),
        _ => false,
    }
}

/// Whether an identity may bring out a number, as in `Sqrt[1 + Cos[2 x]] = Sqrt[2] Sqrt[Cos[x]^2]`.
fn hides_content(kernel: &Expr) -> bool {
    let is_root_or_logarithm = kernel.is(B::Power) || kernel.unary().is_some_and(|(head, _)| head == B::Log);
    is_root_or_logarithm && kernel.is_exact() && kernel.args()[0].has_call(B::is_trigonometric)
}

/// The value of a kernel through another first argument, if that is proven equal to its own. For a power or a
/// logarithm they may differ by a positive number, which changes no phase and so comes out.
fn with_argument(kernel: &Expr, argument: &Expr, prover: &mut dyn Prover) -> Result<Option<Expr>> {
    let (own, rest) = (&kernel.args()[0], &kernel.args()[1..]);
    if prover.is_zero(&own.sub(argument))? {
        return Ok(Some(kernel.with_args([argument].into_iter().chain(rest).cloned().collect())));
    }
    if !hides_content(kernel) || !argument.has_call(B::is_trigonometric) {
        return Ok(None);
    }
    let Some(ratio) = likely_ratio(own, argument)? else { return Ok(None) };
    if !prover.is_zero(&own.sub(&argument.scale(&ratio)))? {
        return Ok(None);
    }
    let ratio = Expr::from(ratio);
    Ok(Some(match rest {
        [exponent] => ratio.pow(exponent).mul(&argument.pow(exponent)),
        _ => ratio.apply(B::Log).add(&argument.apply(B::Log)),
    }))
}

/// A small positive fraction that is the real part of the ratio at one point.
fn likely_ratio(above: &Expr, below: &Expr) -> Result<Option<Number>> {
    let ratio = enclose_generically_at(&above.div(below), &Point::default(), RATIO_BITS)?;
    let Some((low, high)) = ratio.and_then(|ball| ball.re().bounds()) else { return Ok(None) };
    let simplest =
        low.simplest_within(&Number::from(2).powi(-i64::from(RATIO_BITS) * 3 / 4).max(&high - &low));
    let is_small = simplest.denominator().log2() <= f64::from(RATIO_BITS / 4);
    Ok((is_small && simplest > Number::ZERO).then_some(simplest))
}
