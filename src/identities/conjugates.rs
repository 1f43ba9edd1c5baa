//! Identities of the parts of complex numbers.

use crate::assume::Facts;
use crate::expr::{B, Expr, times};
use crate::limits::Result;

/// Beside `Arg`: `ArcTan[x, y] = Arg[x + I y]` for real `x` and `y`, and `Log[z] = Log[Abs[z]] + I Arg[z]`.
pub(crate) fn through_arguments(expr: &Expr, facts: &mut Facts) -> Result<Expr> {
    expr.replace(&mut |part| match (part.builtin_head(), part.args()) {
        (Some(B::ArcTan), [x, y]) if facts.is_real(x)? && facts.is_real(y)? => {
            Ok(Some(x.add(&y.mul(&Expr::i())).apply(B::Arg)))
        }
        (Some(B::Log), [z]) if expr.contains(&z.apply(B::Arg)) => {
            Ok(Some(z.apply(B::Abs).apply(B::Log).add(&z.apply(B::Arg).mul(&Expr::i()))))
        }
        _ => Ok(None),
    })
}

/// Writes `Re`, `Im`, `Sign` times `Abs` and even powers of `Abs` through `Conjugate`, where that may cancel.
pub(crate) fn through_conjugates(expr: &Expr) -> Result<Expr> {
    let count = expr
        .find_all(|part| part.head_is(|f| matches!(f, B::Re | B::Im | B::Abs | B::Sign | B::Conjugate)))
        .len();
    expr.rewrite(&mut |part| {
        let (base, exponent) = part.base_exponent();
        let signed = part
            .factors()
            .iter()
            .filter_map(|factor| factor.argument_of(B::Sign))
            .find(|z| part.factors().contains(&z.apply(B::Abs)));
        Ok(match (base.unary(), signed) {
            _ if count < 2 => None,
            (_, Some(z)) => {
                Some(times([part.clone(), z.clone(), z.apply(B::Sign).recip(), z.apply(B::Abs).recip()]))
            }
            (Some((B::Abs, z)), _) if exponent.number().is_some_and(|n| n.is_even()) => {
                Some(z.mul(&z.apply(B::Conjugate)).pow(&exponent.div(&2.into())))
            }
            (Some((B::Re, z)), _) if exponent.is_one() => Some(z.add(&z.apply(B::Conjugate)).div(&2.into())),
            (Some((B::Im, z)), _) if exponent.is_one() => {
                Some(z.sub(&z.apply(B::Conjugate)).div(&Expr::i().mul(&2.into())))
            }
            _ => None,
        })
    })
}
