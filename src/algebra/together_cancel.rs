//! Together, Cancel and the zero test.

use crate::expr::{B, Expr, INDETERMINATE, plus, times};
use crate::functions::with_exact_numbers;
use crate::limits::{self, Result, warn};
use crate::number::Precision;
use crate::ring::{Domain, Fraction, Ring, Style};
use std::collections::BTreeMap;

/// Whether arithmetic joins an infinity to the rest, so that the laws of a field do not hold.
pub(crate) fn has_infinite_part(expr: &Expr) -> bool {
    !expr.is_finite()
        && (expr.is_exceptional()
            || expr.head_is(B::is_arithmetic) && expr.descend(|| expr.args().iter().any(has_infinite_part)))
}

/// Threads a rewriting of rational functions, and gives it exact, finite input with no zero denominator.
pub(super) fn rewriting(expr: &Expr, operation: impl Fn(&Expr) -> Result<Expr> + Sync) -> Result<Expr> {
    rewriting_decimals(expr, |member, _| operation(member))
}

/// `rewriting`, for an operation that also gets the precision that the member had.
pub(super) fn rewriting_decimals(
    expr: &Expr,
    operation: impl Fn(&Expr, Option<Precision>) -> Result<Expr> + Sync,
) -> Result<Expr> {
    expr.thread(&|member| {
        if !member.head_is(B::is_arithmetic) || has_infinite_part(member) {
            return Ok(member.clone());
        }
        with_exact_numbers(member, |exact, precision| match operation(exact, precision) {
            Err(error) if error.is_zero_denominator() => {
                let resolved = resolve_poles(exact, &mut is_zero)?;
                if resolved == *exact || has_infinite_part(&resolved) {
                    Ok(resolved)
                } else {
                    operation(&resolved, precision)
                }
            }
            outcome => outcome,
        })
    })
}

/// Replaces each quotient whose denominator is zero by `ComplexInfinity` or `Indeterminate`.
pub(crate) fn resolve_poles(expr: &Expr, is_zero: &mut impl FnMut(&Expr) -> Result<bool>) -> Result<Expr> {
    let is_divisor = |factor: &Expr| factor.base_exponent().1.is_negative_number();
    if !expr.factors().iter().any(is_divisor) {
        return expr.map(|arg| resolve_poles(arg, is_zero));
    }
    let mut factors = Vec::new();
    let mut has_pole = false;
    for factor in expr.factors() {
        let (base, exponent) =
            if is_divisor(factor) { factor.base_exponent() } else { (factor, &crate::expr::ONE) };
        let resolved = limits::nested(|| resolve_poles(base, is_zero))?;
        has_pole |= is_divisor(factor) && !resolved.is_atom() && is_zero(&resolved)?;
        factors.push(if resolved.is_same(base) { factor.clone() } else { resolved.pow(exponent) });
    }
    if !has_pole {
        return Ok(if factors == expr.factors() { expr.clone() } else { times(factors) });
    }
    warn("a denominator is identically zero".into());
    for factor in factors.iter().filter(|factor| !is_divisor(factor)) {
        if factor.is_symbol(B::Indeterminate) || is_zero(factor)? {
            return Ok(INDETERMINATE);
        }
    }
    Ok(Expr::complex_infinity())
}

/// Whether the expression is zero as a rational function of its kernels, given their algebraic relations.
pub(crate) fn is_zero(expr: &Expr) -> Result<bool> {
    if let Some(pairs) = super::by_kernels(expr)? {
        let zeros = limits::map_items(&pairs, expr.depth(), |pair| is_zero_in_one_ring(&pair.1))?;
        return Ok(zeros.into_iter().all(|is_zero| is_zero));
    }
    is_zero_in_one_ring(expr)
}

fn is_zero_in_one_ring(expr: &Expr) -> Result<bool> {
    let test = || {
        let mut ring = Ring::new([expr], Style { deflate: true, generic: true, ..Style::ALGEBRAIC })?;
        let fraction = ring.convert(expr)?;
        // Radicals of polynomials can make a product of non-zero factors vanish.
        let related = fraction.select(|id, exponent| exponent > 0 && ring.involves(id, ring.radicals()));
        let once = Fraction::new(1.into(), related.ids(1).map(|id| (id, 1)).collect());
        Ok(fraction.is_zero() || once.powers.len() > 1 && ring.flatten(&once)?.is_zero())
    };
    Ok(!has_infinite_part(expr) && limits::attempt(u64::MAX, test)?.unwrap_or(false))
}

