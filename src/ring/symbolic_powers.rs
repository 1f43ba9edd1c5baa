//! Splits the symbolic powers of a base that may be zero.
//!
//! `0^e` is defined only if `e` has a positive real part. So each generator gets an exponent that is
//! positive whenever those of the input are, and each power is a product of generators with no division:
//! beside `x^n`, the generator for `x^(n - 1)` is itself, and `x^n` is `x` times it.

use super::kernels::{Piece, Pieces};
use crate::expr::{Expr, ONE, plus};
use crate::limits::{self, Result};
use crate::number::Number;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

/// The exponent `multiple direction + shift`, with a positive multiple.
struct Exponent {
    direction: Expr,
    multiple: Number,
    shift: Number,
}

impl Exponent {
    fn of(pieces: &[Piece]) -> Self {
        let (whole, symbolic): (Vec<&Piece>, Vec<&Piece>) =
            pieces.iter().partition(|piece| piece.unit.is_one());
        let multiple = symbolic.iter().fold(Number::ZERO, |common, piece| common.gcd(&piece.multiple));
        Self {
            direction: plus(symbolic.iter().map(|piece| piece.unit.scale(&(&piece.multiple / &multiple)))),
            shift: whole.iter().fold(Number::ZERO, |sum, piece| &sum + &piece.multiple),
            multiple,
        }
    }
}

/// For each direction, the least shift that goes with one unit of it.
type LeastShifts = IndexMap<Expr, Number, FxBuildHasher>;

/// Whether the exponents cannot all have positive real parts, so that the input excludes a zero base.
fn excludes_zero(exponents: &[Exponent], least: &LeastShifts) -> bool {
    let is_opposed = |(direction, shift): (&Expr, &Number)| {
        least.get(&direction.neg()).is_some_and(|other| !(shift + other).is_positive())
    };
    let is_imaginary = |exponent: &Exponent| exponent.direction.number().is_some_and(Number::is_imaginary);
    let is_not_positive = |exponent: &Exponent| {
        (exponent.direction.is_zero() || is_imaginary(exponent)) && !exponent.shift.is_positive()
    };
    least.iter().any(is_opposed) || exponents.iter().any(is_not_positive)
}

/// The exponent as multiples of generators' exponents, each `direction + least shift`, and a rest that is
/// not negative. `None` if a direction has no generator, or the rest would need a division.
fn over_directions(
    base: &Expr,
    parts: &[(Expr, Number)],
    shift: &Number,
    least: &LeastShifts,
) -> Option<Pieces> {
    let (mut pieces, mut rest) = (Pieces::new(), shift.clone());
    for (direction, multiple) in parts {
        let lowest = least.get(direction)?;
        rest = &rest - &(lowest * multiple);
        pieces.push(Piece {
            base: base.clone(),
            unit: direction.add(&lowest.into()),
            multiple: multiple.clone(),
        });
    }
    if rest.is_positive() {
        pieces.push(Piece { base: base.clone(), unit: ONE, multiple: rest.clone() });
    }
    (!rest.is_negative()).then_some(pieces)
}

/// New pieces for the powers of one base. `None` if the base cannot be zero, and any splitting will do.
pub(crate) fn without_division(base: &Expr, powers: &[&Pieces]) -> Result<Option<Vec<Pieces>>> {
    limits::spend(16 * powers.len() as u64)?;
    let exponents: Vec<Exponent> = powers.iter().map(|pieces| Exponent::of(pieces)).collect();
    let mut least = LeastShifts::default();
    for exponent in exponents.iter().filter(|exponent| !exponent.direction.is_zero()) {
        let shift = &exponent.shift / &exponent.multiple;
        let known = least.entry(exponent.direction.clone()).or_insert_with(|| shift.clone());
        *known = shift.min(known.clone());
    }
    if excludes_zero(&exponents, &least) {
        return Ok(None);
    }
    let split = |(exponent, pieces): (&Exponent, &&Pieces)| {
        let as_part = |term: &Expr| {
            let size = term.coefficient().content();
            (term.scale(&size.recip()), &size * &exponent.multiple)
        };
        let by_terms: Vec<(Expr, Number)> =
            exponent.direction.terms().iter().filter(|term| !term.is_zero()).map(as_part).collect();
        over_directions(base, &by_terms, &exponent.shift, &least)
            .or_else(|| {
                over_directions(
                    base,
                    &[(exponent.direction.clone(), exponent.multiple.clone())],
                    &exponent.shift,
                    &least,
                )
            })
            .unwrap_or_else(|| (*pieces).clone())
    };
    Ok(Some(exponents.iter().zip(powers).map(split).collect()))
}
