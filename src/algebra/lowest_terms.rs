//! Cancellation that needs the relations between generators.

use super::fraction::Fraction;
use super::relations::Relation;
use super::ring::Ring;
use crate::flint::Poly;
use crate::flint::modular::Prime;
use crate::limits::{self, Error, Result};
use crate::number::Number;
use rustc_hash::FxHashSet;

/// The most terms in a norm that is computed only in the hope of a cancellation.
const HOPEFUL_SIZE: u64 = 200_000;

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
                fraction = limits::attempt(HOPEFUL_SIZE, || self.cancel_over_radicals(&fraction))?
                    .unwrap_or(fraction);
            }
        } else if self.imaginary_unit().is_some() {
            fraction = self.as_gaussian(|ring| ring.cancel_over_field(&fraction))?;
        }
        self.absorb_radicands(fraction)
    }

    /// Works over the Gaussian rationals, with all other generators free.
    pub(super) fn as_gaussian<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let gaussian =
            self.constants().iter().filter(|r| Some(r.variable) == self.imaginary_unit()).cloned().collect();
        let all = std::mem::replace(&mut self.relations, gaussian);
        let outcome = work(self);
        self.relations = all;
        outcome
    }

    /// Multiplies out the first powers on one side, if a relation then applies.
    pub(super) fn merge_side(&mut self, fraction: &Fraction, sign: i64) -> Result<Fraction> {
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
    pub(super) fn merge_numbers(&mut self, fraction: &Fraction) -> Result<Fraction> {
        let numbers = fraction.select(|id, _| self.is_number(&self.poly(id)));
        if numbers.powers.iter().all(|power| self.is_generator(power.0) && power.1 > 0)
            || matches!(numbers.powers[..], [(_, 1)])
        {
            return Ok(fraction.clone());
        }
        let inverse = self.invert_number(&numbers.denominator())?;
        Ok(fraction.times(&numbers.recip()?).times(&self.flatten(&numbers.numerator().times(&inverse))?))
    }

    fn cancel_over_field(&mut self, fraction: &Fraction) -> Result<Fraction> {
        let mut fraction = fraction.clone();
        let mut coprime = FxHashSet::default();
        'again: loop {
            let open = fraction.select(|id, _| !self.is_generator(id) && !self.is_number(&self.poly(id)));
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

    /// With `r^m = P`, a polynomial `P q + r s` is `r (r^(m - 1) q + s)`, which cancels against `r` or `P`.
    fn cancel_radical_factors(&mut self, mut fraction: Fraction) -> Result<Fraction> {
        for relation in self
            .radicals()
            .to_vec()
            .iter()
            .filter(|relation| relation.denominator.is_constant() && !relation.value.is_zero())
        {
            let r = relation.variable;
            'again: loop {
                fraction = self.absorb(fraction, relation)?;
                let side = -fraction.exponent(r).signum();
                for id in fraction
                    .ids(side)
                    .filter(|&id| self.involves(id, std::slice::from_ref(relation)) && id != r)
                    .collect::<Vec<_>>()
                {
                    let poly = self.poly(id);
                    let free = poly.coefficients_in(r)?.swap_remove(0).1;
                    let Some(quotient) = free.divide(&relation.numerator.primitive_part())? else { continue };
                    let content = relation.numerator.content();
                    let lifted = quotient
                        .mul(&self.pool.variables.power(r, relation.degree))?
                        .mul(&relation.denominator)?;
                    let whole = self
                        .pool
                        .intern(&poly.sub(&free).scale(&content).add(&lifted))
                        .scaled(&content.recip());
                    let change = whole.times(&Fraction::power(id, -1)).pow(fraction.exponent(id))?;
                    fraction = self.pool.cancel(fraction.times(&change))?;
                    continue 'again;
                }
                break;
            }
        }
        Ok(fraction)
    }

    /// Writes powers of a radicand as powers of its radical, if that is a factor too.
    fn absorb(&mut self, fraction: Fraction, relation: &Relation) -> Result<Fraction> {
        if fraction.exponent(relation.variable) == 0 {
            return Ok(fraction);
        }
        self.pool.make_coprime(relation.value.powers.iter().chain(&fraction.powers).map(|power| power.0))?;
        let (fraction, radicand) = (self.pool.resolve(fraction), self.pool.resolve(relation.value.clone()));
        let counts = || radicand.powers.iter().map(|&(id, exponent)| fraction.exponent(id) / exponent);
        let count = counts().min().unwrap_or(0).max(0) + counts().max().unwrap_or(0).min(0);
        let is_sum = radicand.is_polynomial() && radicand.ids(1).any(|id| !self.is_generator(id));
        if !is_sum {
            return Ok(fraction);
        }
        let exchange = Fraction::power(relation.variable, relation.degree as i64).times(&radicand.recip()?);
        Ok(fraction.times(&exchange.pow(count)?))
    }

    fn absorb_radicands(&mut self, fraction: Fraction) -> Result<Fraction> {
        self.radicals()
            .to_vec()
            .iter()
            .try_fold(fraction, |fraction, relation| self.absorb(fraction, relation))
    }

    fn cancel_over_radicals(&mut self, fraction: &Fraction) -> Result<Fraction> {
        let length =
            |ring: &Self, f: &Fraction| f.powers.iter().map(|power| ring.poly(power.0).len()).sum::<usize>();
        let mut fraction = fraction.clone();
        'again: for _ in 0..64 {
            let irrational =
                fraction.select(|id, _| !self.is_generator(id) && self.involves(id, self.radicals()));
            for &(id, exponent) in &irrational.powers {
                let sign = -exponent.signum();
                let Some(cleared) = self.clear_factor(&fraction.pow(sign)?, id)? else { continue };
                if exponent < 0 || length(self, &cleared) < length(self, &fraction) {
                    fraction = cleared.pow(sign)?;
                    continue 'again;
                }
            }
            for (a, b) in irrational.ids(1).flat_map(|a| irrational.ids(-1).map(move |b| (a, b))) {
                if let Some([left, right]) = self.radical_cofactors(a, b)? {
                    let change = Fraction::new(Number::ONE, [(a, -1), (b, 1)][..].into());
                    fraction = self.product([&fraction, &change, &left, &right.recip()?])?;
                    continue 'again;
                }
            }
            break;
        }
        Ok(fraction)
    }

    /// Removes one power of a denominator's factor by its conjugates.
    ///
    /// The conjugates may vanish where the factor does not, so the result is kept only if what is left
    /// of their product divides the factor. A zero divisor has norm 0, and stays.
    fn clear_factor(&mut self, fraction: &Fraction, id: usize) -> Result<Option<Fraction>> {
        let (cofactor, norm) = self.rationalize(&Fraction::power(id, 1), &self.radicals().to_vec(), false)?;
        if norm.is_zero() {
            return Ok(None);
        }
        let above = self.pool.resolve(fraction.numerator()).times(&cofactor);
        let above = self.product([&above, &norm.recip()?])?;
        let above = self.merge_side(&above, 1)?;
        let above = self.cancel_over_field(&above)?;
        let above = self.merge_numbers(&above)?;
        let left = self.pool.expand(&above.denominator())?.primitive_part();
        if self.poly(id).divide(&left)?.is_none() {
            return Ok(None);
        }
        self.product([&above, &fraction.denominator().recip()?, &Fraction::power(id, 1)]).map(Some)
    }

    /// `a` and `b` divided by a common factor in a variable that no radicand has, if both are polynomials.
    fn radical_cofactors(&mut self, a: usize, b: usize) -> Result<Option<[Fraction; 2]>> {
        let (left, right) = (self.poly(a).degrees(), self.poly(b).degrees());
        let is_free = |at: usize| {
            self.relations
                .iter()
                .all(|r| r.variable != at && r.numerator.degree(at) + r.denominator.degree(at) == 0)
        };
        let Some(variable) = (0..left.len()).find(|&at| left[at] > 0 && right[at] > 0 && is_free(at)) else {
            return Ok(None);
        };
        let (a, b) = (Fraction::power(a, 1), Fraction::power(b, 1));
        let (mut high, mut low) = (self.coefficients(&a, variable)?, self.coefficients(&b, variable)?);
        while !low.is_empty() {
            (low, high) = (self.divide(&high, &low)?.1, low);
        }
        if high.len() < 2 {
            return Ok(None);
        }
        let common = self.join(&high, variable)?.numerator();
        let lead = self.coefficients(&common, variable)?.pop().unwrap_or_else(Fraction::one);
        let Some(common) = self.quotient_if_regular(&common, &lead)? else { return Ok(None) };
        let common = common.numerator();
        let quotients = self.quotient_if_regular(&a, &common)?.zip(self.quotient_if_regular(&b, &common)?);
        Ok(quotients.filter(|(a, b)| a.is_polynomial() && b.is_polynomial()).map(<[Fraction; 2]>::from))
    }

    /// The quotient with a denominator free of radicals, unless the divisor is a zero divisor.
    fn quotient_if_regular(&mut self, dividend: &Fraction, divisor: &Fraction) -> Result<Option<Fraction>> {
        let (cofactor, norm) = self.rationalize(divisor, &self.relations.clone(), false)?;
        if norm.is_zero() {
            Ok(None)
        } else {
            self.flatten(&dividend.times(&cofactor).times(&norm.recip()?)).map(Some)
        }
    }

    /// The numerator and the monic denominator in lowest terms modulo a prime.
    pub(super) fn modular_sides(&self, fraction: &Fraction, prime: &Prime) -> Result<[Poly; 2]> {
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
    pub(super) fn modular_unit(&self, poly: &Poly, prime: &Prime) -> Number {
        prime.residue(&self.leading_coefficient(poly, false).coefficient(0).recip()).unwrap_or(Number::ONE)
    }
}