pub(crate) fn together(expr: &Expr, domain: &Domain) -> Result<Expr> {
    rewriting_decimals(expr, |member, precision| without_blurred(combine(member, domain)?, precision))
}

pub(crate) fn cancel(expr: &Expr, domain: &Domain) -> Result<Expr> {
    rewriting_decimals(expr, |member, precision| {
        let cancelled = if member.is(B::Plus) {
            member.map(|term| combine(term, domain))
        } else {
            combine(member, domain)
        };
        without_blurred(cancelled?, precision)
    })
}

fn without_blurred(sum: Expr, precision: Option<Precision>) -> Result<Expr> {
    match precision {
        Some(precision) => super::decimals::cancel_blurred(&sum, precision),
        None => Ok(sum),
    }
}

/// Whether there is nothing to put together or to cancel.
fn is_integral_polynomial(expr: &Expr) -> bool {
    let is_power = |factor: &Expr| {
        let (base, exponent) = factor.base_exponent();
        factor.is_integer() || base.is_user_symbol() && exponent.as_i64().is_some_and(i64::is_positive)
    };
    expr.terms().iter().all(|term| term.factors().iter().all(is_power))
}

fn combine(expr: &Expr, domain: &Domain) -> Result<Expr> {
    if !matches!(domain, Domain::Modular(_)) && is_integral_polynomial(expr) {
        return Ok(expr.clone());
    }
    let mut ring = Ring::over(domain, [expr], Style::default())?;
    let fraction = ring.convert(expr)?;
    if let Domain::Modular(prime) = domain {
        let [top, bottom] = ring.modular_sides(&fraction, prime)?;
        return Ok(ring.poly_expr(&top)?.div(&ring.poly_expr(&bottom)?));
    }
    let mut fraction = ring.lowest_terms(&fraction)?;
    if !expr.is(B::Plus) {
        return ring.like_product(&fraction, expr);
    }
    // Multiplying out can apply a relation, and so reveal another common factor.
    for _ in 0..ring.relations.len() + usize::from(!ring.relations.is_empty()) {
        let mut merged = ring.merge_side(&fraction, 1)?;
        if ring.written_denominator(&merged, expr)?.is_none() {
            merged = ring.merge_side(&merged, -1)?;
        }
        if merged == fraction {
            break;
        }
        fraction = ring.lowest_terms(&merged)?;
    }
    ring.like_sum(&fraction, expr)
}

/// The sums that have a variable are put over common denominators as those are written. Nothing is multiplied out
/// or cancelled, so the work is linear, however many other symbols there are.
pub(crate) fn as_one_quotient(expr: &Expr, x: &Expr) -> Expr {
    let inner = |part: &Expr| expr.descend(|| as_one_quotient(part, x));
    match (expr.builtin_head(), expr.args()) {
        _ if !expr.contains(x) => expr.clone(),
        (Some(B::Power), [base, exponent]) if exponent.is_integer() => inner(base).pow(exponent),
        (Some(B::Times), factors) => times(factors.iter().map(inner)),
        (Some(B::Plus), terms) => {
            let terms: Vec<Expr> = terms.iter().map(inner).collect();
            let mut lowest = BTreeMap::<&Expr, i64>::new();
            for (base, exponent) in terms.iter().flat_map(Expr::factors).map(Expr::base_exponent) {
                if let Some(exponent) = exponent.as_i64().filter(|&n| n < 0 && base.contains(x)) {
                    lowest.entry(base).and_modify(|n| *n = exponent.min(*n)).or_insert(exponent);
                }
            }
            let reciprocal = times(lowest.into_iter().map(|(base, exponent)| base.powi(exponent)));
            plus(terms.iter().map(|term| term.div(&reciprocal))).mul(&reciprocal)
        }
        _ => expr.clone(),
    }
}
