//! Polynomial systems in some generators of a ring.

use super::{Solution, infinitely_many};
use crate::algebra::{self, Ideal, Parameters, Terms};
use crate::expr::{Expr, plus, times};
use crate::flint::{Algebraic, Poly};
use crate::functions::algebraic_value;
use crate::limits::{self, Error, Result};
use crate::ring::{Domain, Ring, Style};
use crate::simplify::{Settings, simplify};
use crate::syntax::brief;
use crate::zero::{Zero, ZeroTest};
use std::cell::RefCell;
use std::collections::BTreeMap;

/// The values of each kernel that has an unknown. The kernels count as independent, but for radicals. A denominator
/// may be zero at a solution.
pub(super) fn solve(differences: &[Expr], unknowns: &[Expr], test: &ZeroTest) -> Result<Vec<Solution>> {
    if let Some(solutions) = finite_solutions(differences, unknowns, test)? {
        return Ok(solutions);
    }
    // The zeros of the denominators may have made them infinitely many. With `w d = 1` those are gone.
    let divisors = super::rational::divisors(&Expr::list(differences.iter().cloned()), |part| {
        super::has_any(part, unknowns)
    });
    if divisors.is_empty() {
        return Err(infinitely_many());
    }
    let inverse = Expr::named("inverse`");
    let equation = times(divisors).mul(&inverse).sub(&1.into());
    let (equations, all) =
        ([differences, &[equation]].concat(), [std::slice::from_ref(&inverse), unknowns].concat());
    let mut solutions = finite_solutions(&equations, &all, test)?.ok_or_else(infinitely_many)?;
    solutions.iter_mut().for_each(|solution| solution.retain(|(kernel, _)| *kernel != inverse));
    Ok(solutions)
}

fn finite_solutions(
    differences: &[Expr],
    unknowns: &[Expr],
    test: &ZeroTest,
) -> Result<Option<Vec<Solution>>> {
    let mut ring = Ring::new(differences, Style::ALGEBRAIC)?;
    let mut generators = Vec::new();
    for difference in differences {
        let value = ring.convert(difference)?;
        generators.push(ring.numerator_poly(&value)?);
    }
    for relation in &ring.relations {
        generators.push(relation.equation()?);
    }
    let (mut sought, others): (Vec<usize>, Vec<usize>) =
        (0..ring.generators().len()).partition(|&at| super::has_any(&ring.generators()[at].expr, unknowns));
    // The first unknown is solved for first, and so is the least.
    sought.sort_by_key(|&at| {
        std::cmp::Reverse(unknowns.iter().position(|x| ring.generators()[at].expr.contains(x)))
    });
    let kernels: Vec<Expr> = sought.iter().map(|&at| ring.generators()[at].expr.clone()).collect();
    let values = if others.iter().all(|&at| ring.is_number_variable(at)) {
        over_numbers(&ring, &generators, &sought, &others)?
    } else {
        with_parameters(ring, &Ideal { generators: &generators, variables: &sought }, test)?
    };
    let named = |values: Vec<Expr>| kernels.iter().cloned().zip(values).collect();
    Ok(values.map(|all| all.into_iter().map(named).collect()))
}

/// The algebraic numbers among the coefficients are unknowns too. The zeros at their conjugates are dropped.
fn over_numbers(
    ring: &Ring,
    generators: &[Poly],
    sought: &[usize],
    numbers: &[usize],
) -> Result<Option<Vec<Vec<Expr>>>> {
    let ideal = Ideal { generators, variables: &[sought, numbers].concat() };
    let Some(mut zeros) = ideal.zeros()? else { return Ok(None) };
    for (place, &at) in (sought.len()..).zip(numbers) {
        let number = &ring.generators()[at].expr;
        let too_large = || Error::argument(format!("the degree of {} is too high", brief(number)));
        let value = algebraic_value(number)?.ok_or_else(too_large)?;
        zeros.retain(|zero| zero[place].is_same_root(&value));
    }
    limits::tick()?;
    let mut canonical = algebra::CanonicalNumbers::default();
    let written =
        |zero: &Vec<Algebraic>| zero[..sought.len()].iter().map(|value| canonical.of(value)).collect();
    zeros.iter().map(written).collect::<Result<_>>().map(Some)
}

fn is_zero(lead: &Expr, test: &ZeroTest) -> Result<bool> {
    match test.decide(lead)? {
        Zero::Unknown => Err(Error::argument(format!(
            "the leading coefficient {} is not shown to differ from zero",
            brief(lead)
        ))),
        verdict => Ok(verdict == Zero::Yes),
    }
}

/// Extends the solutions by one unknown after another, from the last.
fn with_parameters(ring: Ring, ideal: &Ideal, test: &ZeroTest) -> Result<Option<Vec<Vec<Expr>>>> {
    let field = Parameters { ring: &RefCell::new(ring), is_zero: &|lead| is_zero(lead, test) };
    let Some(basis) = ideal.triangular_basis(field)? else { return Ok(None) };
    let first_unknown =
        |terms: &Terms| terms.last().and_then(|(lead, _)| lead.iter().position(|&exponent| exponent > 0));
    if basis.iter().any(|terms| first_unknown(terms).is_none()) {
        return Ok(Some(Vec::new()));
    }
    let (mut solutions, mut facts) = (vec![Vec::<Expr>::new()], test.facts_given(&[])?);
    for at in (0..ideal.variables.len()).rev() {
        let polynomials: Vec<&Terms> =
            basis.iter().filter(|terms| first_unknown(terms) == Some(at)).collect();
        for known in std::mem::take(&mut solutions) {
            for root in next_values(&polynomials, at, &known, test)? {
                let forms = Expr::list([algebra::together(&root, &Domain::Rationals)?, root]);
                let forms = simplify(&forms, &mut facts, Settings::default(), &mut ())?.0;
                let shortest = forms.args().iter().min_by_key(|form| form.complexity());
                solutions.push(shortest.into_iter().chain(&known).cloned().collect());
            }
        }
    }
    Ok(Some(solutions))
}

/// Of the polynomials in the next unknown, the first whose leading coefficient does not vanish at the known values
/// has just the wanted roots (Gianni and Kalkbrener).
fn next_values(polynomials: &[&Terms], at: usize, known: &[Expr], test: &ZeroTest) -> Result<Vec<Expr>> {
    let x = Expr::named("value`");
    for terms in polynomials {
        let mut by_degree = BTreeMap::<i64, Vec<Expr>>::new();
        for (exponents, coefficient) in terms.iter() {
            let powers = known.iter().zip(&exponents[at + 1..]).filter(|(_, n)| **n > 0);
            let monomial = times(powers.map(|(value, &n)| value.powi(n.into())));
            by_degree.entry(exponents[at].into()).or_default().push(monomial.mul(coefficient));
        }
        let coefficients: Vec<(i64, Expr)> =
            by_degree.into_iter().map(|(degree, terms)| (degree, plus(terms))).collect();
        match &coefficients[..] {
            [.., (_, lead)] if is_zero(lead, test)? => {}
            [(0, constant), (1, slope)] => return Ok(vec![constant.neg().div(slope)]),
            _ => {
                return super::rational::zeros(
                    &plus(coefficients.iter().map(|(n, c)| c.mul(&x.powi(*n)))),
                    &x,
                    test,
                );
            }
        }
    }
    Err(Error::internal("a Gröbner basis has no monic polynomial in an unknown"))
}
