//! Factoring over a number field, by Trager's method: after a shift that makes the norm square-free,
//! the factors of the norm over the rationals cut out the factors over the field.

use crate::flint::Poly;
use crate::limits::{self, Error, Result};
use crate::number::Number;
use crate::ring::{Fraction, Ring};

const MAX_SHIFTS: i64 = 40;
const MAX_NORM_DEGREE: f64 = 2000.0;

impl Ring {
    fn reduced(&self, poly: &Poly) -> Result<Poly> {
        Ok(self.reduce(poly)?.0.primitive_part())
    }

    /// The irreducible factors, repeated by multiplicity, each up to a constant.
    pub fn irreducible_factors(&mut self, poly: &Poly) -> Result<Vec<Poly>> {
        let mut found = Vec::new();
        for (factor, multiplicity) in poly.factor()?.factors {
            let mut parts = Vec::new();
            self.split_over_field(&factor, 1, &mut parts)?;
            (0..multiplicity).for_each(|_| found.extend(parts.iter().cloned()));
        }
        Ok(found)
    }

    fn split_over_field(&mut self, poly: &Poly, attempt: i64, found: &mut Vec<Poly>) -> Result<()> {
        let degrees = poly.degrees();
        let free = (0..degrees.len()).filter(|&at| degrees[at] > 0 && !self.is_number_variable(at));
        let Some(variable) = free.min_by_key(|&at| degrees[at]) else { return Ok(()) };
        if self.field_degree() == 1.0 {
            found.push(poly.clone());
            return Ok(());
        }
        if let Some([common, rest, _]) = self.field_gcd(poly, &poly.derivative(variable))? {
            let parts = [self.numerator_poly(&common)?, self.numerator_poly(&rest)?];
            return parts
                .iter()
                .try_for_each(|part| limits::nested(|| self.split_over_field(part, attempt, found)));
        }
        if degrees[variable] == 1 {
            found.push(poly.clone());
            return Ok(());
        }
        if attempt > MAX_SHIFTS || self.field_degree() * degrees[variable] as f64 > MAX_NORM_DEGREE {
            return Err(Error::limit(format!(
                "factoring over the extension passes the degree limit of {MAX_NORM_DEGREE}"
            )));
        }
        let (variables, relations) = (self.pool.variables.clone(), self.constants().to_vec());
        let mut shift = variables.constant(&Number::ZERO);
        for (at, relation) in (0..).zip(relations.iter().filter(|relation| relation.degree > 1)) {
            shift =
                shift.add(&variables.power(relation.variable, 1).scale(&Number::from(attempt).powi(1 + at)));
        }
        let shifted = self.reduced(&poly.substitute(variable, &variables.power(variable, 1).add(&shift))?)?;
        let element = self.pool.intern(&shifted);
        let norm = self.rationalize(&element, &relations, true)?.1;
        let factors = self.numerator_poly(&norm)?.factor()?.factors;
        if let [(_, 1)] = factors[..] {
            found.push(poly.clone());
            return Ok(());
        }
        for (factor, multiplicity) in factors {
            let Some([common, ..]) = self.field_gcd(&shifted, &factor)? else { continue };
            let restored = self
                .numerator_poly(&common)?
                .substitute(variable, &variables.power(variable, 1).sub(&shift))?;
            let restored = self.reduced(&restored)?;
            if multiplicity == 1 {
                found.push(restored)
            } else {
                self.split_over_field(&restored, attempt + 1, found)?
            }
        }
        Ok(())
    }

