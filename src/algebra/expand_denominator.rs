//! ExpandNumerator, ExpandDenominator and ExpandAll.

use super::expand::{expand_sum, is_expandable};
use crate::expr::{B, Expr, times};
use crate::limits::Result;

/// Expands the numerator or the denominator of each term. Only negative integer powers are denominators.
pub(crate) fn expand_part(expr: &Expr, numerator: bool) -> Result<Expr> {
    let of_term = |term: &Expr| {
        let is_divisor = |factor: &Expr| {
            factor.base_exponent().1.number().is_some_and(|n| n.is_integer() && n.is_negative())
        };
        let (below, mut above): (Vec<_>, Vec<_>) = term.factors().iter().cloned().partition(is_divisor);
        let whole = Expr::from(term.coefficient().denominator());
        above.push(whole.clone());
        let (above, below) = (times(above), times(below.iter().map(Expr::recip).chain([whole])));
        match if numerator { is_expandable(&above) } else { is_expandable(&below) } {
            false => Ok(term.clone()),
            true if numerator => Ok(expand_sum(&above)?.div(&below)),
            true => Ok(above.div(&expand_sum(&below)?)),
        }
    };
    expr.thread(&|member| if member.is(B::Plus) { member.map(of_term) } else { of_term(member) })
}

pub(crate) fn expand_all(expr: &Expr) -> Result<Expr> {
    let inner = expr.map(expand_all)?;
    if inner.head_is(B::is_arithmetic) { expand_sum(&expand_part(&inner, false)?) } else { Ok(inner) }
}
