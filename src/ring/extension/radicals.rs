//! Cancellation between polynomials in radicals of polynomials.

use super::relations::Relation;
use crate::flint::Poly;
use crate::limits::{self, Result};
use crate::number::Number;
use crate::ring::{Fraction, Ring};

/// The most terms in a norm that is computed only in the hope of a cancellation.
const HOPEFUL_SIZE: u64 = 200_000;

impl Ring {
    /// The factors that are sums with a radical or an algebraic number in them.
    pub fn algebraic_sums(&self, fraction: &Fraction) -> Fraction {
        fraction.select(|id, _| !self.is_generator(id) && self.involves(id, &self.relations))
    }

    /// The fraction with at most one such factor, above the line. Conjugates may bring in poles.
    /// `None` if a denominator is a zero divisor.
    pub fn with_rational_denominator(&mut self, fraction: &Fraction) -> Result<Option<Fraction>> {
        let algebraic = self.algebraic_sums(&self.resolved(fraction));
        if matches!(algebraic.powers[..], [] | [(_, 1)]) {
            return Ok(Some(self.resolved(fraction)));
        }
        let (relations, mut parts) =
            (self.relations.clone(), vec![self.resolved(fraction).times(&algebraic.recip()?)]);
        let mut above = algebraic.numerator();
        for &(id, exponent) in &algebraic.denominator().powers {
            let (cofactor, norm) = self.rationalize(&Fraction::power(id, 1), &relations, false)?;
            if norm.is_zero() {
                return Ok(None);
            }
            above = above.times(&cofactor.pow(exponent)?);
            parts.push(norm.pow(-exponent)?);
        }
        let mut product = Fraction::one();
        for &(id, exponent) in &above.powers {
            // Reducing after each factor keeps the product short.
            for _ in 0..if exponent > 0 && self.involves(id, &relations) { exponent } else { 0 } {
                let next = product.times(&Fraction::power(id, 1));
                let related = next.select(|factor, count| count > 0 && self.involves(factor, &relations));
                parts.push(next.times(&related.recip()?));
                product = self.flatten(&related)?;
            }
        }
        parts.push(
            above.select(|id, exponent| exponent < 0 || !self.involves(id, &relations)).scaled(&above.scale),
        );
        parts.push(product);
        self.product(&parts).map(Some)
    }

