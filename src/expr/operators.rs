//! Operators that build canonical sums, products and powers.
//!
//! They are total: past a limit they record the failure in the budget and give `Overflow[]`. That is
//! sound only inside a call, so `Expr` gets methods here and no public operator traits.

use super::{E, Expr, HALF, MINUS_ONE, plus, power, times};
use crate::number::Number;

impl Expr {
    pub(crate) fn add(&self, other: &Self) -> Self {
        plus([self.clone(), other.clone()])
    }

    pub(crate) fn sub(&self, other: &Self) -> Self {
        plus([self.clone(), other.neg()])
    }

    pub(crate) fn mul(&self, other: &Self) -> Self {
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
