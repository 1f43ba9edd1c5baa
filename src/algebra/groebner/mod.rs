//! Gröbner bases: `GroebnerBasis`, the solutions of polynomial systems, and reduction modulo the facts.

pub(super) mod basis;
pub(super) mod field;
mod quotient;
mod reductions;

pub(crate) use basis::Order;
pub(crate) use field::Parameters;
pub(crate) use reductions::reductions;

use crate::expr::Expr;
use crate::flint::{Algebraic, Poly, PolyBuilder};
use crate::limits::{Error, Result};
use crate::number::Number;
use crate::ring::{Fraction, Ring, Style};
use crate::syntax::brief;
use basis::{Basis, Monomial, Sparse};
use field::{Field, Rationals};
use quotient::Quotient;

/// The degree of a monomial must fit a `u32`, also after products.
const MAX_EXPONENT: u64 = 1 << 16;

/// Polynomials of FLINT, of which these variables are taken in this order.
pub(crate) struct Ideal<'a> {
    pub generators: &'a [Poly],
    pub variables: &'a [usize],
}

/// A polynomial by its exponents in ascending order.
pub(crate) type Terms = Vec<(Vec<u32>, Expr)>;

fn check_degrees(poly: &Poly) -> Result<()> {
    if poly.degrees().iter().any(|&degree| degree > MAX_EXPONENT) {
        return Err(Error::limit(format!("a Gröbner basis passes the degree limit of {MAX_EXPONENT}")));
    }
    Ok(())
}

impl Ideal<'_> {
    /// The lexicographic basis over the field of the ring's other generators, in ascending order. `None` if there are
    /// infinitely many zeros.
    pub fn triangular_basis(&self, field: Parameters) -> Result<Option<Vec<Terms>>> {
        let count = self.variables.len();
        let (mut quick, mut generators) = (Basis::new(field, [(Order::DegreeReverse, count)]), Vec::new());
        for poly in self.generators {
            check_degrees(poly)?;
            let split = |exponents: &mut [u64]| {
                quick.monomial(self.variables.iter().map(|&at| std::mem::take(&mut exponents[at]) as u32))
            };
            let mut terms = Sparse::new();
            for (monomial, coefficient) in poly.group_by(split)? {
                terms.insert(monomial, field.ring.borrow_mut().of_poly(&coefficient)?);
            }
            terms.retain(|_, coefficient| !Parameters::is_plainly_zero(coefficient));
            generators.push(terms);
        }
        quick.complete(generators)?;
        let Some(quotient) = Quotient::new(&quick)? else { return Ok(None) };
        let target = Basis::new(field, [(Order::Lexicographic, count)]);
        let written = |polynomial: &Sparse<Fraction>| {
            let term = |(monomial, value): (&Monomial, &Fraction)| {
                Ok((target.exponents(monomial), field.ring.borrow().factored_expr(value)?))
            };
            polynomial.iter().map(term).collect()
        };
        quotient.basis_for(&target)?.iter().map(written).collect::<Result<_>>().map(Some)
    }

    fn completed(&self, mut basis: Basis) -> Result<Basis> {
        let mut generators = Vec::new();
        for poly in self.generators {
            check_degrees(poly)?;
            let monomial =
                |exponents: &[u64]| basis.monomial(self.variables.iter().map(|&at| exponents[at] as u32));
            generators.push(
                poly.terms().map(|(coefficient, exponents)| (monomial(&exponents), coefficient)).collect(),
            );
        }
        basis.complete(generators)?;
        Ok(basis)
    }

    /// With coprime integer coefficients, and with its leading monomial.
    fn to_poly(&self, basis: &Basis, monic: &Sparse) -> (Poly, Vec<u32>) {
        let variables = self.generators[0].variables();
        let common =
            monic.values().fold(Number::ONE, |common, coefficient| common.lcm(&coefficient.denominator()));
        let (mut builder, mut exponents, mut lead) =
            (PolyBuilder::new(variables), variables.zero_exponents(), Vec::new());
        for (monomial, coefficient) in monic {
            lead = basis.exponents(monomial);
            for (&at, &exponent) in self.variables.iter().zip(&lead) {
                exponents[at] = exponent.into();
            }
            builder.push(&(coefficient * &common), &exponents);
        }
        (builder.finish(), lead)
    }

    /// The reduced basis in ascending order, each with the exponents of its leading monomial. The order holds among so
    /// many first variables, and the others are below those.
    fn basis(&self, order: Order, leading: usize) -> Result<Vec<(Poly, Vec<u32>)>> {
        let count = self.variables.len();
        let target = Basis::new(Rationals, [(order, leading), (Order::DegreeReverse, count - leading)]);
        // The graded reverse order is by far the quickest, and linear algebra converts from it.
        let mut converted = None;
        if order == Order::Lexicographic && leading == count {
            let quick = self.completed(Basis::new(Rationals, [(Order::DegreeReverse, count)]))?;
            converted = Quotient::new(&quick)?.map(|quotient| quotient.basis_for(&target)).transpose()?;
        }
        let polynomials = match converted {
            Some(polynomials) => polynomials,
            None => self.completed(target.clone())?.polynomials(),
        };
        Ok(polynomials.iter().map(|polynomial| self.to_poly(&target, polynomial)).collect())
    }

    /// Generators of the part of the ideal that is free of so many first variables.
    fn without_first(&self, count: usize) -> Result<Vec<Poly>> {
        if count == 0 {
            return Ok(self.generators.to_vec());
        }
        let is_free = |lead: &[u32]| lead[..count].iter().all(|&exponent| exponent == 0);
        let basis = self.basis(Order::DegreeReverse, count)?;
        Ok(basis.into_iter().filter(|(_, lead)| is_free(lead)).map(|(poly, _)| poly).collect())
    }

    /// Each zero once, with a coordinate for each variable. `None` if there are infinitely many.
    pub fn zeros(&self) -> Result<Option<Vec<Vec<Algebraic>>>> {
        quotient::zeros(
            self.completed(Basis::new(Rationals, [(Order::DegreeReverse, self.variables.len())]))?,
        )
    }
}

