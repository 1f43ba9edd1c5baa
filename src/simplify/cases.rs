//! Forms that every case leads to: those of a disjunction, or those of the signs inside `Abs`, `Max` and `Min`.

use super::search::{Candidates, Search};
use crate::algebra;
use crate::assume::Facts;
use crate::expr::{B, Expr};
use crate::limits::Result;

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

impl Search<'_> {
    /// The real pivots, if the form is a statement or has kernels that may cancel one another.
    fn pivots(&mut self, form: &Expr) -> Result<Vec<Expr>> {
        let kernels = form.find_all(|part| !self.facts.is_empty() && pivot(part).is_some());
        let is_linked = |kernel: &Expr| {
            kernels.iter().any(|other| other != kernel && other.symbol_filter() & kernel.symbol_filter() != 0)
        };
        let mut pivots = Vec::new();
        let chosen = kernels.iter().filter(|kernel| form.head_is(B::is_comparison) || is_linked(kernel));
        for value in chosen.filter_map(pivot) {
            if pivots.len() <= MAX_PIVOTS && !pivots.contains(&value) && self.facts.is_real(&value)? {
                pivots.push(value);
            }
        }
        Ok(if pivots.len() > MAX_PIVOTS { Vec::new() } else { pivots })
    }

    fn common_form(
        &mut self,
        form: &Expr,
        count: usize,
        mut case: impl FnMut(&mut Self, usize) -> Result<Facts>,
    ) -> Result<Option<Expr>> {
        let (recorded, mut agreed) = (self.trail.len(), None);
        for at in 0..count {
            let mut facts = case(self, at)?;
            if facts.is_contradictory() {
                continue;
            }
            let result = self.under(&mut facts, form)?;
            self.trail.truncate(recorded);
            if *agreed.get_or_insert(result.clone()) != result {
                return Ok(None);
            }
        }
        Ok(agreed)
    }

    pub fn by_cases(&mut self, found: &mut Candidates) -> Result<()> {
        let best = found.best();
        let form = found.form(best);
        if form.is_atom() || !self.settings.automatic {
            return Ok(());
        }
        let alternatives = Some(self.facts.case_count()).filter(|&count| count > 1).unwrap_or(0);
        let mut agreed = self.common_form(&form, alternatives, |search, at| search.facts.case(at))?;
        let pivots = self.pivots(&form)?;
        if agreed.as_ref().is_none_or(|agreed| *agreed == form) && !pivots.is_empty() {
            agreed = self.common_form(&form, 1 << pivots.len(), |search, signs| {
                let side = |(at, value): (usize, &Expr)| {
                    Expr::call([B::GreaterEqual, B::Less][signs >> at & 1], [value.clone(), 0.into()])
                };
                search.facts.given(&pivots.iter().enumerate().map(side).collect::<Vec<_>>(), true)
            })?;
        }
        agreed.map_or(Ok(0), |form| self.offer(found, best, "Cases", form)).map(drop)
    }
}
