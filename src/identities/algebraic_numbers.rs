//! Algebraic numbers: denesting, and short forms that are read off the minimal polynomial.

use crate::algebra::{self, expand};
use crate::expr::{B, Expr, HALF, ONE, PI, plus};
use crate::flint::Algebraic;
use crate::functions::{algebraic_value, constant_sign, enclose};
use crate::limits::Result;
use crate::number::{Number, partial_factors};
use crate::ring::Domain;

const MAX_ROOT_ORDER: i64 = 5;
const MAX_MULTIPLIERS: usize = 27;
const BITS: u32 = 128;

fn nesting(expr: &Expr) -> u32 {
    let is_root = expr.binary(B::Power).is_some_and(|(_, exponent)| !exponent.is_integer());
    u32::from(is_root) + expr.descend(|| expr.args().iter().map(nesting).max().unwrap_or(0))
}

/// `Sqrt[a + b] = Sqrt[(a + d)/2] + Sign[b] Sqrt[(a - d)/2]` with `d = Sqrt[a^2 - b^2]`, for `a > |b|`.
fn split_square_root(a: &Expr, b: &Expr) -> Result<Option<Expr>> {
    let difference = expand(&a.powi(2).sub(&b.powi(2)))?;
    let (Some(sign), true) = (
        constant_sign(b),
        [a, &difference].iter().all(|part| constant_sign(part).is_some_and(|sign| sign.is_gt())),
    ) else {
        return Ok(None);
    };
    let halves = [a.add(&difference.sqrt()), a.sub(&difference.sqrt())].map(|sum| sum.mul(&HALF));
    Ok(halves
        .iter()
        .all(|half| !half.has_call(|head| head == B::Plus))
        .then(|| halves[0].sqrt().add(&halves[1].sqrt().mul(&(sign as i64).into()))))
}

/// A root denests if some multiple of the radicand is a power in the radicand's own field. The primes
/// of such a multiplier divide the norm or the order.
fn by_multipliers(radicand: &Expr, order: i64) -> Result<Option<Expr>> {
    let Some(value) = algebraic_value(radicand)?.filter(|value| value.degree() * order as u64 <= 32) else {
        return Ok(None);
    };
    let polynomial = value.minimal_polynomial();
    let norm = &(&polynomial[0] * &polynomial[polynomial.len() - 1]).abs() * &order.into();
    let mut multipliers = vec![Number::ONE];
    for (prime, _) in partial_factors(&norm) {
        multipliers = (0..order)
            .flat_map(|power| multipliers.iter().map(|k| k * &prime.powi(power)).collect::<Vec<_>>())
            .take(MAX_MULTIPLIERS)
            .collect();
    }
    let exponent = Number::ratio(1, order);
    for multiplier in multipliers {
        if value.mul(&Algebraic::rational(&multiplier))?.pow(&exponent)?.degree() > value.degree() {
            continue;
        }
        let root = algebra::together(
            &radicand.distribute(&(&multiplier).into()).pow(&(&exponent).into()),
            &Domain::AUTOMATIC,
        )?;
        if nesting(&root) <= nesting(radicand) {
            return Ok(Some(expand(&root.div(&Expr::from(multiplier).pow(&exponent.into())))?));
        }
    }
    Ok(None)
}

fn denest_root(radicand: &Expr, order: i64) -> Result<Option<Expr>> {
    if constant_sign(radicand).is_some_and(|sign| sign.is_lt()) {
        return Ok(
            denest_root(&radicand.neg(), order)?.map(|root| root.mul(&Expr::ratio(1, order).minus_one_to()))
        );
    }
    match (order, radicand.terms()) {
        (2, [a, b])
            if nesting(radicand) == 1
                && constant_sign(radicand).is_some()
                && expand(&a.powi(2).sub(&b.powi(2)))?.is_number() =>
        {
            split_square_root(a, b)?.map_or_else(|| split_square_root(b, a), |root| Ok(Some(root)))
        }
        (4, _) => denest_root(radicand, 2)?
            .map(|root| Ok(denest_root(&root, 2)?.unwrap_or_else(|| root.sqrt())))
            .transpose(),
        (_, [_, _, ..]) => by_multipliers(radicand, order),
        _ => Ok(None),
    }
}

