//! Addition and multiple-angle formulas.

use super::quotients::{family, fold_quotients, sine_cosine_exponents};
use crate::algebra::expand;
use crate::expr::{B, E, Expr, ONE, PI, ZERO, plus, times};
use crate::limits::{self, Result};
use crate::number::Number;

/// The sine and the cosine of an angle.
type Pair = (Expr, Expr);

/// The sign in `cos(a + b) = cos a cos b + sign sin a sin b`.
fn sign_of(f: B) -> Number {
    Number::from(if f.is_circular() { -1 } else { 1 })
}

/// By de Moivre's formula and the binomial theorem.
fn multiple(f: B, (sine, cosine): &Pair, n: i64) -> Result<Pair> {
    limits::check_size(n as f64 * (8.0 + n as f64 / 512.0 + (sine.size() + cosine.size()) as f64))?;
    let (mut parts, mut binomial) = ([Vec::new(), Vec::new()], Number::ONE);
    for k in 0..=n {
        limits::tick()?;
        let coefficient = &binomial * &sign_of(f).powi(k / 2);
        parts[(k % 2) as usize].push(times([coefficient.into(), sine.powi(k), cosine.powi(n - k)]));
        binomial = &(&binomial * &(n - k).into()) / &(k + 1).into();
    }
    let [even, odd] = parts;
    Ok((plus(odd), plus(even)))
}

fn of_terms(f: B, terms: &[Expr]) -> Result<Pair> {
    let direct = |angle: &Expr| (angle.apply(family(f)[0]), angle.apply(family(f)[1]));
    let [term] = terms else {
        let (left, right) = terms.split_at(terms.len() / 2);
        let ((a, b), (c, d)) = (of_terms(f, left)?, of_terms(f, right)?);
        return Ok((a.mul(&d).add(&b.mul(&c)), b.mul(&d).add(&times([sign_of(f).into(), a, c]))));
    };
    let content =
        if term.coefficient().is_exact() { term.coefficient().content().numerator() } else { Number::ONE };
    if content <= Number::ONE || term.is_constant() && !term.has_call(B::is_inverse_trigonometric) {
        return Ok(direct(term));
    }
    limits::check_size(content.to_f64())?;
    multiple(f, &direct(&term.scale(&content.recip())), content.to_f64() as i64)
}

fn expand_one(kernel: &Expr) -> Result<Option<Expr>> {
    let Some((f, angle)) = kernel.unary().filter(|(f, _)| f.is_trigonometric()) else { return Ok(None) };
    let angle = expand(angle)?;
    limits::check_size(2f64.powi(angle.terms().len().min(1000) as i32))?;
    let (sine, cosine) = of_terms(f, angle.terms())?;
    let (m, n) = sine_cosine_exponents(f);
    let raised = |value: &Expr, exponent: i64| {
        if exponent == 0 { Ok(ONE) } else { expand(value).map(|value| value.powi(exponent)) }
    };
    Ok(Some(fold_quotients(&raised(&sine, m)?.mul(&raised(&cosine, n)?))))
}

/// Splits sums and multiples in the arguments of all circular and hyperbolic functions.
fn expand_angles(expr: &Expr) -> Result<Expr> {
    expr.rewrite(&mut expand_one)
}

pub(crate) fn trig_expand(expr: &Expr) -> Result<Expr> {
    expr.thread(&|member| {
        let expanded = expand(&expand_angles(member)?)?;
        let reduced = limits::attempt(64 * expanded.size(), || {
            expand(&expand_angles(&super::trig_reduce(&expanded)?)?)
        })?;
        let shorter =
            reduced.filter(|reduced| reduced.terms().len() < expanded.terms().len()).unwrap_or(expanded);
        Ok(plus(shorter.terms().iter().map(fold_quotients)))
    })
}

/// A product with each factor written in sines and cosines of single angles.
pub(crate) fn expand_factors(product: &Expr) -> Result<Expr> {
    super::in_sines_and_cosines(&expand_angles(product)?)
}

