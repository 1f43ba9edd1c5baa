//! Forms that every case leads to: those of a disjunction, or those of the signs inside `Abs`, `Max` and `Min`.

use super::Turn;
use crate::algebra;
use crate::assume::Facts;
use crate::expr::{B, Expr};
use crate::limits::Result;
use crate::simplify::search::Search;

/// Each doubles the count of cases.
const MAX_PIVOTS: usize = 3;

/// The value at whose zero a function changes its formula. A polynomial is defined in every case.
fn pivot(kernel: &Expr) -> Option<Expr> {
    let value = match (kernel.builtin_head()?, kernel.args()) {
        (B::Abs, [x]) => x.clone(),
        (B::Max | B::Min, [a, b]) => a.sub(b),
        _ => return None,
    };
    algebra::is_polynomial(&value, &value.find_all(Expr::is_user_symbol))
        .then(|| if value.looks_negative() { value.neg() } else { value })
}

/// The real pivots, if the form is a statement or has kernels that may cancel one another.
fn pivots(search: &mut Search, form: &Expr) -> Result<Vec<Expr>> {
    let kernels = form.find_all(|part| !search.facts.is_empty() && pivot(part).is_some());
    let is_linked = |kernel: &Expr| {
        kernels.iter().any(|other| other != kernel && other.symbol_filter() & kernel.symbol_filter() != 0)
    };
    let mut pivots = Vec::new();
    let chosen = kernels.iter().filter(|kernel| form.head_is(B::is_comparison) || is_linked(kernel));
    for value in chosen.filter_map(pivot) {
        if pivots.len() <= MAX_PIVOTS && !pivots.contains(&value) && search.facts.is_real(&value)? {
            pivots.push(value);
        }
    }
    Ok(if pivots.len() > MAX_PIVOTS { Vec::new() } else { pivots })
}

fn common_form(
    search: &mut Search,
    form: &Expr,
    count: usize,
    mut case: impl FnMut(&mut Search, usize) -> Result<Facts>,
) -> Result<Option<Expr>> {
    let (recorded, mut agreed) = (search.trail.len(), None);
    for at in 0..count {
        let mut facts = case(search, at)?;
        if facts.is_contradictory() {
            continue;
        }
        let result = search.under(&mut facts, form)?;
        search.trail.truncate(recorded);
        if *agreed.get_or_insert(result.clone()) != result {
            return Ok(None);
        }
    }
    Ok(agreed)
}

pub(super) fn may_have_cases(search: &Search, form: &Expr) -> bool {
    search.settings.automatic && !form.is_atom() && !search.facts.is_empty()
}

pub(super) fn common_to_all(turn: &mut Turn, form: &Expr) -> Result<()> {
    let alternatives = Some(turn.facts.case_count()).filter(|&count| count > 1).unwrap_or(0);
    let mut agreed = common_form(turn, form, alternatives, |search, at| search.facts.case(at))?;
    let pivots = pivots(turn, form)?;
    if agreed.as_ref().is_none_or(|agreed| agreed == form) && !pivots.is_empty() {
        agreed = common_form(turn, form, 1 << pivots.len(), |search, signs| {
            let side = |(at, value): (usize, &Expr)| {
                Expr::call([B::GreaterEqual, B::Less][signs >> at & 1], [value.clone(), 0.into()])
            };
            search.facts.given(&pivots.iter().enumerate().map(side).collect::<Vec<_>>(), true)
        })?;
    }
    turn.offer_all(agreed)
}