pub(crate) fn denest(expr: &Expr) -> Result<Expr> {
    expr.rewrite(&mut |part| {
        let Some((base, exponent)) =
            part.binary(B::Power).filter(|(base, _)| base.is_constant() && nesting(base) > 0)
        else {
            return Ok(None);
        };
        let Some(exponent) = exponent
            .rational()
            .filter(|exponent| (Number::from(2)..=MAX_ROOT_ORDER.into()).contains(&exponent.denominator()))
        else {
            return Ok(None);
        };
        let radicand = expand(&if base.is(B::Plus) {
            base.clone()
        } else {
            algebra::together(base, &Domain::AUTOMATIC)?
        })?;
        Ok(denest_root(&radicand, exponent.denominator().to_f64() as i64)?
            .map(|root| root.pow(&exponent.numerator().into())))
    })
}

/// The one of all the roots of the value's polynomial that enclosures leave.
fn matching_root(value: &Algebraic, roots: Vec<Expr>) -> Result<Option<Expr>> {
    let (ball, mut near) = (value.enclose(BITS), Vec::new());
    for root in roots {
        if enclose(&root, BITS)?.is_none_or(|enclosure| !enclosure.sub(&ball).excludes_zero()) {
            near.push(root);
        }
    }
    Ok(near.pop().filter(|_| near.is_empty()))
}

/// Solves a minimal polynomial that is linear or quadratic in a power of the variable.
fn by_radicals(value: &Algebraic) -> Result<Option<Expr>> {
    let polynomial = value.minimal_polynomial();
    let stride = (0..)
        .zip(&polynomial)
        .filter(|term| !term.1.is_zero())
        .fold(Number::ZERO, |common, (at, _)| common.gcd(&Number::Int(at)));
    let stride = stride.to_f64().max(1.0) as usize;
    let powers = match &polynomial.iter().step_by(stride).collect::<Vec<_>>()[..] {
        [c, b] => vec![Expr::from(&-*c / *b)],
        [c, b, a] => {
            let (centre, discriminant) = (&-*b / &(*a * &2.into()), &(*b * *b) - &(&(*a * *c) * &4.into()));
            let offset = Expr::from(&discriminant / &(*a * &2.into()).powi(2)).sqrt();
            vec![plus([(&centre).into(), offset.clone()]), plus([centre.into(), offset.neg()])]
        }
        _ => return Ok(None),
    };
    let turns = |power: &Expr| {
        let root = power.pow(&Expr::ratio(1, stride as i64));
        (0..stride as i64).map(move |k| root.mul(&Expr::ratio(2 * k, stride as i64).minus_one_to()))
    };
    matching_root(value, powers.iter().flat_map(turns).collect())
}

/// Values `Sin[r Pi]`, `Cos[r Pi]`, their doubles and `Tan[r Pi]` that are close to a double, simplest first.
fn nearby_trigonometric_values(value: f64, most_denominator: f64) -> Vec<Expr> {
    let size = value.abs();
    let angles = [
        (B::Sin, 1, size.asin()),
        (B::Cos, 1, size.acos()),
        (B::Sin, 2, (size / 2.0).asin()),
        (B::Cos, 2, (size / 2.0).acos()),
        (B::Tan, 1, size.atan()),
    ];
    let near = |(f, scale, angle): (B, i64, f64)| {
        let turns = Some(angle / std::f64::consts::PI).filter(|turns| *turns > 1e-6)?;
        let turns = convergent_near(turns, 40, most_denominator)?;
        Some(PI.scale(&turns).apply(f).mul(&(scale * value.signum() as i64).into()))
    };
    let mut forms: Vec<Expr> = angles.into_iter().filter_map(near).collect();
    forms.sort_by_key(Expr::complexity);
    forms
}

fn as_trigonometric_value(value: &Algebraic) -> Result<Option<Expr>> {
    let approximation = value.enclose(64).midpoint();
    for form in nearby_trigonometric_values(approximation, 12.0 * value.degree() as f64) {
        if algebraic_value(&form)?.is_some_and(|found| found.compare_real(value).is_eq()) {
            return Ok(Some(form));
        }
    }
    Ok(None)
}

