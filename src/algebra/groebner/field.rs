//! The coefficients of a Gröbner basis.

use crate::expr::Expr;
use crate::limits::Result;
use crate::number::Number;
use crate::ring::{Fraction, Ring};
use std::cell::RefCell;

pub(crate) trait Field: Clone {
    type Value: Clone + From<Number>;

    fn is_plainly_zero(value: &Self::Value) -> bool;
    fn neg(value: &Self::Value) -> Self::Value;
    fn add(&self, a: &Self::Value, b: &Self::Value) -> Result<Self::Value>;
    fn mul(&self, a: &Self::Value, b: &Self::Value) -> Result<Self::Value>;
    /// `None` if the value turns out to be zero.
    fn recip(&self, value: &Self::Value) -> Result<Option<Self::Value>>;
}

#[derive(Clone)]
pub(crate) struct Rationals;

impl Field for Rationals {
    type Value = Number;

    fn is_plainly_zero(value: &Number) -> bool {
        value.is_zero()
    }

    fn neg(value: &Number) -> Number {
        -value
    }

    fn add(&self, a: &Number, b: &Number) -> Result<Number> {
        Ok(a + b)
    }

    fn mul(&self, a: &Number, b: &Number) -> Result<Number> {
        Ok(a * b)
    }

    fn recip(&self, value: &Number) -> Result<Option<Number>> {
        Ok((!value.is_zero()).then(|| value.recip()))
    }
}

/// The fractions of a ring. A basis over them holds wherever nothing that was divided by is zero.
#[derive(Clone, Copy)]
pub(crate) struct Parameters<'a> {
    pub ring: &'a RefCell<Ring>,
    /// An identity or a fact may make a value zero. What is not known is an error.
    pub is_zero: &'a dyn Fn(&Expr) -> Result<bool>,
}

impl Field for Parameters<'_> {
    type Value = Fraction;

    fn is_plainly_zero(value: &Fraction) -> bool {
        value.is_zero()
    }

    fn neg(value: &Fraction) -> Fraction {
        value.neg()
    }

    fn add(&self, a: &Fraction, b: &Fraction) -> Result<Fraction> {
        self.ring.borrow_mut().add(a, b)
    }

    fn mul(&self, a: &Fraction, b: &Fraction) -> Result<Fraction> {
        self.ring.borrow_mut().mul(a, b)
    }

    fn recip(&self, value: &Fraction) -> Result<Option<Fraction>> {
        let written = self.ring.borrow().factored_expr(&value.numerator())?;
        if (self.is_zero)(&written)? {
            return Ok(None);
        }
        self.ring.borrow_mut().lowest_terms(&value.recip()?).map(Some)
    }
}
