//! Linear algebra modulo an ideal with finitely many zeros.

use super::basis::{Basis, Monomial, Sparse, divides, product};
use super::field::{Field, Rationals};
use crate::algebra::not_excluded;
use crate::flint::{Algebraic, Ball, Poly, Variables, matrix, ordered_roots};
use crate::limits::{self, Result};
use crate::number::Number;
use std::collections::{BTreeMap, BTreeSet};

/// Ascending coefficients.
type Dense = Vec<Number>;

pub(super) struct Quotient<'a, F: Field> {
    basis: &'a Basis<F>,
    /// Those that no leading monomial divides. They count the zeros with their multiplicities.
    monomials: BTreeSet<Monomial>,
}

fn cleared(rationals: Dense) -> Dense {
    let common = rationals.iter().fold(Number::ONE, |common, entry| common.lcm(&entry.denominator()));
    rationals.iter().map(|entry| entry * &common).collect()
}

impl<'a, F: Field> Quotient<'a, F> {
    /// `None` if there are infinitely many zeros: then some variable has no power among the leading monomials.
    pub fn new(basis: &'a Basis<F>) -> Result<Option<Self>> {
        let leads: Vec<Vec<u32>> = basis.leads().map(|lead| basis.exponents(lead)).collect();
        let is_bounded = |at: usize| leads.iter().any(|lead| lead.iter().sum::<u32>() == lead[at]);
        if !(0..basis.variable_count()).all(is_bounded) {
            return Ok(None);
        }
        let (mut monomials, mut pending) = (BTreeSet::new(), vec![basis.monomial([])]);
        while let Some(monomial) = pending.pop() {
            limits::tick()?;
            if !basis.leads().any(|lead| divides(lead, &monomial)) && monomials.insert(monomial.clone()) {
                limits::check_size((monomials.len() as f64).powi(2))?;
                pending.extend((0..basis.variable_count()).map(|at| product(&monomial, &basis.variable(at))));
            }
        }
        Ok(Some(Self { basis, monomials }))
    }

    fn variable(&self, at: usize) -> Sparse<F::Value> {
        Sparse::from([(self.basis.variable(at), Number::ONE.into())])
    }

    fn one(&self) -> Result<Sparse<F::Value>> {
        self.basis.reduce(Sparse::from([(self.basis.monomial([]), Number::ONE.into())]))
    }

    fn times(&self, a: &Sparse<F::Value>, b: &Sparse<F::Value>) -> Result<Sparse<F::Value>> {
        let mut sum = Sparse::new();
        for (factor, multiple) in b {
            limits::spend(a.len() as u64)?;
            self.basis.add_multiple(&mut sum, a, (factor, multiple))?;
        }
        self.basis.reduce(sum)
    }

    /// The reduced basis for another order, by the method of Faugère, Gianni, Lazard and Mora: monomials are taken in
    /// ascending order, and one whose remainder depends on those before it leads a polynomial of the basis.
    pub fn basis_for(&self, target: &Basis<F>) -> Result<Vec<Sparse<F::Value>>> {
        let (basis, unit, target_unit) = (self.basis, self.basis.monomial([]), target.monomial([]));
        // By the leading monomial of a remainder: the reciprocal of its coefficient, its other terms, and the
        // polynomial that leaves it.
        let mut echelon = BTreeMap::<Monomial, (F::Value, Sparse<F::Value>, Sparse<F::Value>)>::new();
        let mut pending = BTreeMap::from([(target_unit.clone(), self.one()?)]);
        let (mut leads, mut found) = (Vec::<Monomial>::new(), Vec::new());
        while let Some((monomial, remainder)) = pending.pop_first() {
            if leads.iter().any(|lead| divides(lead, &monomial)) {
                continue;
            }
            let mut rest = remainder.clone();
            let mut polynomial = Sparse::from([(monomial.clone(), Number::ONE.into())]);
            for (lead, (reciprocal, row, source)) in echelon.iter().rev() {
                let Some(coefficient) = rest.remove(lead) else { continue };
                limits::spend((row.len() + source.len()) as u64)?;
                let multiple = F::neg(&basis.field.mul(&coefficient, reciprocal)?);
                basis.add_multiple(&mut rest, row, (&unit, &multiple))?;
                basis.add_multiple(&mut polynomial, source, (&target_unit, &multiple))?;
            }
            let Some((lead, reciprocal)) = basis.take_lead(&mut rest)? else {
                leads.push(monomial);
                found.push(polynomial);
                continue;
            };
            echelon.insert(lead, (reciprocal, rest, polynomial));
            for at in 0..target.variable_count() {
                let next = self.times(&remainder, &self.variable(at))?;
                pending.insert(product(&monomial, &target.variable(at)), next);
            }
        }
        Ok(found)
    }
}

