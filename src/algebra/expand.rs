//! Expand.

use super::{Frozen, has_infinite_part};
use crate::expr::{B, Expr, times};
use crate::functions::{call, with_exact_numbers};
use crate::limits::Error;
use crate::limits::{self, Result};
use crate::number::{Number, modular_inverse};
use crate::ring::{Ring, Style};

/// Whether a term has a sum as a factor, to a power of at least 1.
pub(super) fn is_expandable(term: &Expr) -> bool {
    term.factors().iter().any(|factor| {
        let (base, exponent) = factor.base_exponent();
        base.is(B::Plus) && exponent.rational().is_some_and(|exponent| *exponent >= Number::ONE)
    })
}

pub(crate) fn expand(expr: &Expr) -> Result<Expr> {
    expr.thread(&expand_sum)
}

pub(super) fn expand_sum(expr: &Expr) -> Result<Expr> {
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

/// Brings the rational coefficients of expanded sums into the range of a positive modulus.
pub(crate) fn coefficients_modulo(expanded: &Expr, modulus: &Number) -> Result<Expr> {
    let reduced = |term: &Expr| match term.coefficient() {
        coefficient if coefficient.is_rational() => {
            let inverse = modular_inverse(&coefficient.denominator(), modulus)
                .ok_or_else(|| Error::argument("a denominator has no inverse for the modulus"))?;
            Ok(term.without_coefficient().scale(&(&coefficient.numerator() * &inverse).modulo(modulus)))
        }
        _ => Ok(term.clone()),
    };
    expanded.thread(&|sum| if sum.is(B::Plus) { sum.map(reduced) } else { reduced(sum) })
}
