//! The series of a polynomial, which is exact in any number of terms.

use super::arithmetic::Series;
use super::{Expander, MAX_EXPONENT};
use crate::algebra;
use crate::expr::{Expr, ZERO};
use crate::limits::{self, Result};
use crate::number::Number;
use crate::ring::{Ring, Style};

impl Expander<'_> {
    /// The exponents and coefficients of a sum of powers of the variable.
    pub(super) fn as_polynomial(&self, expr: &Expr) -> Result<Option<Vec<(i64, Expr)>>> {
        let is_monomial = |term: &Expr| {
            term.factors().iter().all(|factor| factor.base_exponent().0 == self.x || !factor.contains(self.x))
        };
        if !expr.terms().iter().all(is_monomial) {
            return Ok(None);
        }
        let read = |(exponent, coefficient): (Expr, Expr)| {
            Some((exponent.as_i64().filter(|n| (0..MAX_EXPONENT).contains(n))?, coefficient))
        };
        Ok(algebra::powers_of(&self.read(expr)?, self.x)?
            .into_iter()
            .map(|power| read(power).filter(|(_, coefficient)| !coefficient.contains(self.x)))
            .collect())
    }

    /// So many terms from the first that is not zero.
    pub(super) fn of_polynomial(&self, mut polynomial: Vec<(i64, Expr)>, terms: usize) -> Result<Series> {
        if !self.center().is_finite() {
            polynomial.iter_mut().for_each(|(n, _)| *n = -*n);
        } else if !self.center().is_zero() {
            polynomial = self.shifted(&polynomial, terms)?;
        }
        let low = polynomial.iter().map(|(n, _)| n * self.step).min().unwrap_or(0);
        let mut coefficients = vec![ZERO; terms];
        for (n, coefficient) in polynomial {
            if let Some(slot) = coefficients.get_mut((n * self.step - low) as usize) {
                *slot = coefficient.mul(&Expr::int(self.side).powi(n));
            }
        }
        Series::new(low, coefficients)
    }

    /// The coefficient of `t^k` is `Σ Binomial[n, k] a_n center^(n - k)`.
    fn shifted(&self, polynomial: &[(i64, Expr)], terms: usize) -> Result<Vec<(i64, Expr)>> {
        let mut ring = Ring::new(
            polynomial.iter().map(|(_, coefficient)| coefficient).chain([self.center()]),
            Style::ALGEBRAIC,
        )?;
        let (center, mut shifted) = (ring.convert(self.center())?, Vec::<(i64, Expr)>::new());
        let mut open =
            polynomial.iter().map(|(n, value)| Ok((*n, ring.convert(value)?))).collect::<Result<Vec<_>>>()?;
        for k in 0.. {
            open.retain(|(n, _)| *n >= k);
            if open.is_empty() || shifted.first().is_some_and(|first| k - first.0 >= terms as i64) {
                break;
            }
            limits::spend(open.len() as u64)?;
            let parts =
                open.iter().map(|(n, value)| ring.mul(value, &center.pow(n - k)?)).collect::<Result<_>>()?;
            let sum = ring.sum(parts)?;
            if !sum.is_zero() {
                shifted.push((k, ring.factored_expr(&sum)?));
            }
            open.iter_mut().for_each(|(n, value)| *value = value.scaled(&Number::ratio(*n - k, k + 1)));
        }
        Ok(shifted)
    }
}
