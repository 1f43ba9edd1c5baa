//! The exact number that an inexact one stands for.

use super::{Number, Precision, parse_integer};
use crate::limits;

impl Number {
    /// A short decimal is taken as written; anything else as the simplest fraction that rounds to it.
    pub fn rationalized(&self) -> Self {
        let Some(precision) = self.precision() else { return self.clone() };
        if !self.is_real() {
            return Self::complex(self.re().rationalized(), self.im().rationalized());
        }
        let (digits, exponent) = self.decimal_digits();
        let (held, error) = match precision {
            Precision::Machine => (16, Self::from(2).powi(-54)),
            Precision::Digits(held) => (held as usize, &Self::from(10).powi(1 - i64::from(held)) / &2.into()),
        };
        let digits = digits.trim_end_matches('0');
        if digits.len() + 1 < held {
            let scale = Self::from(10).powi(exponent + 1 - digits.len() as i64);
            let magnitude = &parse_integer(digits).unwrap_or(Self::ZERO) * &scale;
            return if self.is_negative() { -&magnitude } else { magnitude };
        }
        let exact = self.exact_value();
        exact.simplest_within(&(&exact.abs() * &error))
    }

    /// The fraction of least denominator within `tolerance` of this rational, by continued fractions.
    pub fn simplest_within(&self, tolerance: &Self) -> Self {
        if self.is_negative() {
            return -&(-self).simplest_within(tolerance);
        }
        let (mut low, mut high) = ((self - tolerance).max(Self::ZERO), self + tolerance);
        let mut quotients = Vec::new();
        while low.ceiling() > high && !limits::failed() {
            let whole = low.floor();
            (low, high) = ((&high - &whole).recip(), (&low - &whole).recip());
            quotients.push(whole);
        }
        let last = if quotients.is_empty() && low.is_positive() {
            (self + &Self::ratio(1, 2)).floor()
        } else {
            low.ceiling()
        };
        quotients.iter().rev().fold(last, |tail, whole| whole + &tail.recip())
    }
}
