//! The minimal polynomial of a root of unity over real radicals of integers and `I`, without factoring.
//!
//! Such a field meets a cyclotomic one only in square roots of integers. Each of those is a Gauss sum
//! in the root of unity, and that equation picks half of the cyclotomic polynomial's roots.

use super::relations::Relation;
use crate::flint::{Poly, PolyBuilder};
use crate::limits::Result;
use crate::number::{Number, integer_root, kronecker, partial_factors, valuation};
use crate::ring::Ring;

/// An element of the field, equal to `multiple Sqrt[radicand]` with a square-free radicand.
#[derive(Clone)]
struct SquareRoot {
    element: Poly,
    multiple: Number,
    radicand: i64,
}

impl SquareRoot {
    /// The radicands are coprime, and at most one is negative.
    fn times(&self, other: &Self) -> Result<Self> {
        Ok(Self {
            element: self.element.mul(&other.element)?,
            multiple: &self.multiple * &other.multiple,
            radicand: self.radicand * other.radicand,
        })
    }

    /// The least `n` for which the `n`th roots of unity generate it, with the radicand's sign.
    fn discriminant(&self) -> i64 {
        if self.radicand.rem_euclid(4) == 1 { self.radicand } else { 4 * self.radicand }
    }
}

impl Ring {
    /// The square root among a generator's powers, if its radicand's primes all divide `order`.
    fn square_root_in(&self, relation: &Relation, order: u64) -> Option<SquareRoot> {
        let base = self.generators()[relation.variable].base.number()?;
        let element = self.pool.variables.power(relation.variable, relation.degree / 2);
        if *base == Number::i() {
            return Some(SquareRoot { element, multiple: Number::ONE, radicand: -1 });
        }
        let primes = partial_factors(&(order as i64).into()).into_iter().map(|factor| factor.0);
        let radicand = primes
            .filter(|prime| valuation(base, prime) % 2 == 1)
            .fold(Number::ONE, |product, prime| &product * &prime);
        let (multiple, is_square) = integer_root(&(base / &radicand), 2);
        (relation.degree.is_multiple_of(2) && is_square).then_some(SquareRoot {
            element,
            multiple,
            radicand: radicand.as_i64()?,
        })
    }

    /// `Sqrt[discriminant]` as a polynomial in `E^(2 Pi I/order)`.
    fn gauss_sum(&self, variable: usize, order: u64, discriminant: i64) -> Poly {
        let (variables, period) = (&self.pool.variables, discriminant.unsigned_abs());
        let (mut builder, mut exponents) = (PolyBuilder::new(variables), variables.zero_exponents());
        for k in 1..period {
            exponents[variable] = k * (order / period);
            builder.push(&kronecker(discriminant, k).into(), &exponents);
        }
        builder.finish()
    }

    /// For the generator `E^(2 Pi I/order)`. `None` if the field has other generators than those above.
    pub fn root_of_unity_polynomial(&mut self, variable: usize, order: u64) -> Result<Option<Poly>> {
        let is_plain = |relation: &Relation| {
            let generator = &self.generators()[relation.variable];
            generator.expr.number() == Some(&Number::i())
                || generator.base.number().is_some_and(|base| base.is_integer() && base.is_positive())
        };
        if !self.constants().iter().all(is_plain) {
            return Ok(None);
        }
        let mut minimal = Poly::cyclotomic(&self.pool.variables, variable, order)?;
        let mut roots: Vec<SquareRoot> = Vec::new();
        for root in self.constants().iter().filter_map(|relation| self.square_root_in(relation, order)) {
            let products = roots.iter().map(|earlier| earlier.times(&root)).collect::<Result<Vec<_>>>()?;
            roots.extend([root].into_iter().chain(products));
        }
        for root in roots.iter().filter(|root| order.is_multiple_of(root.discriminant().unsigned_abs())) {
            let doubling = Number::from(if root.discriminant() == root.radicand { 1 } else { 2 });
            let sum = self.gauss_sum(variable, order, root.discriminant());
            let equation = sum.scale(&root.multiple).sub(&root.element.scale(&doubling));
            let Some([common, ..]) = self.field_gcd(&minimal, &equation)? else { return Ok(None) };
            minimal = self.numerator_poly(&common)?;
        }
        Ok(Some(minimal))
    }
}