/// Short forms with the digits of a real constant, which exact algebra has to confirm.
pub(crate) fn guesses(constant: &Expr) -> Result<Vec<Expr>> {
    let Some(ball) = enclose(constant, BITS)? else { return Ok(Vec::new()) };
    let approximation = ball.midpoint();
    let mut forms = nearby_trigonometric_values(approximation, 2000.0);
    // The enclosure of a sum of conjugates is not exactly real.
    let real_part =
        if ball.im().excludes_zero() { constant.clone() } else { Expr::call(B::Re, [constant.clone()]) };
    forms.extend(nearby_fraction(&real_part, 4096)?.map(Expr::from));
    forms.extend(
        nearby_fraction(&constant.powi(2), 4096)?
            .map(|square| Expr::from(square).sqrt().mul(&(approximation.signum() as i64).into())),
    );
    Ok(forms)
}

/// A root of a rational times a root of unity.
fn in_polar_form(value: &Algebraic) -> Result<Option<Expr>> {
    if value.is_real() || value.degree() > 8 {
        return Ok(None);
    }
    let modulus = value.mul(&value.conjugate())?.pow(&Number::ratio(1, 2))?;
    let Some(length) = by_radicals(&modulus)?.filter(|length| !length.has_call(|head| head == B::Plus))
    else {
        return Ok(None);
    };
    let turns = value.mul(&modulus.pow(&(-1).into())?)?.as_root_of_unity();
    Ok(turns.map(|turns| length.mul(&Expr::from(turns).minus_one_to())))
}

/// The simplest fraction near a real constant: a proposal, which exact algebra has to confirm.
pub(crate) fn nearby_fraction(constant: &Expr, most_denominator: i64) -> Result<Option<Number>> {
    let bounds = enclose(constant, 64)?.filter(|ball| ball.is_real()).and_then(|ball| ball.bounds());
    let Some((low, _)) = bounds else { return Ok(None) };
    let whole = low.floor();
    let part = convergent_near((&low - &whole).to_f64(), 30, most_denominator as f64);
    Ok(part.map(|part| &whole + &part))
}

/// The fraction that agrees to so many bits with a number between 0 and 1. With a small denominator it is a convergent
/// of the continued fraction, by Legendre's theorem.
fn convergent_near(value: f64, bits: i32, most_denominator: f64) -> Option<Number> {
    let (mut rest, mut earlier, mut latest) = (value, (1.0, 0.0), (0.0, 1.0));
    while latest.1 <= most_denominator {
        if (value - latest.0 / latest.1).abs() <= 0.5_f64.powi(bits) {
            return Some(Number::ratio(latest.0 as i64, latest.1 as i64));
        }
        let quotient = rest.recip().floor();
        rest = rest.recip() - quotient;
        (earlier, latest) = (latest, (quotient * latest.0 + earlier.0, quotient * latest.1 + earlier.1));
    }
    None
}

/// Other ways to write a constant, if it is algebraic.
pub(crate) fn forms(constant: &Expr) -> Result<Vec<Expr>> {
    let Some(value) = algebraic_value(constant)? else { return Ok(Vec::new()) };
    let mut forms: Vec<Expr> =
        value.as_root_of_unity().map(|turns| Expr::from(turns).minus_one_to()).into_iter().collect();
    if let Some(radicals) = by_radicals(&value)? {
        let denested = denest(&radicals)?;
        forms.extend([algebra::factor_terms(&denested, &[])?, denested, radicals]);
        forms.extend(in_polar_form(&value)?);
    } else if value.is_real() {
        forms.extend(as_trigonometric_value(&value)?);
    } else {
        let half = Algebraic::rational(&Number::ratio(1, 2));
        let re = value.add(&value.conjugate())?.mul(&half)?;
        let im = value
            .add(&re.mul(&Algebraic::rational(&(-1).into()))?)?
            .mul(&Algebraic::on_unit_circle(&Number::ratio(-1, 2), false)?)?;
        forms.extend(in_polar_form(&value)?);
        forms.extend(by_radicals(&re)?.zip(by_radicals(&im)?).map(|(re, im)| re.add(&im.mul(&Expr::i()))));
    }
    let golden = ONE.add(&Expr::int(5).sqrt()).mul(&HALF);
    if constant.contains(&B::GoldenRatio.into()) && forms.contains(&golden) {
        forms.push(B::GoldenRatio.into());
    }
    Ok(forms)
}
