//! Partial fractions.

mod local;
mod multivariate;

pub(crate) use multivariate::multivariate_apart;

use super::decimals::split_at_roots;
use super::together_cancel::rewriting_decimals;
use crate::expr::{Expr, plus, times};
use crate::limits::{self, Error, Result};
use crate::number::Number;
use crate::ring::{Domain, Fraction, Ring, Style, Univariate, product_of_powers};

/// An input up to this size, whose denominator has at most that many terms, is worked multiplied out.
const SMALL_INPUT: u64 = 100;
const SMALL_DENOMINATOR: f64 = 256.0;

/// Without a variable, the last one of the denominator is taken.
pub(crate) fn apart(expr: &Expr, variable: Option<&Expr>, domain: &Domain) -> Result<Expr> {
    rewriting_decimals(expr, |member, precision| {
        let member = &match precision.filter(|_| matches!(domain, Domain::Rationals)) {
            Some(precision) => split_at_roots(&super::factor(member, domain)?, precision, true)?,
            None => member.clone(),
        };
        // Factors that are coprime over the rationals may not be so with algebraic coefficients.
        match decompose(member, variable, domain)? {
            Some(sum) => Ok(sum),
            None => Ok(decompose(member, variable, &Domain::AUTOMATIC)?.unwrap_or_else(|| member.clone())),
        }
    })
}

fn decompose(expr: &Expr, variable: Option<&Expr>, domain: &Domain) -> Result<Option<Expr>> {
    let mut ring = Ring::over(domain, [expr], Style { free_radicals: true, ..Style::ALGEBRAIC })?;
    let fraction = ring.convert(expr)?;
    let mut fraction = ring.lowest_terms(&fraction)?;
    ring.check_not_deflated(&fraction.denominator())?;
    let below = match domain {
        Domain::Modular(prime) => {
            let [top, _] = ring.modular_sides(&fraction, prime)?;
            let mut below = Fraction::one();
            for (poly, exponent) in
                ring.modular_factors(&fraction, prime)?.1.iter().filter(|factor| factor.1 < 0)
            {
                below = below.times(&ring.pool.intern(poly).pow(-exponent)?);
            }
            fraction = ring.pool.intern(&top);
            below
        }
        Domain::Rationals => ring.pool.factor(&fraction.denominator())?,
        Domain::Extension(_) => ring.factor_in(&fraction.denominator(), domain)?,
    };
    let generators = ring.generators();
    let mut occurs = vec![false; generators.len()];
    for id in below.ids(1) {
        limits::spend(generators.len() as u64)?;
        for at in ring.variables_of(id) {
            occurs[at] = true;
        }
    }
    let candidates = || (0..generators.len()).filter(|&at| !generators[at].expr.is_constant());
    let chosen = match variable {
        Some(variable) => candidates()
            .find(|&at| generators[at].expr == *variable)
            .or_else(|| candidates().find(|&at| generators[at].base == *variable)),
        None => candidates()
            .find(|&at| occurs[at] && generators[at].expr.is_user_symbol())
            .or_else(|| candidates().find(|&at| occurs[at]))
            .or(candidates().next()),
    };
    let Some(chosen) = chosen else { return super::together(expr, domain).map(Some) };
    let terms: f64 =
        below.powers.iter().map(|&(id, n)| (ring.term_count(id) as f64).powf(n as f64)).product();
    let is_small = expr.size() <= SMALL_INPUT && terms <= SMALL_DENOMINATOR;
    Parts { ring, variable: chosen, domain }.of(&fraction.numerator(), &below, is_small)
}

struct Parts<'a> {
    ring: Ring,
    variable: usize,
    domain: &'a Domain,
}

