//! Factorials, Gamma and Binomial whose arguments differ by integers.

use crate::algebra::{self, Domain, expand};
use crate::expr::{B, Expr, ONE, PI, ZERO, times};
use crate::functions::call;
use crate::limits::Result;
use crate::number::Number;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

/// Arguments that are further apart than this are not related.
const MAX_SHIFT: i64 = 40;

fn as_gammas(expr: &Expr) -> Result<Expr> {
    let gamma = |x: &Expr| Ok(expand(&x.add(&ONE))?.apply(B::Gamma));
    expr.rewrite(&mut |part| match (part.builtin_head(), part.args()) {
        (Some(B::Gamma), [x]) => gamma(&x.sub(&ONE)).map(Some),
        (Some(B::Factorial), [x]) => gamma(x).map(Some),
        (Some(B::Binomial), [n, k]) => Ok(Some(gamma(n)?.div(&gamma(k)?.mul(&gamma(&n.sub(k))?)))
            .filter(|ratio| ratio.is_finite() && !ratio.is_zero())),
        _ => Ok(None),
    })
}

/// An argument as the class that it belongs to, and a whole shift.
fn class_of(x: &Expr) -> Option<(Expr, i64)> {
    let shift = x.terms()[0].rational().map_or(Number::ZERO, Number::floor);
    Some((x.sub(&(&shift).into()), shift.as_i64().filter(|shift| shift.unsigned_abs() < 1 << 40)?))
}

/// Writes each Gamma through the one of its class with the lowest argument.
pub(super) fn over_common_arguments(expr: &Expr) -> Result<Expr> {
    let gammas = as_gammas(expr)?;
    let mut lowest: IndexMap<Expr, i64, FxBuildHasher> = IndexMap::default();
    for (class, shift) in gammas
        .find_all(|part| part.is(B::Gamma))
        .iter()
        .filter_map(|gamma| class_of(gamma.argument_of(B::Gamma)?))
    {
        lowest.entry(class).and_modify(|least| *least = shift.min(*least)).or_insert(shift);
    }
    gammas.replace(&mut |part| {
        let Some((class, shift)) = part.argument_of(B::Gamma).and_then(class_of) else { return Ok(None) };
        let Some(&least) = lowest.get(&class).filter(|&&least| shift - least <= MAX_SHIFT) else {
            return Ok(None);
        };
        Ok(Some(times(
            (least..shift).map(|k| class.add(&k.into())).chain([class.add(&least.into()).apply(B::Gamma)]),
        )))
    })
}

/// The Gamma factors of a product: argument and exponent.
fn gamma_factors(product: &Expr) -> Vec<(Expr, i64)> {
    let read = |factor: &Expr| {
        Some((factor.base_exponent().0.argument_of(B::Gamma)?.clone(), factor.base_exponent().1.as_i64()?))
    };
    product.factors().iter().filter_map(read).collect()
}

/// Uses `x Gamma[x] = Gamma[x + 1]` both ways, for as long as that removes a factor.
fn absorbed(product: &Expr) -> Result<Expr> {
    let mut best = product.clone();
    'again: for _ in 0..4 * MAX_SHIFT {
        for (x, exponent) in gamma_factors(&best) {
            let below = x.sub(&ONE);
            let raise = x.add(&ONE).apply(B::Gamma).div(&x.apply(B::Gamma));
            let lower = below.apply(B::Gamma).div(&x.apply(B::Gamma));
            for (change, linear) in [(raise, x.recip()), (lower, below)] {
                let unit = algebra::factor(&linear, &Domain::Rationals)?;
                // Factor may have negated the sum that this factor is to cancel.
                let sum = unit.without_coefficient();
                let negated = Some(sum.base_exponent()).map(|(base, n)| base.neg().pow(n)).filter(|other| {
                    best.factors().iter().any(|own| own.base_exponent().0 == other.base_exponent().0)
                });
                let unit = negated
                    .map_or(unit.factors().to_vec(), |other| vec![other, (-unit.coefficient()).into()]);
                let form = times(
                    unit.iter()
                        .chain([&change])
                        .map(|part| part.powi(exponent.signum()))
                        .chain([best.clone()]),
                );
                let degree = |form: &Expr| {
                    form.factors()
                        .iter()
                        .filter(|f| !f.is_number() && !f.base_exponent().0.is(B::Gamma))
                        .map(|f| f.base_exponent().1.coefficient().to_f64().abs())
                        .sum::<f64>()
                };
                if form.is_finite() && degree(&form) < degree(&best) {
                    best = form;
                    continue 'again;
                }
            }
        }
        break;
    }
    Ok(best)
}

/// Recognises `Binomial`, and the reflection formula.
fn recognized(product: &Expr) -> Expr {
    let gammas = gamma_factors(product);
    let gamma = |x: &Expr| x.apply(B::Gamma);
    for (a, b) in gammas
        .iter()
        .flat_map(|a| gammas.iter().map(move |b| (a, b)))
        .filter(|(a, b)| a.1.signum() == b.1.signum() && (a != b || a.1.abs() > 1))
    {
        let (sum, sign) = (a.0.add(&b.0), a.1.signum());
        if sum.is_one() {
            return product
                .mul(&PI.mul(&PI.mul(&a.0).apply(B::Csc)).div(&gamma(&a.0).mul(&gamma(&b.0))).powi(sign));
        }
        if let Some(top) = gammas.iter().find(|top| top.1.signum() != sign && top.0 == sum.sub(&ONE)) {
            let binomial = call(
                B::Binomial,
                [
                    top.0.sub(&ONE),
                    [&a.0, &b.0].into_iter().min_by_key(|x| x.complexity()).unwrap_or(&ZERO).sub(&ONE),
                ],
            );
            return product
                .mul(&times([binomial, gamma(&a.0), gamma(&b.0), gamma(&top.0).recip()]).powi(-sign));
        }
    }
    product.clone()
}

/// Gamma has poles where Binomial is finite, so a form for input with Binomial must have no Gamma
/// and no new denominator beside a Binomial.
fn is_safe(form: &Expr, input: &Expr) -> bool {
    let has_binomial = |expr: &Expr| expr.has_call(|head| head == B::Binomial);
    let has_gamma = |expr: &Expr| expr.has_call(|head| matches!(head, B::Gamma | B::Factorial));
    let divides = |factor: &Expr| factor.base_exponent().1.is_negative_number() && !input.contains(factor);
    !has_binomial(input)
        || has_gamma(input)
        || !(has_gamma(form) || has_binomial(form) && form.factors().iter().any(divides))
}

pub(super) fn forms(expr: &Expr) -> Result<Vec<Expr>> {
    let factored = algebra::factor(&over_common_arguments(expr)?, &Domain::Rationals)?;
    let merged = absorbed(&factored)?;
    let mut forms = vec![recognized(&merged), recognized(&factored), merged, factored];
    for form in std::mem::take(&mut forms) {
        let factorials = form
            .replace(&mut |part| Ok(part.argument_of(B::Gamma).map(|x| x.sub(&ONE).apply(B::Factorial))))?;
        if expr.has_call(|head| head == B::Factorial) {
            forms.push(factorials);
        }
        if expr.has_call(|head| head == B::Gamma) || !expr.has_call(|head| head == B::Factorial) {
            forms.push(form);
        }
    }
    forms.retain(|form| is_safe(form, expr));
    Ok(forms)
}
