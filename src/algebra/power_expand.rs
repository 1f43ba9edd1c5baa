//! PowerExpand.

use crate::expr::{B, Expr, plus, times};
use crate::limits::{self, Result};

/// Splits powers and logarithms of products and powers as if every base were positive.
pub(crate) fn power_expand(expr: &Expr) -> Result<Expr> {
    expr.rewrite(&mut |part| {
        let split = match (part.binary(B::Power), part.argument_of(B::Log)) {
            (Some((base, exponent)), _) if base.is(B::Times) => {
                times(base.args().iter().map(|factor| factor.pow(exponent)))
            }
            (Some((base, exponent)), _) if base.is(B::Power) => {
                base.base_exponent().0.pow(&base.base_exponent().1.mul(exponent))
            }
            (_, Some(x)) if x.is(B::Times) => plus(x.args().iter().map(|factor| factor.apply(B::Log))),
            (_, Some(x)) if x.is(B::Power) => x.base_exponent().0.apply(B::Log).mul(x.base_exponent().1),
            (_, Some(x)) if x.rational().is_some() && !x.is_integer() => {
                Expr::from(x.coefficient().numerator())
                    .apply(B::Log)
                    .sub(&Expr::from(x.coefficient().denominator()).apply(B::Log))
            }
            _ => return Ok(None),
        };
        (split != *part).then(|| limits::nested(|| power_expand(&split))).transpose()
    })
}
