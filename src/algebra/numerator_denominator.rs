//! Numerator and Denominator.

use crate::expr::{Expr, ONE, plus, times};

/// The numerator and the denominator of a term, by the signs of exponents as they are written.
pub(crate) fn split_fraction(expr: &Expr) -> (Expr, Expr) {
    let (mut above, mut below) = (Vec::new(), Vec::new());
    for factor in expr.factors() {
        let (base, exponent) = factor.base_exponent();
        if let Some(number) = factor.number() {
            above.push(number.numerator().into());
            below.push(number.denominator().into());
        } else if let Some(ratio) =
            base.rational().filter(|base| !base.is_integer() && base.is_positive() && exponent.is_number())
        {
            above.push(Expr::from(ratio.numerator()).pow(exponent));
            below.push(Expr::from(ratio.denominator()).pow(exponent));
        } else {
            let (down, up): (Vec<_>, Vec<_>) =
                exponent.terms().iter().cloned().partition(|term| term.coefficient().sign().is_lt());
            above.push(if down.is_empty() {
                factor.clone()
            } else if up.is_empty() {
                ONE
            } else {
                base.pow(&plus(up))
            });
            if !down.is_empty() {
                below.push(base.pow(&plus(down).neg()));
            }
        }
    }
    (times(above), times(below))
}

/// The same, with only numeric exponents counted. Unlike `x^n/x`, these parts are defined wherever `x^(n - 1)` is.
pub(crate) fn split_quotient(expr: &Expr) -> (Expr, Expr) {
    let (numeric, symbolic): (Vec<_>, Vec<_>) = expr.factors().iter().cloned().partition(|factor| {
        let (base, exponent) = factor.base_exponent();
        exponent.is_number() || base.is_positive_constant()
    });
    let (above, below) = split_fraction(&times(numeric));
    (above.mul(&times(symbolic)), below)
}
