//! Multiplying out.

use super::{Frozen, Ring, Style, has_infinite_part};
use crate::expr::{B, Expr, ONE, plus, times};
use crate::functions::{call, with_exact_numbers};
use crate::limits::{self, Result};
use crate::number::Number;

/// Whether a term has a sum as a factor, to a power of at least 1.
fn is_expandable(term: &Expr) -> bool {
    term.factors().iter().any(|factor| {
        let (base, exponent) = factor.base_exponent();
        base.is(B::Plus) && exponent.rational().is_some_and(|exponent| *exponent >= Number::ONE)
    })
}

pub(crate) fn expand(expr: &Expr) -> Result<Expr> {
    expr.thread(&expand_sum)
}

fn expand_sum(expr: &Expr) -> Result<Expr> {
    if has_infinite_part(expr) || !expr.terms().iter().any(is_expandable) {
        return Ok(expr.clone());
    }
    let (open, mut done): (Vec<Expr>, Vec<Expr>) = expr.terms().iter().cloned().partition(is_expandable);
    // Many terms may have many variables between them, so each then gets a ring of its own.
    let batches = if open.len() > 64 || !expr.is_exact() { open } else { vec![Expr::sum_of(open.into())] };
    let mut size = 0;
    for batch in &batches {
        done.push(expand_product(batch)?);
        size += done[done.len() - 1].size();
        limits::check_size(size as f64)?;
    }
    Ok(call(B::Plus, done))
}

fn expand_product(product: &Expr) -> Result<Expr> {
    let mut sums = product.factors().iter().filter(|factor| is_expandable(factor));
    if let (Some(sum), None, true) =
        (sums.next().filter(|sum| sum.is(B::Plus)), sums.next(), product.is(B::Times))
    {
        let others = times(product.args().iter().filter(|factor| *factor != sum).cloned());
        return limits::nested(|| expand_sum(&expand_sum(sum)?.distribute(&others)));
    }
    with_exact_numbers(product, |exact, _| {
        let mut ring = Ring::new([exact], Style { polynomial: true, ..Style::default() })?;
        let fraction = ring.convert(exact)?;
        let expanded = ring.expanded_expr(&fraction)?;
        // Powers of one sum with symbolic exponents can join to a whole power.
        let may_join = ring.generators().iter().any(|generator| generator.base.head_is(B::is_arithmetic));
        if may_join && expanded != *exact { limits::nested(|| expand_sum(&expanded)) } else { Ok(expanded) }
    })
}

/// Expands only the parts that pass the test or contain one that does.
pub(crate) fn expand_in(expr: &Expr, wanted: &dyn Fn(&Expr) -> Result<bool>) -> Result<Expr> {
    let mut frozen = Frozen::default();
    let masked = with_unwanted_frozen(expr, wanted, &mut frozen)?;
    frozen.thaw(&expand(&masked)?)
}

pub(super) fn with_unwanted_frozen(
    expr: &Expr,
    wanted: &dyn Fn(&Expr) -> Result<bool>,
    frozen: &mut Frozen,
) -> Result<Expr> {
    expr.replace(&mut |part| {
        let is_open = part.head_is(|head| head.is_arithmetic() || head.is_container());
        Ok(if !is_open {
            Some(part.clone())
        } else {
            (part.is(B::Plus) && !wanted(part)?).then(|| frozen.freeze(part))
        })
    })
}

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
            below.extend((!down.is_empty()).then(|| base.pow(&plus(down).neg())));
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
