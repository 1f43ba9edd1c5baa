//! Partial fractions in several variables, by the method of Heller and von Manteuffel.
//!
//! Each irreducible factor `d` of the denominator gets a variable `q` with `q d = 1`. The fraction is then
//! a polynomial, and its remainder by a Gröbner basis of those equations is the decomposition.

use crate::algebra::groebner::basis::{Basis, Monomial, Order, Sparse};
use crate::algebra::groebner::field::Rationals;
use crate::algebra::together_cancel::rewriting;
use crate::expr::{Expr, plus};
use crate::flint::{Poly, PolyBuilder};
use crate::limits::{self, Error, Result};
use crate::number::Number;
use crate::ring::{Fraction, Ring, Style};
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// Exponents are 32-bit words, and their sums must not wrap.
const MAX_DEGREE: u64 = 1 << 16;
/// A numerator of the result is factored up to this many terms.
const MAX_FACTORED_TERMS: usize = 400;

/// The earlier a factor is in `order`, the more it is avoided.
pub(crate) fn multivariate_apart(expr: &Expr, variables: &[Expr], order: &[Expr]) -> Result<Expr> {
    rewriting(expr, |member| {
        let mut ring = Ring::new([member].into_iter().chain(order), Style::default())?;
        let fraction = ring.convert(member)?;
        let fraction = ring.lowest_terms(&fraction)?;
        ring.check_not_deflated(&fraction.denominator())?;
        let below = ring.factor_over_rationals(&fraction.denominator())?;
        let is_chosen = |at: usize| {
            variables.contains(&ring.generators()[at].base) || variables.contains(&ring.generators()[at].expr)
        };
        let varying = below.select(|id, _| ring.variables_of(id).into_iter().any(is_chosen));
        let blocks = blocks_of(&mut ring, &varying, order)?;
        let numerator = ring.numerator_poly(&fraction)?;
        let rest = varying.times(&below.recip()?);
        Decomposition::new(ring, blocks)?.of(&numerator, &varying, &rest)
    })
}

/// The factors in blocks, from the greatest down: each that is listed alone, and then the others by their
/// variables. More variables and a higher degree make a factor greater.
fn blocks_of(ring: &mut Ring, factors: &Fraction, order: &[Expr]) -> Result<Vec<Vec<usize>>> {
    let mut blocks: Vec<Vec<usize>> = Vec::new();
    for listed in order {
        let value = ring.convert(listed)?;
        for id in ring.factor_over_rationals(&value)?.ids(1) {
            if factors.exponent(id) > 0 && !blocks.contains(&vec![id]) {
                blocks.push(vec![id]);
            }
        }
    }
    let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for id in factors.ids(1).filter(|&id| !blocks.contains(&vec![id])) {
        limits::check_time()?;
        let poly = ring.poly(id);
        let (present, degree) =
            (ring.variables_of(id), poly.terms().map(|(_, exponents)| exponents.iter().sum::<u64>()).max());
        groups.entry((Reverse(present.len()), present)).or_default().push((
            Reverse(degree),
            ring.poly_expr(&poly)?,
            id,
        ));
    }
    for mut group in groups.into_values() {
        group.sort();
        blocks.push(group.into_iter().map(|entry| entry.2).collect());
    }
    Ok(blocks)
}

struct Decomposition {
    ring: Ring,
    /// The factor of each `q`, from the greatest down.
    factors: Vec<usize>,
    basis: Basis,
}

impl Decomposition {
    fn new(ring: Ring, blocks: Vec<Vec<usize>>) -> Result<Self> {
        let basis = Basis::new(
            Rationals,
            blocks.iter().map(Vec::len).chain([ring.variables().count()]).map(|size| (Order::Degree, size)),
        );
        let mut reducer = Self { ring, factors: blocks.concat(), basis };
        let mut equations = Vec::new();
        for (at, &id) in reducer.factors.iter().enumerate() {
            let mut equation = reducer.times_inverse(reducer.sparse(&reducer.ring.poly(id))?, at);
            equation.insert(reducer.basis.monomial([]), (-1).into());
            equations.push(equation);
        }
        reducer.basis.complete(equations)?;
        Ok(reducer)
    }

    fn sparse(&self, poly: &Poly) -> Result<Sparse> {
        if poly.degrees().iter().sum::<u64>() > MAX_DEGREE {
            return Err(Error::limit(format!("the input passes the degree limit of {MAX_DEGREE}")));
        }
        let monomial = |exponents: &[u64]| {
            self.basis.monomial(
                std::iter::repeat_n(0, self.factors.len()).chain(exponents.iter().map(|&n| n as u32)),
            )
        };
        Ok(poly.terms().map(|(coefficient, exponents)| (monomial(&exponents), coefficient)).collect())
    }

    fn times_inverse(&self, poly: Sparse, at: usize) -> Sparse {
        let inverse: Monomial = self.basis.monomial(std::iter::repeat_n(0, at).chain([1]));
        let multiplied = |(mut monomial, coefficient): (Monomial, Number)| {
            for (exponent, more) in monomial.iter_mut().zip(&inverse) {
                *exponent += more;
            }
            (monomial, coefficient)
        };
        poly.into_iter().map(multiplied).collect()
    }

    /// Decomposes `numerator rest/below`. Reducing after each division keeps the polynomial short.
    fn of(mut self, numerator: &Poly, below: &Fraction, rest: &Fraction) -> Result<Expr> {
        let mut poly = self.sparse(numerator)?;
        for (at, &id) in self.factors.iter().enumerate().rev() {
            for _ in 0..below.exponent(id) {
                crate::limits::tick()?;
                poly = self.basis.reduce(self.times_inverse(poly, at))?;
            }
        }
        let mut groups: BTreeMap<Vec<u32>, Vec<(Vec<u32>, Number)>> = BTreeMap::new();
        for (monomial, coefficient) in poly {
            let mut powers = self.basis.exponents(&monomial);
            let exponents = powers.split_off(self.factors.len());
            groups.entry(powers).or_default().push((exponents, coefficient));
        }
        groups
            .iter()
            .map(|(powers, terms)| self.term(powers, terms, rest))
            .collect::<Result<Vec<_>>>()
            .map(plus)
    }

    fn term(&mut self, powers: &[u32], terms: &[(Vec<u32>, Number)], rest: &Fraction) -> Result<Expr> {
        let common = terms.iter().fold(Number::ONE, |common, term| common.lcm(&term.1.denominator()));
        let mut builder = PolyBuilder::new(self.ring.variables());
        for (exponents, coefficient) in terms {
            builder
                .push(&(coefficient * &common), &exponents.iter().map(|&n| n.into()).collect::<Vec<u64>>());
        }
        let numerator = self.ring.of_poly(&builder.finish())?.scaled(&common.recip());
        let plain = self.ring.mul(&numerator, rest)?;
        let below = Fraction::new(
            Number::ONE,
            self.factors.iter().zip(powers).map(|(&id, &n)| (id, -i64::from(n))).collect(),
        );
        let value =
            if terms.len() <= MAX_FACTORED_TERMS { self.ring.factor_over_rationals(&plain)? } else { plain };
        self.ring.factored_expr(&value.times(&below))
    }
}