    /// Factors over the subfield that the given numbers and the fraction's own coefficients generate.
    pub fn factor_over_field(&mut self, fraction: &Fraction, numbers: &[Fraction]) -> Result<Fraction> {
        self.check_field_degree()?;
        let fraction = self.pool.factor(fraction)?;
        let mut generators = Vec::new();
        for source in numbers.iter().chain([&fraction]) {
            let sides = [self.numerator_poly(source)?, self.pool.expand(&source.denominator())?];
            sides.iter().try_for_each(|side| {
                self.number_coefficients(&self.reduced(side)?).map(|found| generators.extend(found))
            })?;
        }
        let subfield = self.span_of_products(&generators)?;
        let mut result =
            Fraction { scale: fraction.scale.clone(), ..fraction.select(|id, _| self.is_generator(id)) };
        for &(id, exponent) in &fraction.select(|id, _| !self.is_generator(id)).powers {
            let poly = self.poly(id);
            let mut product = self.pool.intern(&self.leading_coefficient(&poly, false));
            let factors = self.irreducible_factors(&poly)?;
            let mut factors =
                factors.iter().map(|factor| Ok(self.monic(factor, false)?.1)).collect::<Result<Vec<_>>>()?;
            while !factors.is_empty() {
                product = product.times(&self.take_factor_in(&mut factors, &subfield)?);
            }
            result = result.times(&product.pow(exponent)?);
        }
        self.merge_numbers(&result)
    }

    /// Splits the factors that have algebraic coefficients over the field of those.
    pub fn factor_over_coefficients(&mut self, fraction: &Fraction) -> Result<Fraction> {
        let algebraic =
            fraction.select(|id, _| !self.is_generator(id) && self.involves(id, self.constants()));
        Ok(fraction.times(&algebraic.recip()?).times(&self.factor_over_field(&algebraic, &[])?))
    }

    fn number_coefficients(&self, poly: &Poly) -> Result<Vec<Poly>> {
        let take_free = |exponents: &mut [u64]| -> Vec<u64> {
            (0..exponents.len())
                .filter(|&at| !self.is_number_variable(at))
                .map(|at| std::mem::take(&mut exponents[at]))
                .collect()
        };
        Ok(poly
            .group_by(take_free)?
            .into_iter()
            .map(|group| group.1)
            .filter(|number| !number.is_constant())
            .collect())
    }

    /// A basis, with distinct leading monomials, of the field that the numbers generate.
    fn span_of_products(&self, numbers: &[Poly]) -> Result<Vec<Poly>> {
        let mut basis = vec![self.pool.variables.constant(&Number::ONE)];
        let mut done = 0;
        while done < basis.len() && (basis.len() as f64) < self.field_degree() {
            for number in numbers {
                let rest = outside_span(&basis, self.reduced(&basis[done].mul(number)?)?);
                if !rest.is_zero() {
                    basis.push(rest);
                }
            }
            done += 1;
        }
        Ok(basis)
    }

    /// Removes the smallest set of monic factors whose product has its coefficients in the subfield.
    fn take_factor_in(&mut self, factors: &mut Vec<Fraction>, subfield: &[Poly]) -> Result<Fraction> {
        let mut sets = std::collections::VecDeque::from([vec![0]]);
        while let Some(set) = sets.pop_front() {
            limits::check_size(sets.len() as f64 * 1000.0)?;
            let product =
                self.flatten(&set.iter().fold(Fraction::one(), |product, &at| product.times(&factors[at])))?;
            let coefficients = self.number_coefficients(&self.numerator_poly(&product)?)?;
            if coefficients.into_iter().all(|number| outside_span(subfield, number).is_zero())
                || set.len() == factors.len()
            {
                set.iter().rev().for_each(|&at| _ = factors.remove(at));
                return Ok(product);
            }
            sets.extend((set[set.len() - 1] + 1..factors.len()).map(|next| [&set[..], &[next]].concat()));
        }
        Err(Error::internal("no product of factors lies in the subfield"))
    }
}

/// What is left of a vector after Gaussian elimination by a basis.
fn outside_span(basis: &[Poly], mut vector: Poly) -> Poly {
    while let Some(pivot) = basis.iter().find(|b| !vector.is_zero() && b.exponents(0) == vector.exponents(0))
    {
        vector =
            vector.scale(&pivot.coefficient(0)).sub(&pivot.scale(&vector.coefficient(0))).primitive_part();
    }
    vector
}