/// The other kernels are variables below the given ones. Those to be eliminated are above all.
pub(crate) fn groebner_basis(
    polynomials: &[Expr],
    variables: &[Expr],
    eliminated: &[Expr],
    order: Order,
) -> Result<Expr> {
    let named: Vec<Expr> =
        eliminated.iter().chain(variables.iter().filter(|x| !eliminated.contains(x))).cloned().collect();
    if let Some(other) = polynomials.iter().find(|polynomial| !super::is_polynomial(polynomial, &named)) {
        return Err(Error::argument(format!("{} is not a polynomial in the variables", brief(other))));
    }
    let mut ring = Ring::new(polynomials.iter().chain(&named), Style::ALGEBRAIC)?;
    let mut places = Vec::new();
    for x in &named {
        let place = ring.position(x).filter(|place| !places.contains(place) && !x.is_constant());
        places.push(
            place.ok_or_else(|| {
                Error::argument(format!("{} is not a variable, or is listed twice", brief(x)))
            })?,
        );
    }
    let mut others: Vec<usize> =
        (0..ring.generators().len()).rev().filter(|at| !places.contains(at)).collect();
    others.sort_by_key(|&at| ring.is_number_variable(at));
    places.extend(others);
    let mut generators = Vec::new();
    for polynomial in polynomials {
        let value = ring.convert(polynomial)?;
        generators.push(ring.numerator_poly(&value)?);
    }
    for relation in &ring.relations {
        generators.push(relation.equation()?);
    }
    if generators.is_empty() {
        return Ok(Expr::list([]));
    }
    let mut ideal = Ideal { generators: &generators, variables: &places };
    let (remaining, leading) = (ideal.without_first(eliminated.len())?, named.len());
    ideal.generators = &remaining;
    let mut written = Vec::new();
    if !remaining.is_empty() {
        for (poly, _) in
            ideal.basis(order, if order == Order::Lexicographic { places.len() } else { leading })?
        {
            // The relations among the algebraic numbers are zero.
            if !ring.of_poly(&poly)?.is_zero() {
                written.push(ring.poly_expr(&poly)?);
            }
        }
    }
    Ok(Expr::list(written))
}