/// Removes inverse functions from the arguments of direct ones and of exponentials.
pub(crate) fn through_inverses(expr: &Expr) -> Result<Expr> {
    let opened = open_inverses(expr)?;
    if !opened.has_call(|f| matches!(f, B::ArcCot | B::ArcCoth)) {
        return Ok(opened);
    }
    // With `s = Sin[ArcCot[x]]`, the cosine is `x s` and `s^2 = 1/(x^2 + 1)`, also at 0.
    fn of_cotangent(part: &Expr) -> Option<(B, &Expr, &Expr)> {
        let (f, angle) = part.unary().filter(|(f, _)| f.is_trigonometric())?;
        Some((f, angle, angle.argument_of(if f.is_circular() { B::ArcCot } else { B::ArcCoth })?))
    }
    let sines = opened.rewrite(&mut |part| {
        Ok(of_cotangent(part).map(|(f, angle, x)| {
            let (m, n) = sine_cosine_exponents(f);
            angle.apply(family(f)[0]).powi(m + n).mul(&x.powi(n))
        }))
    })?;
    let sines = limits::attempt(64 * sines.size(), || expand(&sines))?.unwrap_or(sines);
    sines.rewrite(&mut |part| {
        let (sine, exponent) = part.base_exponent();
        let lowered = |((f, _, x), n): ((B, &Expr, &Expr), i64)| {
            x.powi(2).sub(&sign_of(f).into()).powi(-(n / 2)).mul(&sine.powi(n % 2))
        };
        Ok(of_cotangent(sine).zip(exponent.as_i64()).map(lowered))
    })
}

fn open_inverses(expr: &Expr) -> Result<Expr> {
    let is_inverse = |term: &Expr| matches!(term.split_coefficient().1, [only] if only.head_is(|f| f.is_inverse_trigonometric() || f == B::Log));
    expr.rewrite(&mut |part| {
        let Some(inside) = part.args().last().filter(|inside| inside.terms().iter().any(is_inverse)) else {
            return Ok(None);
        };
        if part.base_exponent().0 == &E {
            let factor = |term: &Expr| match (term.coefficient(), term.without_coefficient()) {
                (n, inverse)
                    if is_inverse(term)
                        && n.denominator().is_one()
                        && n.is_exact()
                        && (n.is_real() || n.is_imaginary()) =>
                {
                    let angle = inverse.scale(&(n / &n.content()));
                    angle.apply(B::Cosh).add(&angle.apply(B::Sinh)).pow(&n.content().into())
                }
                _ => term.exp(),
            };
            return Ok(Some(times(inside.terms().iter().map(factor)))
                .filter(|product| !product.has_call(B::is_trigonometric)));
        }
        let halved = inside.coefficient().denominator() == Number::from(2)
            && inside.without_coefficient().args().len() == 1;
        match part.builtin_head().filter(|f| f.is_trigonometric()) {
            // The denominator vanishes only at the poles of the tangent.
            Some(f @ (B::Tan | B::Tanh)) if halved => {
                let (sine, cosine) = of_terms(f, &[inside.scale(&2.into())])?;
                Ok(Some(sine.div(&ONE.add(&cosine))))
            }
            Some(_) => {
                let logarithmic =
                    inside.has_call(|f| f == B::Log).then(|| super::trig_to_exp(part)).transpose()?;
                logarithmic
                    .filter(|form| !form.contains(&E))
                    .map_or_else(|| expand_one(part), |form| Ok(Some(form)))
            }
            None => Ok(None),
        }
    })
}

/// `a Sin[x] + b Cos[x]`, or the same with Sinh and Cosh, as one function with a phase, if that is a known multiple of Pi.
pub(crate) fn phase_form(first: &Expr, second: &Expr) -> Option<Expr> {
    let is_cosine = |factor: &Expr| factor.is(B::Cos) || factor.is(B::Cosh);
    let (cosine, sine) =
        if first.factors().iter().any(is_cosine) { (first, second) } else { (second, first) };
    // `Cosh[x]` is the cosine of `-I x`, whose sine is `-I Sinh[x]`.
    let angle_of = |factor: &Expr| match factor.unary()? {
        (B::Cos, angle) if sine.factors().contains(&angle.apply(B::Sin)) => Some(angle.clone()),
        (B::Cosh, x) if sine.factors().contains(&x.apply(B::Sinh)) => Some(x.mul(&Expr::i()).neg()),
        _ => None,
    };
    let angle = cosine.factors().iter().find_map(angle_of)?;
    let (a, b) = (sine.div(&angle.apply(B::Sin)), cosine.div(&angle.apply(B::Cos)));
    let phase = Some(b.div(&a)).filter(Expr::is_constant)?.apply(B::ArcTan);
    if phase.without_coefficient() != PI || phase == ZERO {
        return None;
    }
    let amplitude = a.mul(&phase.apply(B::Sec));
    if !sine.factors().contains(&angle.apply(B::Sin)) {
        let turned = angle.add(&phase).distribute(&Expr::i());
        return Some(amplitude.mul(&Expr::i()).neg().mul(&turned.apply(B::Sinh)));
    }
    Some(match phase.coefficient().is_negative() {
        false => amplitude.mul(&angle.add(&phase).apply(B::Sin)),
        true => amplitude.neg().mul(&plus([angle.clone(), phase, PI.div(&2.into())]).apply(B::Cos)),
    })
}