impl Parts<'_> {
    fn written(&mut self, value: &Fraction) -> Result<Expr> {
        if let Domain::Modular(prime) = self.domain {
            let [top, bottom] = self.ring.modular_sides(value, prime)?;
            return Ok(self.ring.poly_expr(&top)?.div(&self.ring.poly_expr(&bottom)?));
        }
        if value.is_zero() {
            return Ok(0.into());
        }
        let value = self.ring.lowest_terms(value)?;
        let value = self.ring.merge_side(&value, 1)?;
        let (top, mut factors) = self.ring.factor_exprs(&value.numerator(), false)?;
        let (bottom, below) = self.ring.factor_exprs(&value.denominator(), false)?;
        factors.extend(below.iter().map(|(base, exponent)| (base.clone(), -exponent)));
        let factored = product_of_powers(&top / &bottom, &factors);
        let denominator = product_of_powers(bottom, &below);
        let expanded = self.ring.expanded_expr(&value.numerator())?.div(&denominator);
        Ok(if expanded.complexity() < factored.complexity() { expanded } else { factored })
    }

    /// `None` if two factors turn out to have a common root.
    fn of(&mut self, above: &Fraction, below: &Fraction, is_small: bool) -> Result<Option<Expr>> {
        let x = self.variable;
        let varying = below.select(|id, _| self.ring.has_variable(id, x));
        let above = self.ring.div(above, &below.times(&varying.recip()?))?;
        let above = self.ring.coefficients(&above, x)?;
        let expands_locally = !is_small && !matches!(self.domain, Domain::Modular(_));
        let all = if is_small { Vec::new() } else { self.polynomials(&varying)? };
        let whole =
            if expands_locally { self.at_infinity(&above, &all)? } else { self.quotient(&above, &varying)? };
        let mut terms: Vec<Expr> = (0..)
            .zip(whole)
            .map(|(n, coefficient)| coefficient.mul(&self.ring.generators()[x].power(n)))
            .collect();
        for (at, &(id, exponent)) in varying.powers.iter().enumerate() {
            let factor = self.ring.coefficients(&Fraction::power(id, 1), x)?;
            let sign =
                Number::from(if factor.last().ok_or_else(Error::zero_denominator)?.scale.is_negative() {
                    -1
                } else {
                    1
                });
            let base = self.ring.scaled_expr(&self.ring.poly(id), &sign)?;
            let factor = self.ring.scale_by(&factor, &sign.clone().into())?;
            let above = self.ring.scale_by(&above, &sign.powi(exponent).into())?;
            let others = if is_small {
                vec![(self.ring.coefficients(&varying.select(|other, _| other != id), x)?, 1)]
            } else {
                [&all[..at], &all[at + 1..]].concat()
            };
            let numerators = match &factor[..] {
                [constant, slope] if expands_locally => {
                    self.at_root([constant, slope], exponent, &above, &others)?
                }
                _ => self.modulo_powers(&factor, exponent, &above, &others)?,
            };
            let Some(numerators) = numerators else { return Ok(None) };
            terms.extend(
                (-exponent..).zip(numerators).map(|(power, numerator)| times([numerator, base.powi(power)])),
            );
        }
        Ok(Some(plus(terms)))
    }

    /// Each factor of a product in the variable, with its exponent.
    fn polynomials(&mut self, product: &Fraction) -> Result<Vec<(Univariate, i64)>> {
        let read = |&(id, exponent): &(usize, i64)| {
            Ok((self.ring.coefficients(&Fraction::power(id, 1), self.variable)?, exponent))
        };
        product.powers.iter().map(read).collect()
    }

    /// The coefficients of the polynomial part, by long division.
    fn quotient(&mut self, above: &[Fraction], below: &Fraction) -> Result<Vec<Expr>> {
        let whole = self.ring.coefficients(below, self.variable)?;
        let quotient = self.ring.divide(above, &whole)?.0;
        quotient.iter().map(|coefficient| self.written(coefficient)).collect()
    }

    fn product_modulo(&mut self, a: &[Fraction], b: &[Fraction], modulus: &[Fraction]) -> Result<Univariate> {
        let negated = self.ring.subtract_product(&[], a, b)?;
        Ok(self.ring.divide(&negated, modulus)?.1.iter().map(Fraction::neg).collect())
    }

    /// The numerators over the powers of a factor, from the highest down. All work is modulo that power.
    fn modulo_powers(
        &mut self,
        factor: &[Fraction],
        exponent: i64,
        above: &[Fraction],
        others: &[(Univariate, i64)],
    ) -> Result<Option<Vec<Expr>>> {
        let joined = self.ring.join(factor, self.variable)?;
        let modulus = self.ring.coefficients(&joined.pow(exponent)?, self.variable)?;
        let (mut cofactor, mut inverse) = (vec![Fraction::one()], vec![Fraction::one()]);
        for (other, count) in others {
            let [common, partial_inverse, _] = self.ring.bezout(other, factor)?;
            if common.len() != 1 {
                return Ok(None);
            }
            for _ in 0..*count {
                inverse = self.product_modulo(&inverse, &partial_inverse, factor)?;
                if exponent > 1 {
                    cofactor = self.product_modulo(&cofactor, other, &modulus)?;
                }
            }
        }
        // Each step finds the numerator over the highest power, and divides the factor out of the rest.
        let (mut rest, mut numerators) = (self.ring.divide(above, &modulus)?.1, Vec::new());
        for power in (1..=exponent).rev() {
            limits::tick()?;
            let residue = self.ring.divide(&rest, factor)?.1;
            let digit = self.product_modulo(&residue, &inverse, factor)?;
            if power > 1 {
                let difference = self.ring.subtract_product(&rest, &digit, &cofactor)?;
                rest = self.ring.divide(&difference, factor)?.0;
            }
            let numerator = self.ring.join(&digit, self.variable)?;
            numerators.push(self.written(&numerator)?);
        }
        Ok(Some(numerators))
    }
}
