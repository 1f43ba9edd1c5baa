//! Moves that hand the parts of a form back to the search.

use super::Turn;
use crate::algebra::is_ring_operation;
use crate::expr::{Expr, ZERO};
use crate::limits::Result;
use crate::simplify::search::Search;

/// What a user's function gives is a new problem.
pub(super) fn by_user(turn: &mut Turn, expr: &Expr) -> Result<()> {
    for form in turn.users_forms(expr)? {
        turn.offer(form.clone())?;
        if form != *expr && (turn.level == 0 || turn.score(&form)? <= turn.score(expr)?) {
            let further = turn.group(&form)?;
            turn.then("Parts", further)?;
        }
    }
    Ok(())
}

pub(super) fn zero_test(turn: &mut Turn, sum: &Expr) -> Result<()> {
    if turn.is_zero(sum)? { turn.offer(ZERO) } else { Ok(()) }
}

pub(super) fn arguments(turn: &mut Turn, call: &Expr) -> Result<()> {
    let inner = call.map(|arg| turn.part(arg))?;
    turn.offer(inner)
}

/// Simplifies each kernel of a rational function.
fn each_kernel(search: &mut Search, expr: &Expr) -> Result<Expr> {
    if is_ring_operation(expr) {
        expr.map(|arg| each_kernel(search, arg))
    } else if is_fixed(expr) {
        Ok(expr.clone())
    } else {
        search.part(expr)
    }
}

/// Rounding inside a function that jumps could move it to another side of the jump.
fn is_fixed(kernel: &Expr) -> bool {
    !kernel.is_exact() && kernel.jumps()
}

/// Simplifies the kernels of a rational function, or the arguments of any other call.
pub(super) fn kernels(turn: &mut Turn, expr: &Expr) -> Result<()> {
    if is_fixed(expr) {
        return Ok(());
    }
    let inner =
        if is_ring_operation(expr) { each_kernel(turn, expr)? } else { expr.map(|arg| turn.part(arg))? };
    let inner = if inner == *expr { inner } else { turn.certain(&inner)? };
    turn.offer(inner)
}

pub(super) fn new_kernels(turn: &mut Turn, form: &Expr) -> Result<()> {
    let inner = each_kernel(turn, form)?;
    turn.offer(inner)
}
