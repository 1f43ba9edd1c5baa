//! Generators that satisfy an equation: `I`, radicals, and other algebraic numbers.

use crate::flint::Poly;
use crate::limits::{self, Result};
use crate::number::Number;
use crate::ring::{Fraction, Ring};

/// The equation `variable^degree = value`, where the value has lower degree in the variable.
#[derive(Clone)]
pub(crate) struct Relation {
    pub variable: usize,
    pub degree: u64,
    pub value: Fraction,
    pub numerator: Poly,
    pub denominator: Poly,
    /// Whether the generator is an algebraic number.
    pub constant: bool,
}

impl Relation {
    /// The polynomial that the relation makes zero.
    pub fn equation(&self) -> Result<Poly> {
        Ok(self
            .numerator
            .variables()
            .power(self.variable, self.degree)
            .mul(&self.denominator)?
            .sub(&self.numerator))
    }

    fn is_pure(&self) -> bool {
        self.numerator.degree(self.variable) == 0
    }
}

impl Ring {
    pub fn relate_generators(&mut self) -> Result<()> {
        let mut order: Vec<usize> = (0..self.generators().len())
            .filter(|&at| {
                self.generators()[at].is_radical()
                    || self.style.algebraic && self.generators()[at].expr.is_constant()
            })
            .collect();
        // A radical comes after those inside it, and real radicals of integers before all else.
        order.sort_by_key(|&at| {
            let generator = &self.generators()[at];
            let rank = generator
                .base
                .number()
                .map_or(3, |base| u8::from(!base.is_positive()) + u8::from(base.is_negative()));
            (!generator.expr.is_constant(), generator.base.depth(), rank, std::cmp::Reverse(at))
        });
        order.into_iter().try_for_each(|variable| self.relate(variable))
    }

    fn relate(&mut self, variable: usize) -> Result<()> {
        let generator = &self.generators()[variable];
        let (base, order) = (generator.base.clone(), generator.step.denominator());
        if !generator.is_radical() {
            return self.adjoin_number(variable);
        }
        if !base.is_exact() && base.is_number() || self.style.free_radicals && !base.is_constant() {
            return Ok(());
        }
        limits::check_degree(order.to_f64())?;
        let (degree, value) = match order.as_i64() {
            Some(1) => (2, Number::from(-1).into()),
            order => (order.unwrap_or(1) as u64, self.convert(&base)?),
        };
        let constant = value.powers.iter().all(|power| self.is_number(&self.poly(power.0)));
        let relation = self.relation(variable, if value.is_zero() { 1 } else { degree }, value, constant)?;
        if constant && self.style.algebraic {
            return self.adjoin_radical(relation);
        }
        self.add_relation(relation);
        Ok(())
    }

    pub fn relation(
        &self,
        variable: usize,
        degree: u64,
        value: Fraction,
        constant: bool,
    ) -> Result<Relation> {
        let (numerator, denominator) =
            (self.pool.expand(&value.numerator())?, self.pool.expand(&value.denominator())?);
        Ok(Relation { variable, degree, value, numerator, denominator, constant })
    }

    pub fn add_relation(&mut self, relation: Relation) {
        let at = if relation.constant { self.constants().len() } else { self.relations.len() };
        self.relations.insert(at, relation);
        self.splittings.clear();
    }

    pub fn constants(&self) -> &[Relation] {
        &self.relations[..self.relations.partition_point(|relation| relation.constant)]
    }

    pub fn radicals(&self) -> &[Relation] {
        &self.relations[self.constants().len()..]
    }

    /// Whether the generator is an algebraic number.
    pub fn is_number_variable(&self, variable: usize) -> bool {
        self.constants().iter().any(|relation| relation.variable == variable)
    }

    /// Whether the polynomial is an algebraic number.
    pub fn is_number(&self, poly: &Poly) -> bool {
        poly.degrees()
            .iter()
            .enumerate()
            .all(|(variable, &degree)| degree == 0 || self.is_number_variable(variable))
    }

    /// `is_number` for an entry of the pool.
    pub fn is_number_factor(&self, id: usize) -> bool {
        if self.is_generator(id) { self.is_number_variable(id) } else { self.is_number(&self.poly(id)) }
    }

    pub fn involves(&self, id: usize, relations: &[Relation]) -> bool {
        if self.is_generator(id) {
            return relations.iter().any(|relation| relation.variable == id);
        }
        let degrees = (!relations.is_empty()).then(|| self.poly(id).degrees());
        degrees.is_some_and(|degrees| relations.iter().any(|relation| degrees[relation.variable] > 0))
    }

