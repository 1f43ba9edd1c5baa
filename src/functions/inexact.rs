//! Rationalize and Chop.

use crate::expr::Expr;
use crate::limits::Result;
use crate::number::Number;

/// With no tolerance, a real becomes a fraction only if a much simpler one rounds to it.
pub(crate) fn rationalize(expr: &Expr, tolerance: Option<&Number>) -> Result<Expr> {
    let part = |real: &Number| match (tolerance, real.precision()) {
        (_, None) => real.clone(),
        (Some(tolerance), _) if tolerance.is_zero() => real.rationalized(),
        (Some(tolerance), _) => real.exact_value().simplest_within(&tolerance.exact_value()),
        (None, Some(precision)) => {
            let exact = real.rationalized();
            let simple = exact.is_zero()
                || exact.numerator().abs().log2() + exact.denominator().log2()
                    < f64::from(precision.bits()) - 13.0;
            if simple || exact.is_integer() { exact } else { real.clone() }
        }
    };
    expr.replace(&mut |inner| {
        let number = inner.number().map(|n| Number::complex(part(n.re()), part(n.im())).into());
        Ok(if inner.is_exact() { Some(inner.clone()) } else { number })
    })
}

pub(crate) fn chop(expr: &Expr, tolerance: &Number) -> Result<Expr> {
    let part = |real: &Number| {
        if !real.is_exact() && real.abs().compare(tolerance).is_lt() { Number::ZERO } else { real.clone() }
    };
    expr.replace(&mut |inner| Ok(inner.number().map(|n| Number::complex(part(n.re()), part(n.im())).into())))
}
