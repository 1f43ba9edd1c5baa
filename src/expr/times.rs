//! Canonical products.

use super::{Args, B, Expr, MINUS_ONE, infinity, plus, power, radicals, sort};
use crate::limits;
use crate::number::{Accumulator, Number};

/// Multiplies canonical expressions: flattens, folds numbers, adds exponents of equal bases and sorts.
pub(crate) fn times(operands: impl IntoIterator<Item = Expr>) -> Expr {
    times_all(&mut operands.into_iter())
}

/// Not generic, so that it is compiled once.
fn times_all(operands: &mut dyn Iterator<Item = Expr>) -> Expr {
    let mut factors = Args::new();
    let mut numbers = Accumulator::new(Number::ONE, |a, b| a * b);
    let mut roots = Vec::new();
    let mut exceptional = false;
    let mut take = |factor: Expr| match factor.number() {
        Some(number) => numbers.push(number),
        None if radicals::as_numeric_radical(&factor).is_some() => roots.push(factor),
        None => {
            exceptional |= factor.is_exceptional();
            factors.push(factor);
        }
    };
    for (at, operand) in operands.enumerate() {
        if at >= 64 && limits::failed() {
            return Expr::overflow();
        }
        if operand.is(B::Times) { operand.args().iter().cloned().for_each(&mut take) } else { take(operand) }
    }
    let mut coefficient = numbers.total();
    if exceptional || !coefficient.is_finite() {
        factors.extend(roots.into_iter().chain([coefficient.into()]));
        return infinity::product(&factors);
    }
    if coefficient.is_zero() {
        return coefficient.into();
    }
    if factors.len() > 1 {
        sort(&mut factors);
        if factors.windows(2).any(|pair| pair[0].base_exponent().0 == pair[1].base_exponent().0) {
            // A root that is opened may hold the base of another one, level after level.
            let merged = merge_bases(&factors).into_iter().chain(roots).chain([coefficient.into()]);
            return limits::with_stack(0, || times(merged));
        }
    }
    if !roots.is_empty() {
        if roots.len() > 1 || !coefficient.abs().is_one() {
            (coefficient, roots) = radicals::normalize(
                coefficient,
                roots.iter().filter_map(radicals::as_numeric_radical),
                false,
            );
        }
        factors.extend(roots);
        sort(&mut factors);
    }
    match (&coefficient, &factors[..]) {
        (Number::Int(1), _) => {}
        (Number::Int(-1), [sum]) if sum.is(B::Plus) => return sum.distribute(&MINUS_ONE),
        _ => factors.insert(0, coefficient.into()),
    }
    Expr::product_of(factors)
}

/// `b^p b^q = b^(p + q)` holds on the principal branch, since both sides use one logarithm of `b`.
fn merge_bases(sorted: &[Expr]) -> Vec<Expr> {
    let runs = sorted.chunk_by(|a, b| a.base_exponent().0 == b.base_exponent().0);
    runs.map(|run| match run {
        [alone] => alone.clone(),
        _ => {
            power(run[0].base_exponent().0, &plus(run.iter().map(|factor| factor.base_exponent().1.clone())))
        }
    })
    .collect()
}
