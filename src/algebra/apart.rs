//! Partial fractions.

use super::fraction::Fraction;
use super::together::rewriting;
use super::{Domain, Ring, Style};
use crate::expr::{Expr, plus, times};
use crate::limits::{self, Error, Result};

/// Without a variable, the last one of the denominator is taken.
pub(crate) fn apart(expr: &Expr, variable: Option<&Expr>, domain: &Domain) -> Result<Expr> {
    rewriting(expr, |member| {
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
        for (found, degree) in occurs.iter_mut().zip(ring.poly(id).degrees()) {
            *found |= degree > 0;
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
    Parts { ring, variable: chosen, domain }.of(&fraction.numerator(), &below)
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
        let value = self.ring.lowest_terms(value)?;
        let value = self.ring.merge_side(&value, 1)?;
        let (above, below) =
            (self.ring.expanded_expr(&value.numerator())?, self.ring.factored_expr(&value.denominator())?);
        let factored = self.ring.factored_expr(&value)?;
        Ok([factored, above.div(&below)].into_iter().min_by_key(Expr::complexity).unwrap_or(above))
    }

    fn of(&mut self, above: &Fraction, below: &Fraction) -> Result<Option<Expr>> {
        let x = self.variable;
        let varying = below.select(|id, _| self.ring.poly(id).degree(x) > 0);
        let above = self.ring.div(above, &below.times(&varying.recip()?))?;
        let (above, whole) = (self.ring.coefficients(&above, x)?, self.ring.coefficients(&varying, x)?);
        let (quotient, remainder) = self.ring.divide(&above, &whole)?;
        let mut terms = Vec::new();
        for (exponent, coefficient) in (0..).zip(&quotient).filter(|entry| !entry.1.is_zero()) {
            terms.push(self.written(coefficient)?.mul(&self.ring.generators()[x].power(exponent)));
        }
        for &(id, exponent) in &varying.powers {
            let factor = self.ring.coefficients(&Fraction::power(id, 1), x)?;
            let others = self.ring.coefficients(&varying.select(|other, _| other != id), x)?;
            let [common, inverse, _] = self.ring.bezout(&others, &factor)?;
            if common.len() != 1 {
                return Ok(None);
            }
            let sign =
                if factor.last().ok_or_else(Error::zero_denominator)?.scale.is_negative() { -1 } else { 1 };
            let base = self.ring.scaled_expr(&self.ring.poly(id), &sign.into())?;
            // Each step finds the numerator over the highest power, and divides the factor out of the rest.
            let mut rest = remainder.clone();
            for power in (1..=exponent).rev() {
                limits::tick()?;
                let residue = self.ring.divide(&rest, &factor)?.1;
                let product = self.ring.subtract_product(&[], &residue, &inverse)?;
                let digit: Vec<Fraction> =
                    self.ring.divide(&product, &factor)?.1.iter().map(Fraction::neg).collect();
                let difference = self.ring.subtract_product(&rest, &digit, &others)?;
                rest = self.ring.divide(&difference, &factor)?.0;
                let numerator =
                    self.ring.join(&digit, x)?.scaled(&crate::number::Number::from(sign).powi(power));
                terms.push(times([self.written(&numerator)?, base.powi(-power)]));
            }
        }
        Ok(Some(plus(terms)))
    }
}
