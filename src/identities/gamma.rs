//! Factorials, Gamma and Binomial whose arguments differ by integers.
//!
//! The recurrence of Gamma holds wherever both sides are defined. Binomial is a quotient of Gammas
//! except where its top is a negative integer; see `binomials`.

use super::binomials;
use crate::algebra::{self, expand};
use crate::assume::Facts;
use crate::expr::{B, Expr, ONE, PI, ZERO, plus, times};
use crate::functions::call;
use crate::limits::Result;
use crate::number::Number;
use crate::ring::Domain;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

/// Arguments that are further apart than this are not related.
const MAX_SHIFT: i64 = 40;

fn as_gammas(expr: &Expr, binomials: &[Expr]) -> Result<Expr> {
    let gamma = |x: &Expr| Ok(expand(&x.add(&ONE))?.apply(B::Gamma));
    expr.rewrite(&mut |part| match (part.builtin_head(), part.args()) {
        (Some(B::Gamma), [x]) => gamma(&x.sub(&ONE)).map(Some),
        (Some(B::Factorial), [x]) => gamma(x).map(Some),
        (Some(B::Binomial), [n, k]) if binomials.contains(part) => {
            Ok(Some(gamma(n)?.div(&gamma(k)?.mul(&gamma(&n.sub(k))?)))
                .filter(|ratio| ratio.is_finite() && !ratio.is_zero()))
        }
        _ => Ok(None),
    })
}

/// An argument as the class that it belongs to, and a whole shift.
fn class_of(x: &Expr) -> Option<(Expr, i64)> {
    let shift = x.terms()[0].rational().map_or(Number::ZERO, Number::floor);
    Some((x.sub(&(&shift).into()), shift.as_i64().filter(|shift| shift.unsigned_abs() < 1 << 40)?))
}

/// `over_lowest`, for the binomial coefficients that are quotients of Gammas wherever the expression is defined.
pub(crate) fn over_common_arguments(expr: &Expr, facts: &mut Facts) -> Result<Expr> {
    over_lowest(expr, &binomials::regular(expr, facts)?)
}

/// Writes each Gamma, and each of the given binomial coefficients, through the Gamma of its class with the lowest argument.
fn over_lowest(expr: &Expr, binomials: &[Expr]) -> Result<Expr> {
    let gammas = as_gammas(expr, binomials)?;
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

/// Uses the formulas of reflection and multiplication to leave one of the arguments `z`, `-z` and `k z`, up to shifts.
/// The result is the same meromorphic function, and may have other removable singularities.
pub(crate) fn over_independent_arguments(expr: &Expr) -> Result<Expr> {
    const MAX_MULTIPLE: i64 = 12;
    let gammas = as_gammas(expr, &[])?;
    let varying = |x: &Expr| plus(x.terms().iter().filter(|term| term.rational().is_none()).cloned());
    let calls = gammas.find_all(|part| part.is(B::Gamma) && part.args().len() == 1);
    let directions: Vec<Expr> =
        calls.iter().map(|call| varying(&call.args()[0])).filter(|part| !part.is_zero()).collect();
    if calls.len() as i64 > MAX_SHIFT {
        return Ok(gammas);
    }
    let multiplied = |x: &Expr| {
        let is_multiple = |k: &i64| {
            let part = varying(x).distribute(&Expr::ratio(1, *k));
            directions.contains(&part) || directions.contains(&part.neg())
        };
        let k = (2..=MAX_MULTIPLE).rev().find(is_multiple).unwrap_or(1);
        let factors = (0..k).map(|j| x.add(&j.into()).distribute(&Expr::ratio(1, k)).apply(B::Gamma));
        times(factors.chain([
            PI.mul(&2.into()).pow(&Expr::ratio(1 - k, 2)),
            Expr::int(k).pow(&x.sub(&Expr::ratio(1, 2))),
        ]))
    };
    let is_reflected = |x: &Expr| match x.rational() {
        Some(number) => number - &number.floor() > Number::ratio(1, 2),
        None => x.looks_negative(),
    };
    let independent = gammas.replace(&mut |part| {
        let Some(x) = part.argument_of(B::Gamma) else { return Ok(None) };
        if !is_reflected(x) {
            return Ok(Some(multiplied(x)));
        }
        Ok(Some(PI.div(&x.distribute(&PI).apply(B::Sin)).div(&multiplied(&ONE.sub(x)))))
    })?;
    over_lowest(&independent, &[])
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
                    best.factors().iter().any(|chosen| chosen.base_exponent().0 == other.base_exponent().0)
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

/// Forms that are equal to the expression, and defined wherever it is.
pub(crate) fn forms(expr: &Expr, facts: &mut Facts) -> Result<Vec<Expr>> {
    let regular = binomials::regular(expr, facts)?;
    let all = expr.find_all(|part| part.is(B::Binomial));
    let mut proposals = forms_over(expr, &regular)?;
    if all != regular {
        proposals.extend(forms_over(expr, &all)?);
    }
    proposals.push(algebra::factor(&over_independent_arguments(expr)?, &Domain::Rationals)?);
    // Where Gamma has values at `z` and `1 - z`, `z` is no integer. So this needs no check.
    let mut forms = Vec::from_iter(Some(reflected(expr)).filter(|form| form != expr && form.is_finite()));
    for form in proposals {
        if !forms.contains(&form) && form.is_finite() && binomials::keeps_value(expr, &form, facts)? {
            forms.push(form);
        }
    }
    Ok(forms)
}

/// The expression with the recurrences applied as if no argument were at a pole.
pub(crate) fn function_expand(expr: &Expr) -> Result<Expr> {
    expr.thread(&|member| {
        let member = &super::recurrences::reduced(
            &super::hypergeometric::generically_elementary(&super::closed_forms::with_closed_forms(member)?)?,
            &mut Facts::new(&crate::expr::TRUE)?,
        )?;
        let reduced = over_lowest(member, &member.find_all(|part| part.is(B::Binomial)))?;
        if reduced == *member && !reduced.factors().iter().any(|factor| factor.base_exponent().0.is(B::Gamma))
        {
            return Ok(reduced);
        }
        let factored = algebra::factor(&reduced, &Domain::Rationals)?;
        let forms = [absorbed(&factored)?, reflected(&factored), factored, reduced];
        Ok(forms.into_iter().min_by_key(Expr::complexity).unwrap_or(ZERO))
    })
}

fn reflected(product: &Expr) -> Expr {
    Some(recognized(product))
        .filter(|form| !form.has_call(|head| head == B::Binomial))
        .unwrap_or_else(|| product.clone())
}

fn forms_over(expr: &Expr, binomials: &[Expr]) -> Result<Vec<Expr>> {
    let factored = algebra::factor(&over_lowest(expr, binomials)?, &Domain::Rationals)?;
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

    Ok(forms)
}
