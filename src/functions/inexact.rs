//! Passing between inexact and exact numbers.

use super::numeric;
use crate::expr::{B, Expr};
use crate::limits::Result;
use crate::number::{Number, Precision};
use rustc_hash::FxHashSet;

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

/// Runs an exact operation on input with inexact numbers, and makes the result inexact again.
pub(crate) fn with_exact_numbers(expr: &Expr, operation: impl FnOnce(&Expr) -> Result<Expr>) -> Result<Expr> {
    let Some(precision) = expr.precision() else { return operation(expr) };
    let exact = made_exact(expr)?;
    if exact == *expr {
        return operation(expr);
    }
    let mut untouched = FxHashSet::default();
    expr.walk(&mut |part| {
        untouched.extend(
            (part.is_exact() && !part.is_constant() && !part.head_is(B::is_arithmetic)).then_some(part),
        );
        true
    });
    let restorer = Restorer { precision, untouched };
    restorer.restore(&operation(&exact)?)
}

/// The arguments of unknown functions stay, as `f[1.]` need not be `f[1]`, and so do those of functions that jump.
fn made_exact(expr: &Expr) -> Result<Expr> {
    match expr.number() {
        Some(number) => Ok(number.rationalized().into()),
        None if expr.is_exact() || expr.is_unknown_call() || expr.jumps() || expr.is(B::Piecewise) => {
            Ok(expr.clone())
        }
        None => expr.map(made_exact),
    }
}

struct Restorer<'a> {
    precision: Precision,
    untouched: FxHashSet<&'a Expr>,
}

impl Restorer<'_> {
    fn restore(&self, expr: &Expr) -> Result<Expr> {
        match (expr.builtin_head(), expr.args()) {
            _ if expr.is_constant() => numeric(expr, self.precision),
            (None, _) => Ok(expr.clone()),
            _ if self.untouched.contains(expr)
                || expr.jumps()
                || expr.is(B::Piecewise)
                || expr.is_unknown_call() =>
            {
                Ok(expr.clone())
            }
            (Some(B::Power), [base, exponent]) if exponent.is_number() => {
                Ok(self.restore(base)?.pow(exponent))
            }
            (Some(B::Power), [base, exponent]) if base.is_constant() => {
                Ok(base.pow(&self.restore(exponent)?))
            }
            (Some(B::Times), _) => self.product(expr),

            _ => expr.map(|arg| self.restore(arg)),
        }
    }

    /// Sums are scaled to a leading coefficient of 1, as in `0.5 + x` for `(1 + 2 x)/2`.
    fn product(&self, product: &Expr) -> Result<Expr> {
        let (coefficient, factors) = product.split_coefficient();
        let mut coefficient = coefficient.clone();
        let mut factors = factors.to_vec();
        for factor in &mut factors {
            let (base, exponent) = factor.base_exponent();
            if let (Some(last), Some(n), true) = (base.args().last(), exponent.as_i64(), base.is(B::Plus)) {
                let lead = last.coefficient().abs();
                coefficient = &coefficient * &lead.powi(n);
                *factor = base.distribute(&lead.recip().into()).powi(n);
            }
        }
        // A sum keeps the coefficient if it stands alone, or if without it it has endless decimals.
        let is_endless =
            |term: &Expr| !(&Number::from(10).powi(30) / &term.coefficient().denominator()).is_integer();
        let keeps =
            |sum: &Expr| sum.is(B::Plus) && (factors.len() == 1 || sum.terms().iter().any(is_endless));
        if let Some(at) = factors.iter().position(keeps) {
            factors[at] = factors[at].distribute(&std::mem::replace(&mut coefficient, Number::ONE).into());
        }
        let coefficient =
            if coefficient.abs().is_one() { coefficient } else { coefficient.inexact(self.precision) };
        let restored = factors.iter().map(|factor| self.restore(factor)).chain([Ok(coefficient.into())]);
        Ok(product.with_args(restored.collect::<Result<_>>()?))
    }
}
