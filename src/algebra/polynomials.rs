//! GCDs, division and elimination.

use super::division::Univariate;
use super::fraction::Fraction;
use super::{Domain, Ring, Style};
use crate::expr::{Expr, ZERO, plus};
use crate::flint::Poly;
use crate::functions::with_exact_numbers;
use crate::limits::{Error, Result};
use crate::number::Number;
use crate::syntax::brief;

fn on_exact(inputs: &[Expr], operation: impl Fn(&[Expr]) -> Result<Expr>) -> Result<Expr> {
    if let Some(input) = inputs.iter().find(|input| super::has_infinite_part(input)) {
        return Err(Error::argument(format!("{} is not finite", brief(input))));
    }
    with_exact_numbers(&Expr::list(inputs.iter().cloned()), |exact, _| operation(exact.args()))
}

impl Ring {
    /// The GCD of two non-zero fractions: that of the numerators over the LCM of the denominators.
    fn gcd(&mut self, a: &Fraction, b: &Fraction, domain: &Domain) -> Result<Fraction> {
        let ratio = self.div(a, b)?;
        if let Domain::Modular(prime) = domain {
            let (rest, own) = (self.modular_sides(&ratio, prime)?, self.modular_sides(a, prime)?);
            let [top, bottom] = [own[0].clone(), own[1].mul(&rest[0])?].map(|side| self.pool.intern(&side));
            return self.monic_modulo(&top.times(&bottom.recip()?), domain);
        }
        let reduced = self.lowest_terms(&ratio)?;
        if reduced == ratio {
            return self.div(a, &reduced.numerator());
        }
        let rest = reduced.select(|id, exponent| exponent > 0 && !self.is_number(&self.poly(id)));
        let quotient = self.div(a, &rest)?;
        let quotient = self.lowest_terms(&quotient)?;
        let monic = self.monic(&self.numerator_poly(&quotient)?, false)?.1;
        Ok(monic.numerator().times(&quotient.denominator().select(|_, _| true).recip()?))
    }

    fn monic_modulo(&mut self, fraction: &Fraction, domain: &Domain) -> Result<Fraction> {
        let Domain::Modular(prime) = domain else { return Ok(fraction.clone()) };
        let [top, bottom] = self.modular_sides(fraction, prime)?;
        let top = if top.is_zero() { top } else { prime.reduce(&top.scale(&self.modular_unit(&top, prime))) };
        Ok(self.pool.intern(&top).times(&self.pool.intern(&bottom).recip()?))
    }

    /// With a positive leading coefficient, or monic modulo a prime.
    fn normalized_expr(&mut self, fraction: &Fraction, expanded: bool, domain: &Domain) -> Result<Expr> {
        if let Domain::Modular(prime) = domain {
            let monic = self.monic_modulo(fraction, domain)?;
            let [top, bottom] = self.modular_sides(&monic, prime)?;
            return Ok(self.poly_expr(&top)?.div(&self.poly_expr(&bottom)?));
        }
        let fraction = self.pool.resolve(fraction.clone());
        let positive = fraction.scaled(&(self.factor_exprs(&fraction, false)?.0.sign() as i64).into());
        if expanded { self.quotient_expr(&positive) } else { self.factored_expr(&positive) }
    }
}

pub(crate) fn polynomial_gcd(inputs: &[Expr], domain: &Domain) -> Result<Expr> {
    on_exact(inputs, |inputs| {
        let mut ring = Ring::over(domain, inputs, Style::default())?;
        let mut common = Fraction::zero();
        for input in inputs {
            let next = ring.convert(input)?;
            let next = ring.monic_modulo(&next, domain)?;
            common = if common.is_zero() || next.is_zero() {
                ring.add(&common, &next)?
            } else {
                ring.gcd(&common, &next, domain)?
            };
        }
        ring.normalized_expr(&common, inputs.iter().any(|input| input.terms().len() > 1), domain)
    })
}

pub(crate) fn polynomial_lcm(inputs: &[Expr], domain: &Domain) -> Result<Expr> {
    on_exact(inputs, |inputs| {
        let mut ring = Ring::over(domain, inputs, Style::default())?;
        let mut multiple: Option<Fraction> = None;
        for input in inputs {
            let next = ring.convert(input)?;
            let next = ring.monic_modulo(&next, domain)?;
            if next.is_zero() {
                return Ok(ZERO);
            }
            multiple = Some(match multiple {
                None => next,
                Some(so_far) => {
                    let common = ring.gcd(&so_far, &next, domain)?;
                    let new = ring.div(&next, &common)?;
                    let new = ring.lowest_terms(&new)?;
                    ring.mul(&so_far, &new)?
                }
            });
        }
        ring.normalized_expr(&multiple.unwrap_or_else(Fraction::one), false, domain)
    })
}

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
