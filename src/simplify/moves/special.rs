//! Special functions, reduced by their recurrences.

use super::Turn;
use crate::algebra;
use crate::expr::{B, Expr};
use crate::identities::{gamma, recurrences};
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

/// `Erfc` for `1 - Erf`, which the normal forms use.
pub(super) fn with_complements(turn: &mut Turn, expr: &Expr) -> Result<()> {
    let form =
        expr.replace(&mut |part| Ok(part.argument_of(B::Erf).map(|x| Expr::int(1).sub(&x.apply(B::Erfc)))))?;
    turn.offer(algebra::expand(&form)?)
}
