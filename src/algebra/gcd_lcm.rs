//! PolynomialGCD and PolynomialLCM.

use crate::expr::{Expr, ZERO};
use crate::functions::with_exact_numbers;
use crate::limits::{Error, Result};
use crate::ring::{Domain, Fraction, Ring, Style};
use crate::syntax::brief;

pub(super) fn on_exact(inputs: &[Expr], operation: impl Fn(&[Expr]) -> Result<Expr>) -> Result<Expr> {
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
            let (rest, sides) = (self.modular_sides(&ratio, prime)?, self.modular_sides(a, prime)?);
            let [top, bottom] =
                [sides[0].clone(), sides[1].mul(&rest[0])?].map(|side| self.pool.intern(&side));
            return self.monic_modulo(&top.times(&bottom.recip()?), domain);
        }
        let reduced = self.lowest_terms(&ratio)?;
        if reduced == ratio {
            return self.div(a, &reduced.numerator());
        }
        let rest = reduced.select(|id, exponent| exponent > 0 && !self.is_number_factor(id));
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
