//! Moves that use the facts, or know a constant.

use super::Turn;
use crate::algebra;
use crate::assume::Reach;
use crate::expr::{B, E, Expr, PI};
use crate::identities::{REWRITES, algebraic_numbers, inverses, logarithms};
use crate::limits::Result;
use crate::simplify::search::Search;

/// The orders of the variables in which equations are used: on the whole, and on groups.
const VARIABLE_ORDERS: [usize; 2] = [8, 2];

/// What the facts justify is better than another form of its size.
pub(super) fn refined(turn: &mut Turn, expr: &Expr) -> Result<()> {
    let form = turn.facts.refine(expr, Reach::Refine)?;
    if turn.facts.is_empty() { turn.offer(form) } else { turn.prefer(form) }
}

/// Each identity in turn, as a step of its own.
pub(super) fn rewritten(turn: &mut Turn, expr: &Expr) -> Result<()> {
    let mut form = expr.clone();
    for rewrite in REWRITES {
        let next = turn.within_time(|search| rewrite.attempt(&form, search))?.flatten();
        let Some(next) = next.filter(|next| !algebra::has_infinite_part(next)) else { continue };
        let wins_ties = rewrite.states_facts && !turn.facts.is_empty();
        if next != form || wins_ties {
            form = next;
            turn.push(form.clone(), Some(rewrite.name), wins_ties)?;
        }
        if form.is_number() {
            break;
        }
    }
    Ok(())
}

pub(super) fn mixes_inverses(_: &Search, form: &Expr) -> bool {
    form.has_call(B::is_inverse_trigonometric) && (form.has_call(|f| f == B::Log) || form.contains(&E))
}

pub(super) fn is_compound_constant(search: &Search, form: &Expr) -> bool {
    form.is_constant() && (super::has_kernels(search, form) || form.contains(&B::Degree.into()))
}

/// Short forms of an algebraic number. Past the degree of a minimal polynomial, its digits propose them.
pub(super) fn constant_forms(turn: &mut Turn, expr: &Expr) -> Result<()> {
    let degree = Expr::from(B::Degree);
    let mut forms = turn.attempt(expr, |_| algebraic_numbers::forms(expr))?.unwrap_or_default();
    if forms.is_empty() && expr.head_is(B::is_arithmetic) {
        for guess in algebraic_numbers::guesses(expr)? {
            if guess.complexity() < expr.complexity() && turn.is_zero(&expr.sub(&guess))? {
                forms.push(guess);
            }
        }
    }
    if expr.head_is(|head| head.is_inverse_trigonometric() && !head.is_inverse_circular()) {
        let logarithms = inverses::as_logarithms(expr, turn.facts)?;
        forms.extend(logarithms::joined(&logarithms, turn.facts)?);
        forms.push(logarithms);
    }
    if expr.contains(&degree) {
        let straight = degree.mul(&180.into());
        if !expr.contains(&PI) {
            forms = forms.iter().map(|form| form.substitute_one(&PI, &straight)).collect::<Result<_>>()?;
        }
        forms.push(expr.substitute_one(&PI, &straight)?);
    }
    turn.offer_all(forms)
}

pub(super) fn meets_equations(search: &Search, form: &Expr) -> bool {
    search.facts.zeros().iter().any(|zero| zero.symbol_filter() & form.symbol_filter() != 0)
}

pub(super) fn reduced_by_equations(turn: &mut Turn, expr: &Expr) -> Result<()> {
    let solved = turn.attempt(expr, |search| search.facts.solved(expr))?;
    turn.offer_all(solved)?;
    let (zeros, orders) = (turn.facts.zeros(), VARIABLE_ORDERS[usize::from(turn.level > 0)]);
    let reduced = turn.attempt(expr, |_| algebra::reductions(expr, &zeros, orders))?;
    turn.offer_all(reduced.flatten().unwrap_or_default())
}
