//! The exact test for zero, for an expression that enclosures have not shown to be otherwise.

use super::moves::{self, Stage, Turn};
use super::search::Search;
use super::tower::Tower;
use super::{gamma, inverses, logarithms, recurrences};
use crate::expr::{B, Expr, ONE, ZERO};
use crate::functions::{algebraic_value, is_shown_nonzero};
use crate::limits::Result;
use crate::{algebra, trig};

fn is_zero_in_normal_form(search: &mut Search, form: &Expr) -> Result<bool> {
    let with_trig = search.settings.trig;
    let has_radicals = form.any(&|part| {
        part.binary(B::Power).is_some_and(|(base, n)| {
            !n.is_integer() && base.is(B::Plus) || !n.is_integer() && base.has_call(B::is_trigonometric)
        })
    });
    if has_radicals
        && form.is_exact()
        && search
            .attempt(form, |_| Tower::new(form, with_trig))?
            .flatten()
            .is_some_and(|tower| tower.is_zero())
    {
        return Ok(true);
    }
    if with_trig { trig::is_zero(form) } else { algebra::is_zero(form) }
}

/// The form after all the moves that lead towards one set of kernels.
fn rewritten(search: &mut Search, expr: &Expr) -> Result<Expr> {
    let mut form = expr.clone();
    for own in moves::VALUES.iter().filter(|own| own.stage == Stage::Rewrite) {
        let mut proposals = Vec::new();
        if (own.applies)(search, &form) {
            search.attempt(expr, |search| {
                (own.propose)(&mut Turn { search, proposals: &mut proposals }, &form)
            })?;
        }
        form = proposals.pop().map_or(form, |last| last.form);
    }
    gamma::over_common_arguments(&form, search.facts)
}

/// Sums of logarithms and of inverse tangents, each as one.
fn joined(search: &mut Search, form: &Expr) -> Result<Vec<Expr>> {
    let (sum, mut forms) = (algebra::expand(form)?, Vec::new());
    if sum.has_call(|head| head == B::Log) {
        forms.extend(logarithms::joined(&sum, search.facts)?);
    }
    if search.settings.trig && sum.has_call(B::is_inverse_trigonometric) {
        forms.extend(inverses::joined(&sum, search.facts)?);
    }
    let is_one = |x: &Expr| -> Result<bool> {
        Ok(!is_shown_nonzero(&x.sub(&ONE))? && algebra::is_zero(&x.sub(&ONE))?)
    };
    let without_log_of_one = |form: &Expr| {
        form.replace(&mut |part| Ok(part.argument_of(B::Log).map_or(Ok(false), is_one)?.then_some(ZERO)))
    };
    forms.iter().map(without_log_of_one).collect()
}

pub(super) fn vanishes(search: &mut Search, expr: &Expr) -> Result<bool> {
    if is_zero_in_normal_form(search, expr)? {
        return Ok(true);
    }
    let form = rewritten(search, expr)?;
    if form != *expr && is_zero_in_normal_form(search, &form)? {
        return Ok(true);
    }
    if recurrences::has_special_functions(&form) {
        let reduced = recurrences::reduced(expr, search.facts)?;
        let again = rewritten(search, &reduced)?;
        if reduced != *expr
            && (is_zero_in_normal_form(search, &reduced)? || is_zero_in_normal_form(search, &again)?)
        {
            return Ok(true);
        }
    }
    let mut others = joined(search, &form)?;
    let logarithmic = inverses::as_logarithms(&form, search.facts)?;
    if logarithmic != form {
        others.push(rewritten(search, &logarithmic)?);
    }
    for other in others {
        if is_zero_in_normal_form(search, &other)? {
            return Ok(true);
        }
    }
    Ok(algebraic_value(&form)?.is_some_and(|value| value.is_zero()))
}
