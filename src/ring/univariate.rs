//! Polynomials in one generator whose coefficients are fractions, as dense ascending vectors.

use super::{Fraction, Ring};
use crate::limits::{self, Error, Result};

/// The last coefficient is not zero.
pub(crate) type Univariate = Vec<Fraction>;

fn trimmed(mut poly: Univariate) -> Univariate {
    while poly.pop_if(|last| last.is_zero()).is_some() {}
    poly
}

impl Ring {
    /// The denominator must be free of the variable.
    pub fn coefficients(&mut self, fraction: &Fraction, variable: usize) -> Result<Univariate> {
        let varying = fraction.select(|id, _| self.has_variable(id, variable));
        if !varying.is_polynomial() {
            return Err(Error::argument("the input is not a polynomial in the variable"));
        }
        let (constant, poly) = (fraction.times(&varying.recip()?), self.pool.expand(&varying)?);
        limits::check_size(poly.degree(variable) as f64 * 4.0)?;
        let mut dense = vec![Fraction::zero(); poly.degree(variable) as usize + 1];
        for (exponent, coefficient) in poly.coefficients_in(variable)? {
            let coefficient = self.of_poly(&coefficient)?;
            dense[exponent as usize] = self.mul(&coefficient, &constant)?;
        }
        Ok(trimmed(dense))
    }

    pub fn join(&mut self, poly: &[Fraction], variable: usize) -> Result<Fraction> {
        self.sum((0..).zip(poly).map(|(exponent, c)| c.times(&Fraction::power(variable, exponent))).collect())
    }

    pub fn divide(
        &mut self,
        dividend: &[Fraction],
        divisor: &[Fraction],
    ) -> Result<(Univariate, Univariate)> {
        let (lead, lower) = divisor.split_last().ok_or_else(Error::zero_denominator)?;
        let (mut quotient, mut rest, mut size) = (Vec::new(), dividend.to_vec(), 0.0);
        while let Some(top) = (rest.len() > lower.len()).then(|| rest.pop()).flatten() {
            let digit = self.div(&top, lead)?;
            let offset = rest.len() - lower.len();
            for (slot, coefficient) in
                rest[offset..].iter_mut().zip(lower).filter(|pair| !pair.1.is_zero() && !digit.is_zero())
            {
                limits::tick()?;
                let product = self.mul(&digit, &coefficient.neg())?;
                *slot = self.add(slot, &product)?;
            }
            size += digit.scale.bits() as f64 / 64.0
                + digit.ids(1).map(|id| self.term_count(id) as f64).sum::<f64>();
            limits::check_size(size)?;
            quotient.push(digit);
        }
        quotient.reverse();
        Ok((quotient, trimmed(rest)))
    }

    /// `a - b c`.
    pub fn subtract_product(&mut self, a: &[Fraction], b: &[Fraction], c: &[Fraction]) -> Result<Univariate> {
        let mut terms: Vec<Vec<Fraction>> = a.iter().map(|coefficient| vec![coefficient.clone()]).collect();
        terms.resize(a.len().max(b.len() + c.len()), Vec::new());
        limits::check_size(b.len() as f64 * c.len() as f64)?;
        for (i, left) in b.iter().enumerate().filter(|entry| !entry.1.is_zero()) {
            for (j, right) in c.iter().enumerate() {
                limits::tick()?;
                terms[i + j].push(self.mul(left, &right.neg())?);
            }
        }
        terms.into_iter().map(|sum| self.sum(sum)).collect::<Result<_>>().map(trimmed)
    }

    pub fn scale_by(&mut self, poly: &[Fraction], factor: &Fraction) -> Result<Univariate> {
        poly.iter().map(|coefficient| self.mul(coefficient, factor)).collect()
    }

    /// The monic GCD `g`, and `s` and `t` with `s a + t b = g`.
    pub fn bezout(&mut self, a: &[Fraction], b: &[Fraction]) -> Result<[Univariate; 3]> {
        let mut high = [a.to_vec(), vec![Fraction::one()], Vec::new()];
        let mut low = [b.to_vec(), Vec::new(), vec![Fraction::one()]];
        while !low[0].is_empty() {
            let (quotient, remainder) = self.divide(&high[0], &low[0])?;
            let s = self.subtract_product(&high[1], &quotient, &low[1])?;
            let t = self.subtract_product(&high[2], &quotient, &low[2])?;
            (high, low) = (low, [remainder, s, t]);
        }
        let unit = high[0].last().map_or_else(|| Ok(Fraction::one()), Fraction::recip)?;
        Ok([
            self.scale_by(&high[0], &unit)?,
            self.scale_by(&high[1], &unit)?,
            self.scale_by(&high[2], &unit)?,
        ])
    }
}
