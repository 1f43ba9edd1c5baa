//! Special functions, reduced by their recurrences.

use super::Turn;
use crate::algebra;
use crate::expr::{B, Expr};
use crate::identities::{closed_forms, gamma, recurrences};
use crate::limits::Result;
use crate::ring::Domain;
use crate::simplify::search::Search;

pub(super) fn has_special_functions(_: &Search, form: &Expr) -> bool {
    recurrences::has_special_functions(form)
}

/// The poles that a recurrence brings in may cancel, so the result is put together before it is checked.
pub(super) fn reduced(turn: &mut Turn, expr: &Expr) -> Result<()> {
    let form = recurrences::reduced(expr, turn.facts)?;
    if form == *expr || !form.is_finite() {
        return Ok(());
    }
    if form.any(&|part| part.argument_of(B::Gamma).is_some()) {
        turn.offer_all_with(|facts| gamma::forms(&form, facts))?;
    }
    let factored = algebra::factor(&form, &Domain::Rationals)?;
    turn.offer_all([algebra::expand(&factored)?, factored, form])
}

pub(super) fn has_elementary_bessel(_: &Search, form: &Expr) -> bool {
    form.any(&closed_forms::is_elementary_bessel)
}

pub(super) fn in_closed_form(turn: &mut Turn, expr: &Expr) -> Result<()> {
    let form = turn.attempt(expr, |_| closed_forms::with_closed_forms(expr))?;
    let Some(form) = form.filter(|form| form.is_finite() && !form.any(&closed_forms::is_elementary_bessel))
    else {
        return Ok(());
    };
    let simplified = turn.part(&form)?;
    turn.offer(simplified)
}

/// `Erfc` for `1 - Erf`, which the normal forms use.
pub(super) fn with_complements(turn: &mut Turn, expr: &Expr) -> Result<()> {
    let form =
        expr.replace(&mut |part| Ok(part.argument_of(B::Erf).map(|x| Expr::int(1).sub(&x.apply(B::Erfc)))))?;
    turn.offer(algebra::expand(&form)?)
}
