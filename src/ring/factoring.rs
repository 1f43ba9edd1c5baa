//! Factors a fraction over its domain.

use super::kernels::Generator;
use super::{Domain, Fraction, Ring};
use crate::flint::modular::Prime;
use crate::limits::{Error, Result};
use crate::number::Number;

impl Ring {
    /// Factors over the domain's field, which is Gaussian if `I` occurs.
    pub fn factor_in(&mut self, fraction: &Fraction, domain: &Domain) -> Result<Fraction> {
        self.check_not_deflated(fraction)?;
        match (domain, self.imaginary_unit()) {
            _ if fraction.is_zero() => Ok(Fraction::zero()),
            (Domain::Extension(numbers), _) if !self.constants().is_empty() => {
                let numbers =
                    numbers.iter().map(|number| self.convert(number)).collect::<Result<Vec<_>>>()?;
                self.factor_over_field(fraction, &numbers)
            }
            (Domain::Rationals, Some(_)) => self.as_gaussian(|ring| ring.factor_over_field(fraction, &[])),
            _ => self.pool.factor(fraction),
        }
    }

    /// A huge power such as `x^1000000000` is a generator, and what is irreducible in it may not be so in `x`.
    pub fn check_not_deflated(&self, fraction: &Fraction) -> Result<()> {
        for &(id, _) in fraction.powers.iter().filter(|power| !self.is_generator(power.0)) {
            let degrees = self.poly(id).degrees();
            let is_deflated = |generator: &Generator| {
                generator.base.is_user_symbol()
                    && generator.unit.is_one()
                    && !generator.step.numerator().is_one()
            };
            let occurring = || self.generators().iter().zip(&degrees).filter(|pair| *pair.1 > 0);
            if occurring().any(|pair| is_deflated(pair.0))
                && !occurring().any(|pair| !is_deflated(pair.0) && *pair.1 == 1)
            {
                return Err(Error::limit("the polynomial passes the degree limit for factoring"));
            }
        }
        Ok(())
    }

    /// The constant, and the monic irreducible factors modulo a prime.
    pub fn modular_factors(
        &self,
        fraction: &Fraction,
        prime: &Prime,
    ) -> Result<(Number, Vec<(crate::flint::Poly, i64)>)> {
        self.check_not_deflated(fraction)?;
        let sides = self.modular_sides(fraction, prime)?;
        if sides[0].is_zero() {
            return Ok((Number::ZERO, Vec::new()));
        }
        let mut factors = Vec::new();
        for (side, sign) in sides.iter().zip([1, -1]) {
            for (poly, exponent) in prime.factor(side)?.factors {
                factors.push((prime.reduce(&poly.scale(&self.modular_unit(&poly, prime))), sign * exponent));
            }
        }
        Ok((self.leading_integer(&sides[0], false), factors))
    }
}
