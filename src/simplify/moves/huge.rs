//! Quotients of long polynomials, on which a search over groups of terms would spend its effort in vain.

use super::Turn;
use crate::algebra;
use crate::expr::{B, Expr, times};
use crate::limits::Result;
use crate::ring::Domain;
use crate::simplify::search::Search;

/// A factor up to this size gets the whole search.
const SEARCHED_SIZE: u64 = 100;

pub(super) fn is_huge_quotient(search: &Search, form: &Expr) -> bool {
    let is_fraction_of_sums = || {
        let is_sum_of_monomials =
            |base: &Expr| base.terms().iter().all(|term| !term.has_call(|head| head == B::Plus));
        form.factors().iter().all(|factor| is_sum_of_monomials(factor.base_exponent().0))
    };
    form.size() >= search.bounds.huge_form
        && search.facts.is_empty()
        && !search.settings.customized
        && !super::has_kernels(search, form)
        && is_fraction_of_sums()
        && algebra::variables(form).len() <= search.bounds.few_variables
}

pub(super) fn factored(turn: &mut Turn, form: &Expr) -> Result<()> {
    if form.any(&|part| is_high_power(turn, part)) {
        return Ok(());
    }
    let factored = turn.within_time(|_| algebra::factor(form, &Domain::Rationals))?;
    turn.offer_all(factored.filter(|product| product.complexity() <= 2 * form.complexity()))
}

fn is_high_power(search: &Search, part: &Expr) -> bool {
    part.base_exponent().1.coefficient().to_f64().abs() > search.bounds.factored_degree as f64
}

pub(super) fn nested(turn: &mut Turn, form: &Expr) -> Result<()> {
    let mut factors = Vec::new();
    for factor in form.factors() {
        let (base, exponent) = factor.base_exponent();
        let written = if base.size() <= SEARCHED_SIZE {
            turn.group(base)?
        } else {
            turn.attempt(base, |_| algebra::nested_greedily(base))?.unwrap_or_else(|| base.clone())
        };
        factors.push(written.pow(exponent));
    }
    turn.offer(times(factors))
}