    /// With `r^m = P`, a polynomial `P q + r s` is `r (r^(m - 1) q + s)`, which cancels against `r` or `P`.
    pub fn cancel_radical_factors(&mut self, mut fraction: Fraction) -> Result<Fraction> {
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

    pub fn absorb_radicands(&mut self, fraction: Fraction) -> Result<Fraction> {
        self.radicals()
            .to_vec()
            .iter()
            .try_fold(fraction, |fraction, relation| self.absorb(fraction, relation))
    }

    pub fn cancel_over_radicals(&mut self, fraction: Fraction) -> Result<Fraction> {
        let is_open = |sign: i64| fraction.ids(sign).any(|id| !self.is_generator(id));
        if !is_open(1) || !is_open(-1) {
            return Ok(
                limits::attempt(HOPEFUL_SIZE, || self.cancel_by_norms(&fraction, true))?.unwrap_or(fraction)
            );
        }
        let eliminated = limits::attempt(20 * HOPEFUL_SIZE, || self.cancel_by_elimination(&fraction))?;
        let (fraction, complete) = eliminated.unwrap_or((fraction, false));
        Ok(limits::attempt(HOPEFUL_SIZE, || self.cancel_by_norms(&fraction, !complete))?.unwrap_or(fraction))
    }

    /// If `r^m = p + rest`, then `p` is a polynomial in `r`. With `p` replaced, `r` is a free variable
    /// and an ordinary GCD finds every common factor. Also says whether that frees all the radicals.
    fn cancel_by_elimination(&mut self, fraction: &Fraction) -> Result<(Fraction, bool)> {
        let mut equations = self.radicals().iter().map(Relation::equation).collect::<Result<Vec<_>>>()?;
        let sums = fraction.select(|id, _| !self.is_generator(id));
        let mut factors: Vec<(Poly, Number)> =
            sums.powers.iter().map(|power| (self.poly(power.0), Number::ONE)).collect();
        let mut freed = 0;
        while let Some(equation) = equations.pop() {
            let degrees = equation.degrees();
            for variable in (0..degrees.len())
                .filter(|&at| degrees[at] == 1 && self.relations.iter().all(|r| r.variable != at))
            {
                let [(_, constant), (_, slope)] = &equation.coefficients_in(variable)?[..] else { continue };
                if slope.is_constant() {
                    for other in &mut equations {
                        *other = at_root(other, variable, constant, &slope.coefficient(0))?.0;
                    }
                    for (poly, scale) in &mut factors {
                        let (value, multiple) = at_root(poly, variable, constant, &slope.coefficient(0))?;
                        (*poly, *scale) = (value, &*scale * &multiple);
                    }
                    freed += 1;
                    break;
                }
            }
        }
        if freed == 0 {
            return Ok((fraction.clone(), false));
        }
        let degree = |poly: &Poly, exponent: i64| {
            poly.degrees().iter().sum::<u64>() as f64 * (-exponent).max(0) as f64
        };
        let before: f64 =
            factors.iter().zip(&sums.powers).map(|(factor, power)| degree(&factor.0, power.1)).sum();
        let cancelled = self.with_relations(self.constants().to_vec(), |ring| -> Result<_> {
            let mut free = Fraction::one();
            for ((poly, scale), power) in factors.iter().zip(&sums.powers) {
                free = free.times(&ring.of_poly(poly)?.scaled(&scale.recip()).pow(power.1)?);
            }
            let coprime = ring.pool.cancel(free)?;
            let coprime = ring.cancel_over_field(&coprime)?;
            let after: f64 =
                coprime.powers.iter().map(|&(id, exponent)| degree(&ring.poly(id), exponent)).sum();
            Ok((after < before).then_some(coprime))
        })?;
        let Some(cancelled) = cancelled else {
            return Ok((fraction.clone(), freed == self.radicals().len()));
        };
        let mut parts = vec![fraction.times(&sums.recip()?), cancelled.scale.clone().into()];
        for &(id, exponent) in &cancelled.powers {
            parts.push(self.of_poly(&self.poly(id))?.pow(exponent)?);
        }
        let product = self.product(&parts)?;
        Ok((self.merge_numbers(&product)?, freed == self.radicals().len()))
    }

    fn cancel_by_norms(&mut self, fraction: &Fraction, seeks_gcds: bool) -> Result<Fraction> {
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
            for (a, b) in
                irrational.ids(1).filter(|_| seeks_gcds).flat_map(|a| irrational.ids(-1).map(move |b| (a, b)))
            {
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
        let relations = self.radicals().to_vec();
        let (cofactor, norm) = self.rationalize(&Fraction::power(id, 1), &relations, false)?;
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
        let shared: Vec<usize> =
            (0..left.len()).filter(|&at| left[at] > 0 && right[at] > 0 && is_free(at)).collect();
        let mut each = shared.into_iter().map(|variable| {
            limits::attempt(HOPEFUL_SIZE / 4, || self.cofactors_in(a, b, variable)).map(Option::flatten)
        });
        each.find_map(Result::transpose).transpose()
    }

    fn cofactors_in(&mut self, a: usize, b: usize, variable: usize) -> Result<Option<[Fraction; 2]>> {
        let (a, b) = (Fraction::power(a, 1), Fraction::power(b, 1));
        let (mut high, mut low) = (self.coefficients(&a, variable)?, self.coefficients(&b, variable)?);
        while !low.is_empty() {
            // A monic divisor with no radical in a denominator keeps the remainders short.
            let lead = low[low.len() - 1].clone();
            let (cofactor, norm) = self.rationalize(&lead.numerator(), &self.relations.clone(), false)?;
            if norm.is_zero() {
                return Ok(None);
            }
            let inverse = cofactor.times(&lead.denominator()).times(&norm.recip()?);
            let monic = low
                .iter()
                .map(|coefficient| self.flatten(&coefficient.times(&inverse)))
                .collect::<Result<Vec<_>>>()?;
            (low, high) = (self.divide(&high, &monic)?.1, monic);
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
}

/// Replaces a variable by the root `-constant/slope` of a linear equation. The result is the
/// polynomial's value times the returned number.
fn at_root(poly: &Poly, variable: usize, constant: &Poly, slope: &Number) -> Result<(Poly, Number)> {
    let (degree, negated) = (poly.degree(variable), constant.scale(&(-1).into()));
    let mut value = poly.variables().constant(&Number::ZERO);
    for (exponent, coefficient) in poly.coefficients_in(variable)? {
        value = value
            .add(&coefficient.mul(&negated.pow(exponent)?)?.scale(&slope.powi((degree - exponent) as i64)));
    }
    Ok((value, slope.powi(degree as i64)))
}