    /// Lowers degrees by the relations. If any applies, `poly` is the result times the multiplier.
    pub fn reduce(&self, poly: &Poly) -> Result<(Poly, Option<Fraction>)> {
        let (mut poly, mut multiplier) = (poly.clone(), None);
        for relation in self.relations.iter().rev() {
            let Relation { variable, degree, .. } = *relation;
            while poly.degree(variable) >= degree {
                let groups = poly.group_by(|exponents| {
                    let whole = exponents[variable] / degree;
                    exponents[variable] %= degree;
                    whole
                })?;
                let top = groups.last().map_or(0, |group| group.0);
                let mut above = top;
                poly = self.pool.variables.constant(&Number::ZERO);
                for (whole, group) in groups.into_iter().rev() {
                    let cleared = group.mul(&relation.denominator.pow(top - whole)?)?;
                    poly = poly.mul(&relation.numerator.pow(above - whole)?)?.add(&cleared);
                    above = whole;
                }
                poly = poly.mul(&relation.numerator.pow(above)?)?;
                multiplier = Some(
                    relation
                        .value
                        .denominator()
                        .pow(-(top as i64))?
                        .times(&multiplier.unwrap_or_else(Fraction::one)),
                );
            }
        }
        Ok((poly, multiplier))
    }

    /// Brings the exponents of algebraic numbers that stand as factors into their range.
    pub fn reduce_powers(&mut self, mut fraction: Fraction) -> Result<Fraction> {
        for at in (0..self.constants().len()).rev() {
            let relation = &self.relations[at];
            let (variable, degree, exponent) =
                (relation.variable, relation.degree as i64, fraction.exponent(relation.variable));
            let replacement = match exponent.div_euclid(degree) {
                0 => continue,
                whole if relation.is_pure() => {
                    relation.value.pow(whole)?.times(&Fraction::power(variable, -whole * degree))
                }
                ..0 => continue,
                _ => self
                    .of_poly(&self.pool.variables.power(variable, exponent as u64))?
                    .times(&Fraction::power(variable, -exponent)),
            };
            fraction = fraction.times(&replacement);
        }
        Ok(fraction)
    }

    /// The sums of the first powers of a relation's roots, by Newton's identities.
    fn power_sums(&mut self, relation: &Relation) -> Result<Vec<Fraction>> {
        let degree = relation.degree as usize;
        limits::check_size(degree as f64 * degree as f64 * 16.0)?;
        let mut coefficients = self.coefficients(&relation.value, relation.variable)?;
        coefficients.resize(degree, Fraction::zero());
        let mut sums = vec![Fraction::from(Number::from(degree as i64))];
        for k in 1..degree {
            let mut terms = vec![coefficients[degree - k].scaled(&(k as i64).into())];
            for j in 1..k {
                terms.push(self.mul(&coefficients[degree - j], &sums[k - j])?);
            }
            sums.push(self.sum(terms)?);
        }
        Ok(sums)
    }

    /// The product of the other conjugates of a polynomial, by the Faddeev-LeVerrier recurrence.
    fn conjugates(&mut self, element: &Fraction, relation: &Relation) -> Result<Fraction> {
        let sums = self.power_sums(relation)?;
        let mut cofactor = Fraction::one();
        for k in 1..relation.degree as i64 {
            let product = self.flatten(&element.times(&cofactor))?;
            let coefficients = self.coefficients(&product, relation.variable)?;
            let weighted =
                coefficients.iter().zip(&sums).map(|(c, sum)| self.mul(c, sum)).collect::<Result<_>>()?;
            let trace = self.sum(weighted)?;
            cofactor = self.add(&product, &trace.scaled(&Number::ratio(-1, k)))?;
        }
        Ok(cofactor)
    }

    /// A cofactor of a polynomial, and their product, which is free of the given relations' generators.
    /// With `full` the product is the norm; otherwise generators that do not occur are passed over.
    pub fn rationalize(
        &mut self,
        element: &Fraction,
        relations: &[Relation],
        full: bool,
    ) -> Result<(Fraction, Fraction)> {
        let (mut cofactor, mut norm) = (Fraction::one(), self.flatten(element)?);
        for relation in relations.iter().rev() {
            if full || norm.ids(1).any(|id| self.involves(id, std::slice::from_ref(relation))) {
                let conjugates = self.conjugates(&norm.numerator(), relation)?;
                norm = self.flatten(&norm.times(&conjugates))?;
                cofactor = cofactor.times(&conjugates);
            }
        }
        Ok((cofactor, norm))
    }
}
