//! `Root[f, k]` as a number: `f` is a pure function, a polynomial in `#1` with integer coefficients.

use super::{B, Expr, ONE, plus};
use crate::number::Number;

/// The exponent and the integer coefficient of a power of `#1`.
fn term_in_slot(term: &Expr) -> Option<(usize, &Number)> {
    let (coefficient, exponent) = match term.split_coefficient() {
        (coefficient, []) => (coefficient, 0),
        (coefficient, [power]) => {
            let (slot, exponent) = power.base_exponent();
            slot.argument_of(B::Slot).filter(|index| index.is_one())?;
            (coefficient, u16::try_from(exponent.as_i64()?).ok()?)
        }
        _ => return None,
    };
    (coefficient.is_integer() && !coefficient.is_zero()).then_some((exponent.into(), coefficient))
}

/// The terms in ascending order, and the index from zero, if these are the arguments of a number.
pub(super) fn read(args: &[Expr]) -> Option<(Vec<(usize, &Number)>, usize)> {
    let [function, index] = args else { return None };
    let terms: Vec<_> =
        function.argument_of(B::Function)?.terms().iter().map(term_in_slot).collect::<Option<_>>()?;
    let index = usize::try_from(index.as_i64()?).ok()?.checked_sub(1)?;
    (terms.is_sorted_by(|a, b| a.0 < b.0) && index < terms.last()?.0).then_some((terms, index))
}

impl Expr {
    /// The pure function of the polynomial with these ascending coefficients.
    pub(crate) fn polynomial_function(coefficients: &[Number]) -> Self {
        let slot = Self::settled(B::Slot, [ONE]);
        let terms =
            (0..).zip(coefficients).map(|(exponent, coefficient)| slot.powi(exponent).scale(coefficient));
        Self::settled(B::Function, [plus(terms)])
    }

    /// The root at an index from zero. The function's polynomial is irreducible and primitive.
    pub(crate) fn root(function: &Self, index: usize) -> Self {
        Self::settled(B::Root, [function.clone(), Self::int(index as i64 + 1)])
    }

    pub(crate) fn is_root(&self) -> bool {
        self.is(B::Root) && self.is_constant()
    }

    /// The ascending coefficients of a root's polynomial, and its index from zero.
    pub(crate) fn as_root(&self) -> Option<(Vec<Number>, usize)> {
        let (terms, index) = read(self.args()).filter(|_| self.is(B::Root))?;
        let mut coefficients = vec![Number::ZERO; terms.last()?.0 + 1];
        for (exponent, coefficient) in terms {
            coefficients[exponent] = coefficient.clone();
        }
        Some((coefficients, index))
    }
}
