//! Linear algebra modulo an ideal with finitely many zeros.

use super::basis::{Basis, Monomial, Sparse, divides, product};
use super::field::{Field, Rationals};
use crate::algebra::roots::{primitive, with_enough_bits};
use crate::flint::{Algebraic, Ball, Poly, Variables, enclosed_roots, matrix, ordered_roots};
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

fn common_denominator(rationals: &[Number]) -> Number {
    rationals.iter().fold(Number::ONE, |common, entry| common.lcm(&entry.denominator()))
}

fn cleared(rationals: Dense) -> Dense {
    let common = common_denominator(&rationals);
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

    /// The minimal polynomials of the values of a variable at the zeros, which are the eigenvalues of multiplication by it.
    fn minimal_polynomials(&self, at: usize) -> Result<Vec<Dense>> {
        let (dimension, mut entries) = (self.monomials.len(), Dense::new());
        for monomial in &self.monomials {
            let image = Sparse::from([(product(monomial, &self.basis.variable(at)), Number::ONE)]);
            let image = self.basis.reduce(image)?;
            entries.extend(self.monomials.iter().map(|m| image.get(m).cloned().unwrap_or(Number::ZERO)));
        }
        let scale = common_denominator(&entries);
        let rows = entries.chunks(dimension).map(|row| row.iter().map(|entry| entry * &scale).collect());
        let scaled = matrix::characteristic_polynomial(rows.collect())?;
        let characteristic: Dense = (0..).zip(&scaled).map(|(n, c)| c * &scale.powi(n)).collect();
        let factors = univariate(&characteristic).factor()?.factors;
        Ok(factors.iter().map(|(factor, _)| primitive(&factor.to_dense(0))).collect())
    }

    /// The minimal polynomial of a linear form that tells the zeros apart, and each variable as a polynomial in it.
    /// `None` if a zero is not simple.
    fn separating_form(&self) -> Result<Option<(Dense, Vec<Dense>)>> {
        // Two zeros agree in `x1 + k x2 + k^2 x3 + ...` for fewer `k` than there are variables. So few are also those
        // for which a multiple zero gives no multiple root.
        let mut weight = Number::ZERO;
        loop {
            let form = (0..self.basis.variable_count()).map(|at| {
                (self.basis.variable(at), if at == 0 { Number::ONE } else { weight.powi(at as i64) })
            });
            let (minimal, variables) = self.expressed_by(&form.filter(|(_, c)| !c.is_zero()).collect())?;
            let poly = univariate(&minimal);
            if poly.gcd_cofactors(&poly.derivative(0))?.0.degree(0) > 0 {
                return Ok(None);
            }
            if let Some(variables) = variables {
                return Ok(Some((minimal, variables)));
            }
            weight = &weight + &Number::ONE;
        }
    }

    /// The square-free polynomial in one variable that vanishes at the zeros, modulo the ideal.
    fn square_free_in(&self, at: usize) -> Result<Sparse> {
        let power = |exponent: u32| self.basis.variable(at).iter().map(|unit| unit * exponent).collect();
        self.minimal_polynomials(at)?.iter().try_fold(self.one()?, |so_far, factor| {
            let terms = (0..).zip(factor).filter(|(_, c)| !c.is_zero());
            self.times(&so_far, &terms.map(|(n, c)| (power(n), c.clone())).collect())
        })
    }
}

fn univariate(dense: &[Number]) -> Poly {
    Poly::of_dense(&Variables::new(1), 0, dense)
}

fn is_identity(dense: &[Number]) -> bool {
    matches!(dense, [constant, slope, higher @ ..] if constant.is_zero() && slope.is_one() && higher.iter().all(Number::is_zero))
}

/// A linear form tells the zeros apart, and each coordinate is a polynomial in its value.
pub(super) fn zeros(mut basis: Basis) -> Result<Option<Vec<Vec<Algebraic>>>> {
    let Some(quotient) = Quotient::new(&basis)? else { return Ok(None) };
    if quotient.monomials.is_empty() {
        return Ok(Some(Vec::new()));
    }
    let Some((separating, coordinates)) = quotient.separating_form()? else {
        // With these polynomials each zero is simple, by Seidenberg's lemma.
        let square_free = (0..basis.variable_count()).map(|at| quotient.square_free_in(at));
        let square_free = square_free.collect::<Result<_>>()?;
        basis.complete(square_free)?;
        return zeros(basis);
    };
    let values = ordered_roots(&separating)?;
    let mut zeros = vec![Vec::new(); values.len()];
    for (at, coordinate) in coordinates.iter().enumerate() {
        let column = if is_identity(coordinate) {
            values.to_vec()
        } else {
            let minimal = quotient.minimal_polynomials(at)?;
            with_enough_bits(|bits| {
                let balls: Vec<Ball> =
                    values.iter().map(|value| value.enclose(bits).value_of(coordinate)).collect();
                enclosed_roots(&minimal, &balls)
            })?
        };
        zeros.iter_mut().zip(column).for_each(|(zero, value)| zero.push(value));
    }
    Ok(Some(zeros))
}
