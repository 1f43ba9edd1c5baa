//! Exact operations on input with decimals: the numbers are made exact, and the result is rounded again.

use super::numeric;
use crate::expr::{B, Expr};
use crate::limits::{self, Result};
use crate::number::{Number, Precision};
use rustc_hash::FxHashSet;

/// The operation gets the precision that its input had. It is also run on the exact terms of a sum alone, and a term
/// of the result that those give by themselves stays exact.
pub(crate) fn with_exact_numbers(
    expr: &Expr,
    mut operation: impl FnMut(&Expr, Option<Precision>) -> Result<Expr>,
) -> Result<Expr> {
    if expr.is_exact() { operation(expr, None) } else { through_exact_numbers(expr, &mut operation) }
}

fn through_exact_numbers(
    expr: &Expr,
    operation: &mut dyn FnMut(&Expr, Option<Precision>) -> Result<Expr>,
) -> Result<Expr> {
    let exact = made_exact(expr)?;
    if exact == *expr {
        return operation(expr, expr.precision());
    }
    let result = operation(&exact, expr.precision())?;
    let exact_part = Expr::sum_of(expr.terms().iter().filter(|term| term.is_exact()).cloned().collect());
    let mut exact_terms = FxHashSet::default();
    if !exact_part.is_zero() && result.without_coefficient().is(B::Plus) {
        let alone = limits::attempt(u64::MAX, || operation(&exact_part, None))?.unwrap_or(exact_part);
        let distributed = alone.without_coefficient().distribute(&alone.coefficient().into());
        exact_terms.extend(alone.terms().iter().chain(distributed.terms()).cloned());
    }
    Rounding::of(expr).restore_except(&result, &exact_terms)
}

/// `f[1.]` need not be `f[1]` for an unknown function, nor for one that jumps.
pub(crate) fn keeps_its_decimals(call: &Expr) -> bool {
    call.is_unknown_call() || call.jumps() || call.is(B::Piecewise)
}

pub(crate) fn made_exact(expr: &Expr) -> Result<Expr> {
    expr.replace(&mut |part| {
        Ok(match part.number() {
            Some(number) => Some(number.rationalized().into()),
            None if part.is_exact() || keeps_its_decimals(part) => Some(part.clone()),
            None => None,
        })
    })
}

/// A call, or a power whose exponent is not a number: what algebra takes as a whole.
fn is_kernel(expr: &Expr) -> bool {
    match expr.binary(B::Power) {
        Some((_, exponent)) => !exponent.is_number(),
        None => expr.head_is(B::is_function),
    }
}

/// Which numbers of a result come from the decimals of an input.
pub(crate) struct Rounding {
    precision: Option<Precision>,
    /// The exact kernels and roots of the input.
    untouched: FxHashSet<Expr>,
    /// The kernels of the input that have decimals. A new kernel with none of their symbols has none either.
    /// `None` if any kernel may have them.
    inexact_kernels: Option<Vec<Expr>>,
}

impl Rounding {
    pub fn of(input: &Expr) -> Self {
        let (mut untouched, mut inexact_kernels) = (FxHashSet::default(), Vec::new());
        input.walk(&mut |part| {
            let is_root = !part.base_exponent().1.is_integer();
            if !part.is_exact() && is_kernel(part) {
                inexact_kernels.push(part.clone());
            } else if part.is_exact() && !part.is_constant() && (is_root || is_kernel(part)) {
                untouched.insert(part.clone());
            }
            true
        });
        Self { precision: input.precision(), untouched, inexact_kernels: Some(inexact_kernels) }
    }

    /// For an operation that puts decimals in the place of a variable.
    pub fn into_all_kernels(self) -> Self {
        Self { inexact_kernels: None, ..self }
    }

    pub fn restore(&self, result: &Expr) -> Result<Expr> {
        self.restore_except(result, &FxHashSet::default())
    }

    /// These terms of the result stay exact.
    pub fn restore_except(&self, result: &Expr, exact_terms: &FxHashSet<Expr>) -> Result<Expr> {
        let Some(precision) = self.precision else { return Ok(result.clone()) };
        let restorer = Restorer { rounding: self, precision };
        let sum = result.without_coefficient();
        if exact_terms.is_empty() || !sum.is(B::Plus) {
            return restorer.restore(result);
        }
        let term =
            |term: &Expr| if exact_terms.contains(term) { Ok(term.clone()) } else { restorer.restore(term) };
        let sum = sum.distribute(&result.coefficient().into());
        Ok(super::call(B::Plus, sum.terms().iter().map(term).collect::<Result<Vec<_>>>()?))
    }

    fn leaves_exact(&self, part: &Expr) -> bool {
        let is_unrelated = |inexact: &Vec<Expr>| {
            !part.any(&|inner| inner.is_user_symbol() && inexact.iter().any(|kernel| kernel.contains(inner)))
        };
        self.untouched.contains(part)
            || is_kernel(part) && self.inexact_kernels.as_ref().is_some_and(is_unrelated)
    }
}

struct Restorer<'a> {
    rounding: &'a Rounding,
    precision: Precision,
}

impl Restorer<'_> {
    fn restore(&self, expr: &Expr) -> Result<Expr> {
        match (expr.builtin_head(), expr.args()) {
            _ if expr.is_constant() => numeric(expr, self.precision),
            (None, _) => Ok(expr.clone()),
            _ if keeps_its_decimals(expr) || self.rounding.leaves_exact(expr) => Ok(expr.clone()),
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
