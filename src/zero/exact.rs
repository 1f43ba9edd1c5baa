//! The exact test for zero, for an expression that enclosures have not shown to be otherwise.

use crate::assume::Facts;
use crate::expr::{B, Expr, ONE, ZERO, plus, times};
use crate::functions::{algebraic_value, is_shown_nonzero, is_zero_by_separation};
use crate::identities::{Prover, REWRITES, gamma, inverses, logarithms, recurrences};
use crate::limits::{self, Result};
use crate::ring::Domain;
use crate::tower::Tower;
use crate::{algebra, trig};
use indexmap::IndexMap;

/// The size of all intermediate results. Enclosures have already shown that the test is worth it.
pub(crate) const ZERO_TEST_SIZE: u64 = 4_000_000;
/// The size of those of one identity: for any form, and for each of its nodes.
const BASE_SIZE: u64 = 4000;
const SIZE_PER_NODE: u64 = 100;

/// Proves from the facts and the identities, with no search.
pub(super) struct Direct<'a>(pub &'a mut Facts);

impl Direct<'_> {
    pub fn vanishes(&mut self, expr: &Expr) -> Result<bool> {
        Ok(limits::attempt(ZERO_TEST_SIZE, || vanishes(self, expr))? == Some(true))
    }

    /// Also with the equations among the facts.
    pub fn vanishes_by_equations(&mut self, expr: &Expr) -> Result<bool> {
        let zeros = self.0.zeros();
        if self.vanishes(expr)? {
            return Ok(true);
        }
        if zeros.is_empty() {
            return Ok(false);
        }
        let solved = self.0.solved(expr)?;
        if self.vanishes(&solved)? {
            return Ok(true);
        }
        let reduced = limits::attempt(ZERO_TEST_SIZE, || algebra::reductions(expr, &zeros, 1))?;
        match reduced.flatten().unwrap_or_default().first() {
            Some(form) => self.vanishes(form),
            None => Ok(false),
        }
    }
}

impl Prover for Direct<'_> {
    fn facts(&mut self) -> &mut Facts {
        self.0
    }

    fn uses_trig(&self) -> bool {
        true
    }

    fn is_zero(&mut self, expr: &Expr) -> Result<bool> {
        Ok(limits::unless_too_large(|| is_shown_nonzero(expr))? == Some(false) && self.vanishes(expr)?)
    }

    fn allowance(&self, expr: &Expr) -> Option<u64> {
        Some(BASE_SIZE + SIZE_PER_NODE * expr.size())
    }
}

fn is_zero_in_normal_form(prover: &mut dyn Prover, form: &Expr) -> Result<bool> {
    let with_trig = prover.uses_trig();
    let has_radicals = form.any(&|part| {
        part.binary(B::Power).is_some_and(|(base, n)| {
            !n.is_integer() && base.is(B::Plus) || !n.is_integer() && base.has_call(B::is_trigonometric)
        })
    });
    if has_radicals
        && form.is_exact()
        && let Some(size) = prover.allowance(form)
        && limits::attempt(size, || Tower::new(form, with_trig))?
            .flatten()
            .is_some_and(|tower| tower.is_zero())
    {
        return Ok(true);
    }
    if with_trig { trig::is_zero(form) } else { algebra::is_zero(form) }
}

/// The form after all the identities that lead towards one set of kernels.
fn rewritten(prover: &mut dyn Prover, expr: &Expr) -> Result<Expr> {
    let mut form = expr.clone();
    for rewrite in REWRITES {
        form = rewrite.attempt(&form, prover)?.unwrap_or(form);
    }
    gamma::over_common_arguments(&form, prover.facts())
}

/// Sums of logarithms and of inverse tangents, each as one.
fn joined(prover: &mut dyn Prover, form: &Expr) -> Result<Vec<Expr>> {
    let (sum, mut forms) = (algebra::expand(form)?, Vec::new());
    if sum.has_call(|head| head == B::Log) {
        forms.extend(logarithms::joined(&sum, prover.facts())?);
    }
    if prover.uses_trig() && sum.has_call(B::is_inverse_trigonometric) {
        forms.extend(inverses::joined(&sum, prover.facts())?);
    }
    let is_one = |x: &Expr| -> Result<bool> {
        Ok(!is_shown_nonzero(&x.sub(&ONE))? && algebra::is_zero(&x.sub(&ONE))?)
    };
    let without_log_of_one = |form: &Expr| {
        form.replace(&mut |part| Ok(part.argument_of(B::Log).map_or(Ok(false), is_one)?.then_some(ZERO)))
    };
    forms.iter().map(without_log_of_one).collect()
}

/// Whether the constants that multiply each monomial add up to zero, for a form with several `Root`s.
fn vanishes_over_roots(expr: &Expr) -> Result<bool> {
    if expr.find_all(Expr::is_root).len() < 2 {
        return Ok(false);
    }
    if is_zero_by_separation(expr)? {
        return Ok(true);
    }
    let numerator = algebra::split_quotient(&algebra::together(expr, &Domain::Rationals)?).0;
    let mut coefficients = IndexMap::<Expr, Vec<Expr>>::new();
    for term in algebra::expand(&numerator)?.terms() {
        let is_algebraic =
            |factor: &Expr| factor.base_exponent().0.is_root() || factor.base_exponent().0.is_number();
        let (numbers, others): (Vec<Expr>, Vec<Expr>) =
            term.factors().iter().cloned().partition(|factor| factor.is_constant() && is_algebraic(factor));
        coefficients.entry(times(others)).or_default().push(times(numbers));
    }
    for terms in coefficients.into_values() {
        if !is_zero_by_separation(&plus(terms))? {
            return Ok(false);
        }
    }
    Ok(true)
}

pub(crate) fn vanishes(prover: &mut dyn Prover, expr: &Expr) -> Result<bool> {
    if vanishes_over_roots(expr)? || is_zero_in_normal_form(prover, expr)? {
        return Ok(true);
    }
    let form = rewritten(prover, expr)?;
    if form != *expr && is_zero_in_normal_form(prover, &form)? {
        return Ok(true);
    }
    if recurrences::has_special_functions(&form) {
        let reduced = recurrences::reduced(expr, prover.facts())?;
        let again = rewritten(prover, &reduced)?;
        if reduced != *expr
            && (is_zero_in_normal_form(prover, &reduced)? || is_zero_in_normal_form(prover, &again)?)
        {
            return Ok(true);
        }
    }
    let mut others = joined(prover, &form)?;
    if form.has_call(|head| head == B::Gamma) {
        others.extend(
            Some(gamma::over_independent_arguments(&form)?)
                .filter(|other| other.is_finite() && *other != form),
        );
    }
    let logarithmic = inverses::as_logarithms(&form, prover.facts())?;
    if logarithmic != form {
        others.push(rewritten(prover, &logarithmic)?);
    }
    for other in others {
        if is_zero_in_normal_form(prover, &other)? {
            return Ok(true);
        }
    }
    Ok(algebraic_value(&form)?.is_some_and(|value| value.is_zero()))
}
