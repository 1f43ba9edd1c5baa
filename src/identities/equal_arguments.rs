//! Kernels whose arguments are equal, though written differently.

use super::Prover;
use crate::expr::{B, Expr};
use crate::limits::Result;
use rustc_hash::FxHashMap;

/// Kernels of one kind beyond this many are not compared in pairs.
const MAX_ALIKE: usize = 24;
/// Makes kernels identical whose first arguments are equal but written differently.
pub(crate) fn unified(expr: &Expr, prover: &mut dyn Prover) -> Result<Expr> {
    let has_compound_argument = |part: &Expr| match part.args() {
        [base, exponent] if part.is(B::Power) => {
            !exponent.is_integer() && base.has_call(|head| head == B::Plus)
        }
        [only] => !part.head_is(B::is_trigonometric) && only.has_call(|head| head == B::Plus),
        _ => false,
    };
    let kernels = expr.find_all(has_compound_argument);
    if kernels.len() > MAX_ALIKE {
        return Ok(expr.clone());
    }
    let mut replacements = FxHashMap::default();
    for (at, kernel) in kernels.iter().enumerate() {
        let (first, rest) = (&kernel.args()[0], &kernel.args()[1..]);
        for other in kernels[..at]
            .iter()
            .filter(|other| other.call_head() == kernel.call_head() && other.args()[0] != *first)
        {
            if !replacements.contains_key(other) && prover.is_zero(&first.sub(&other.args()[0]))? {
                replacements.insert(
                    kernel.clone(),
                    kernel.with_args(other.args()[..1].iter().chain(rest).cloned().collect()),
                );
                break;
            }
        }
    }
    expr.substitute(&replacements)
}
