//! PolynomialQuotient, PolynomialRemainder, PolynomialExtendedGCD, Resultant and Discriminant.

use super::gcd_lcm::on_exact;
use crate::expr::{Expr, ZERO, plus};
use crate::flint::Poly;
use crate::limits::{Error, Result};
use crate::number::Number;
use crate::ring::{Fraction, Ring, Style, Univariate};
use crate::syntax::brief;

/// Polynomials in one variable, whose coefficients are anything free of it.
struct InVariable {
    ring: Ring,
    variable: usize,
    inputs: Vec<Fraction>,
}

impl InVariable {
    fn new(inputs: &[Expr], variable: &Expr) -> Result<Self> {
        let mut ring = Ring::new(inputs.iter().chain([variable]), Style::ALGEBRAIC)?;
        let position = ring.generators().iter().position(|generator| generator.expr == *variable);
        let hidden = ring.generators().iter().any(|g| g.expr != *variable && g.expr.contains(variable));
        let Some(position) = position.filter(|_| !hidden && !variable.is_constant()) else {
            return Err(Error::argument(format!("the input is not a polynomial in {}", brief(variable))));
        };
        let inputs = inputs.iter().map(|input| ring.convert(input)).collect::<Result<_>>()?;
        Ok(Self { ring, variable: position, inputs })
    }

    fn dense(&mut self, at: usize) -> Result<Univariate> {
        self.ring.coefficients(&self.inputs[at], self.variable)
    }

    fn expr(&mut self, poly: &[Fraction]) -> Result<Expr> {
        let mut terms = Vec::new();
        for (exponent, coefficient) in (0..).zip(poly).filter(|entry| !entry.1.is_zero()) {
            let coefficient = self.ring.lowest_terms(coefficient)?;
            let coefficient = if coefficient.is_polynomial() {
                self.ring.expanded_expr(&coefficient)
            } else {
                self.ring.quotient_expr(&coefficient)
            }?;
            terms.push(coefficient.mul(&self.ring.generators()[self.variable].power(exponent)));
        }
        Ok(plus(terms))
    }

    /// The input as a polynomial over the integers, and a factor free of the variable.
    fn cleared(&mut self, at: usize) -> Result<(Poly, Fraction)> {
        let below = self.inputs[at].denominator();
        if self.ring.pool.expand(&below)?.degree(self.variable) > 0 {
            return Err(Error::argument("the input is not a polynomial in the variable"));
        }
        let (poly, multiplier) = self.ring.reduced_poly(&self.ring.numerator_poly(&self.inputs[at])?)?;
        Ok((poly, below.recip()?.times(&multiplier)))
    }

    fn constant(&mut self, poly: &Poly, factor: &Fraction) -> Result<Expr> {
        let value = self.ring.of_poly(poly)?;
        let value = self.ring.mul(&value, factor)?;
        self.expr(&[value])
    }
}

/// The list of the quotient and the remainder.
pub(crate) fn quotient_remainder(inputs: &[Expr], variable: &Expr) -> Result<Expr> {
    on_exact(inputs, |inputs| {
        let mut polys = InVariable::new(inputs, variable)?;
        let (a, b) = (polys.dense(0)?, polys.dense(1)?);
        let (quotient, remainder) = polys.ring.divide(&a, &b)?;
        Ok(Expr::list([polys.expr(&quotient)?, polys.expr(&remainder)?]))
    })
}

pub(crate) fn extended_gcd(inputs: &[Expr], variable: &Expr) -> Result<Expr> {
    on_exact(inputs, |inputs| {
        let mut polys = InVariable::new(inputs, variable)?;
        let (a, b) = (polys.dense(0)?, polys.dense(1)?);
        let [common, s, t] = polys.ring.bezout(&a, &b)?;
        Ok(Expr::list([polys.expr(&common)?, Expr::list([polys.expr(&s)?, polys.expr(&t)?])]))
    })
}

pub(crate) fn resultant(inputs: &[Expr], variable: &Expr) -> Result<Expr> {
    on_exact(inputs, |inputs| {
        let mut polys = InVariable::new(inputs, variable)?;
        let ((a, p), (b, q), x) = (polys.cleared(0)?, polys.cleared(1)?, polys.variable);
        if a.is_zero() || b.is_zero() {
            return Ok(ZERO);
        }
        let factor = p.pow(b.degree(x) as i64)?.times(&q.pow(a.degree(x) as i64)?);
        polys.constant(&a.resultant(&b, x)?, &factor)
    })
}

/// `(-1)^(n (n - 1)/2)` times the resultant with the derivative, over the leading coefficient.
pub(crate) fn discriminant(input: &Expr, variable: &Expr) -> Result<Expr> {
    on_exact(std::slice::from_ref(input), |inputs| {
        let mut polys = InVariable::new(inputs, variable)?;
        let ((poly, factor), x) = (polys.cleared(0)?, polys.variable);
        let Some((degree, lead)) = poly.coefficients_in(x)?.pop() else { return Ok(ZERO) };
        if degree == 0 {
            return Ok(inputs[0].powi(-2));
        }
        let quotient = poly.resultant(&poly.derivative(x), x)?.divide(&lead)?;
        let quotient = quotient
            .ok_or_else(|| Error::internal("the leading coefficient does not divide the resultant"))?;
        let sign = Number::from(if degree % 4 < 2 { 1 } else { -1 });
        polys.constant(&quotient, &factor.pow(2 * degree as i64 - 2)?.scaled(&sign))
    })
}