impl Quotient<'_, Rationals> {
    /// The minimal polynomial of an element over the integers. If its powers span the quotient, also each variable as a
    /// polynomial in it.
    fn expressed_by(&self, element: &Sparse) -> Result<(Dense, Option<Vec<Dense>>)> {
        let (dimension, mut columns) = (self.monomials.len(), vec![self.one()?]);
        for exponent in 0..dimension {
            columns.push(self.times(&columns[exponent], element)?);
        }
        for at in 0..self.basis.variable_count() {
            columns.push(self.basis.reduce(self.variable(at))?);
        }
        let row = |monomial| {
            cleared(columns.iter().map(|c| c.get(monomial).cloned().unwrap_or(Number::ZERO)).collect())
        };
        let (rows, denominator) = matrix::echelon_form(self.monomials.iter().map(row).collect())?;
        let degree = (0..dimension).take_while(|&at| !rows[at][at].is_zero()).count();
        let column = |at: usize| rows[..degree].iter().map(|row| &row[at] / &denominator).collect::<Dense>();
        let minimal = column(degree).iter().map(|coefficient| -coefficient).chain([Number::ONE]).collect();
        Ok((
            cleared(minimal),
            (degree == dimension).then(|| (dimension + 1..columns.len()).map(column).collect()),
        ))
    }
}

fn square_free_part(dense: &[Number]) -> Result<Dense> {
    let poly = Poly::of_dense(&Variables::new(1), 0, dense);
    Ok(poly.gcd_cofactors(&poly.derivative(0))?.1.to_dense(0))
}

fn value_at(dense: &[Number], point: &Ball) -> Ball {
    dense.iter().rfold(point.int(0), |sum, coefficient| sum.mul(point).add(&point.like(coefficient)))
}

/// The coordinates are roots of one polynomial for each variable. A linear form that tells the zeros apart pairs them up.
pub(super) fn zeros(mut basis: Basis) -> Result<Option<Vec<Vec<Algebraic>>>> {
    let Some(quotient) = Quotient::new(&basis)? else { return Ok(None) };
    if quotient.monomials.is_empty() {
        return Ok(Some(Vec::new()));
    }
    let (mut coordinates, mut square_free, mut is_radical) = (Vec::new(), Vec::new(), true);
    for at in 0..basis.variable_count() {
        let minimal = quotient.expressed_by(&quotient.variable(at))?.0;
        let part = square_free_part(&minimal)?;
        is_radical &= part.len() == minimal.len();
        let power = |exponent: u32| basis.variable(at).iter().map(|unit| unit * exponent).collect();
        square_free.push(
            (0..).zip(&part).filter(|(_, c)| !c.is_zero()).map(|(n, c)| (power(n), c.clone())).collect(),
        );
        coordinates.push(ordered_roots(&part)?);
    }
    // With those polynomials each zero is simple, by Seidenberg's lemma.
    if !is_radical {
        basis.complete(square_free)?;
    }
    let Some(quotient) = Quotient::new(&basis)? else { return Ok(None) };
    // Two zeros agree in `x1 + k x2 + k^2 x3 + ...` for fewer `k` than there are variables.
    let mut weight = Number::ZERO;
    let (minimal, variables) = loop {
        let form = (0..basis.variable_count())
            .map(|at| (basis.variable(at), if at == 0 { Number::ONE } else { weight.powi(at as i64) }));
        if let (minimal, Some(variables)) =
            quotient.expressed_by(&form.filter(|(_, c)| !c.is_zero()).collect())?
        {
            break (minimal, variables);
        }
        weight = &weight + &Number::ONE;
    };
    let mut zeros = Vec::new();
    for value in ordered_roots(&square_free_part(&minimal)?)?.iter() {
        let mut zero = Vec::new();
        for (polynomial, candidates) in variables.iter().zip(&coordinates) {
            let mut known = Ball::unbounded(0);
            let distance = |candidate: &&Algebraic, bits: u32| {
                if known.bits() != bits {
                    known = value_at(polynomial, &value.enclose(bits));
                }
                let is_far = known.sub(&candidate.isolating_ball()).excludes_zero();
                Ok(known.sub(&if is_far { candidate.isolating_ball() } else { candidate.enclose(bits) }))
            };
            zero.push(not_excluded(candidates.iter().collect(), 1, distance)?[0].clone());
        }
        zeros.push(zero);
    }
    Ok(Some(zeros))
}
