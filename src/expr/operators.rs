//! Operators that build canonical sums, products and powers.
//!
//! They are total: past a limit they record the failure in the budget and give `Overflow[]`. That is
//! sound only inside a call, so `Expr` gets methods here and no public operator traits.

use super::{Args, B, E, Expr, HALF, MINUS_ONE, plus, power, times};
use crate::number::Number;

/// Roots of numbers come first among factors, and terms may be alike although theirs differ.
fn starts_without_number(factors: &[Expr]) -> bool {
    factors.first().is_some_and(|first| !first.base_exponent().0.is_number())
}

/// The sum or product of two operands that have nothing to combine.
fn in_order(head: B, a: &Expr, b: &Expr) -> Expr {
    let (first, second) = if b < a { (b, a) } else { (a, b) };
    let mut operands = Args::new();
    first.push_onto(&mut operands);
    second.push_onto(&mut operands);
    Expr::draining(head.into(), &mut operands, true)
}

impl Expr {
    pub(crate) fn add(&self, other: &Self) -> Self {
        let is_plain_term =
            |term: &Self| !term.is(B::Plus) && starts_without_number(term.split_coefficient().1);
        let are_unlike = || self.split_coefficient().1 != other.split_coefficient().1;
        if self.is_finite()
            && other.is_finite()
            && is_plain_term(self)
            && is_plain_term(other)
            && are_unlike()
        {
            return in_order(B::Plus, self, other);
        }
        plus([self.clone(), other.clone()])
    }

    pub(crate) fn sub(&self, other: &Self) -> Self {
        plus([self.clone(), other.neg()])
    }

    pub(crate) fn mul(&self, other: &Self) -> Self {
        let is_plain_factor = |factor: &Self| !factor.is(B::Times) && !factor.base_exponent().0.is_number();
        let are_unlike = || self.base_exponent().0 != other.base_exponent().0;
        if self.is_finite()
            && other.is_finite()
            && is_plain_factor(self)
            && is_plain_factor(other)
            && are_unlike()
        {
            return in_order(B::Times, self, other);
        }
        times([self.clone(), other.clone()])
    }

    pub(crate) fn div(&self, other: &Self) -> Self {
        times([self.clone(), other.recip()])
    }

    pub(crate) fn neg(&self) -> Self {
        self.mul(&MINUS_ONE)
    }

    pub(crate) fn recip(&self) -> Self {
        power(self, &MINUS_ONE)
    }

    pub(crate) fn pow(&self, exponent: &Self) -> Self {
        power(self, exponent)
    }

    pub(crate) fn powi(&self, exponent: i64) -> Self {
        power(self, &exponent.into())
    }

    pub(crate) fn sqrt(&self) -> Self {
        power(self, &HALF)
    }

    pub(crate) fn exp(&self) -> Self {
        power(&E, self)
    }

    pub(crate) fn scale(&self, factor: &Number) -> Self {
        self.mul(&factor.into())
    }

    /// Multiplies each term.
    pub(crate) fn distribute(&self, factor: &Self) -> Self {
        plus(self.terms().iter().map(|term| term.mul(factor)))
    }
}
