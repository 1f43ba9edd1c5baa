//! Cancellation that needs the relations between generators.

use super::relations::Relation;
use crate::flint::Poly;
use crate::flint::modular::Prime;
use crate::limits::{self, Error, Result};
use crate::number::Number;
use crate::ring::{Fraction, Ring};
use rustc_hash::FxHashSet;

impl Ring {
    /// Cancels all that the ring's style can see.
    pub fn lowest_terms(&mut self, fraction: &Fraction) -> Result<Fraction> {
        if self.relations.is_empty() {
            return Ok(fraction.clone());
        }
        let mut fraction = self.cancel_radical_factors(fraction.clone())?;
        if self.style.algebraic {
            let cancelled = self.cancel_over_field(&fraction)?;
            fraction = self.merge_numbers(&cancelled)?;
            if !self.radicals().is_empty() {
                fraction = self.cancel_over_radicals(fraction)?;
            }
        } else if self.imaginary_unit().is_some() {
            fraction = self.as_gaussian(|ring| ring.cancel_over_field(&fraction))?;
        }
        self.absorb_radicands(fraction)
    }

    /// Works over the Gaussian rationals, with all other generators free.
    pub fn as_gaussian<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let gaussian =
            self.constants().iter().filter(|r| Some(r.variable) == self.imaginary_unit()).cloned().collect();
        self.with_relations(gaussian, work)
    }

    pub fn with_relations<T>(&mut self, relations: Vec<Relation>, work: impl FnOnce(&mut Self) -> T) -> T {
        let all = std::mem::replace(&mut self.relations, relations);
        let outcome = work(self);
        self.relations = all;
        outcome
    }

    /// Multiplies out the first powers on one side, if a relation then applies.
    pub fn merge_side(&mut self, fraction: &Fraction, sign: i64) -> Result<Fraction> {
        let related = fraction.side(sign).select(|id, exponent| match self.is_generator(id) {
            true => self.is_number_variable(id),
            false => exponent == 1 && self.involves(id, &self.relations),
        });
        if related.powers.len() < 2 {
            return Ok(fraction.clone());
        }
        let product = self.pool.expand(&related)?;
        if self.reduce(&product)?.1.is_none() {
            return Ok(fraction.clone());
        }
        let merged = self.of_poly(&product)?.pow(sign)?;
        self.product([&fraction.times(&related.pow(-sign)?), &merged])
    }

    /// Multiplies out on both sides what a relation then shortens.
    pub fn multiplied_out(&mut self, fraction: &Fraction) -> Result<Fraction> {
        let merged = self.merge_side(fraction, 1)?;
        let merged = self.merge_side(&merged, -1)?;
        if merged == *fraction { Ok(merged) } else { self.lowest_terms(&merged) }
    }

    /// Gathers the factors that are algebraic numbers into one in the numerator.
    pub fn merge_numbers(&mut self, fraction: &Fraction) -> Result<Fraction> {
        let numbers = fraction.select(|id, _| self.is_number_factor(id));
        if numbers.powers.iter().all(|power| self.is_generator(power.0) && power.1 > 0)
            || matches!(numbers.powers[..], [(_, 1)])
        {
            return Ok(fraction.clone());
        }
        let inverse = self.invert_number(&numbers.denominator())?;
        Ok(fraction.times(&numbers.recip()?).times(&self.flatten(&numbers.numerator().times(&inverse))?))
    }

    pub fn cancel_over_field(&mut self, fraction: &Fraction) -> Result<Fraction> {
        let mut fraction = fraction.clone();
        let mut coprime = FxHashSet::default();
        'again: loop {
            let open = fraction.select(|id, _| !self.is_generator(id) && !self.is_number_factor(id));
            for (a, b) in open.ids(1).flat_map(|a| open.ids(-1).map(move |b| (a, b))) {
                limits::tick()?;
                if !self.involves(a, self.constants()) && !self.involves(b, self.constants())
                    || !coprime.insert((a, b))
                {
                    continue;
                }
                let Some([common, left, right]) = self.field_gcd(&self.poly(a), &self.poly(b))? else {
                    continue;
                };
                coprime.remove(&(a, b));
                let common = self.with_lead_apart(&common)?;
                for (id, cofactor) in [(a, left), (b, right)] {
                    let split =
                        common.times(&self.with_lead_apart(&cofactor)?).times(&Fraction::power(id, -1));
                    fraction = fraction.times(&split.pow(open.exponent(id))?);
                }
                let merged = self.merge_numbers(&fraction)?;
                fraction = self.pool.cancel(merged)?;
                continue 'again;
            }
            return Ok(fraction);
        }
    }

    /// A polynomial as its leading coefficient times a monic polynomial.
    fn with_lead_apart(&mut self, polynomial: &Fraction) -> Result<Fraction> {
        let (lead, monic) = self.monic(&self.numerator_poly(polynomial)?, true)?;
        Ok(lead.times(&monic).scaled(&polynomial.scale.denominator().recip()))
    }

    /// The numerator and the monic denominator in lowest terms modulo a prime.
    pub fn modular_sides(&self, fraction: &Fraction, prime: &Prime) -> Result<[Poly; 2]> {
        let [top, bottom] =
            [1, -1].map(|sign| self.pool.expand(&fraction.side(sign)).map(|side| prime.reduce(&side)));
        let (top, bottom) = (top?, bottom?);
        if bottom.is_zero() {
            return Err(Error::argument("a denominator is zero modulo the prime"));
        }
        if top.is_zero() {
            return Ok([top, self.pool.variables.constant(&Number::ONE)]);
        }
        let [_, top, bottom] = prime.gcd_cofactors(&top, &bottom)?;
        let unit = self.modular_unit(&bottom, prime);
        Ok([top, bottom].map(|side| prime.reduce(&side.scale(&unit))))
    }

    /// The residue that makes a non-zero polynomial monic.
    pub fn modular_unit(&self, poly: &Poly, prime: &Prime) -> Number {
        prime.residue(&self.leading_integer(poly, false).recip()).unwrap_or(Number::ONE)
    }
}
