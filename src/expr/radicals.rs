//! Products of rational powers of rationals, such as `Sqrt[8]` and `(-2)^(1/3) Sqrt[6]`.

use super::{B, Expr, sort};
use crate::number::{Number, coprime_basis, partial_factors, valuation};
use std::borrow::Cow;
use std::collections::BTreeMap;

#[inline]
pub(super) fn as_numeric_radical(expr: &Expr) -> Option<(&Number, &Number)> {
    let (base, exponent) = expr.binary(B::Power)?;
    Some((base.rational().filter(|base| !base.is_zero())?, exponent.rational()?))
}

/// Rewrites a coefficient times radicals with exponents below 1 in size, one radical per exponent.
///
/// Each prime's exponent is rounded towards zero, as in `1/Sqrt[2]`. With `positive` it is rounded
/// down, as in `Sqrt[2]/2`, which makes the radicals independent of the coefficient.
pub(super) fn normalize<'a>(
    mut coefficient: Number,
    radicals: impl IntoIterator<Item = (&'a Number, &'a Number)>,
    positive: bool,
) -> (Number, Vec<Expr>) {
    let mut turn = Number::ZERO;
    let mut powers: Vec<(Number, Number)> = Vec::new();
    for (base, exponent) in radicals {
        if base.is_negative() {
            turn = &turn + exponent;
        }
        for (part, sign) in [(base.numerator().abs(), 1), (base.denominator(), -1)] {
            let factors = partial_factors(&part).into_iter();
            powers.extend(factors.map(|(prime, count)| (prime, exponent * &(sign * count).into())));
        }
    }
    let mut groups: BTreeMap<Number, Number> = BTreeMap::new();
    for prime in coprime_basis(powers.iter().map(|power| power.0.clone())) {
        let share = |(base, exponent): &(Number, Number)| exponent * &valuation(base, &prime).into();
        let inside = powers.iter().map(share).fold(Number::ZERO, |sum, part| &sum + &part);
        let outside =
            Number::from(if coefficient.is_exact() { valuation(&coefficient.content(), &prime) } else { 0 });
        let total = &inside + &outside;
        let whole = if positive { total.floor() } else { total.truncate() };
        coefficient = &coefficient * &prime.pow(&(&whole - &outside));
        let fraction = &total - &whole;
        if !fraction.is_zero() {
            let base = groups.entry(fraction.abs()).or_insert(Number::ONE);
            *base = if fraction.is_negative() { &*base / &prime } else { &*base * &prime };
        }
    }
    let half = Number::ratio(1, 2);
    if turn.denominator() == Number::from(2) {
        (coefficient, turn) = (&coefficient * &Number::i(), &turn - &half);
    } else if !turn.is_integer() && coefficient.is_imaginary() {
        (coefficient, turn) = (coefficient.im().clone(), &turn + &half);
    }
    if !turn.floor().is_even() {
        coefficient = -&coefficient;
    }
    let turn = &turn - &turn.floor();
    let radical = |base: Number, exponent: Number| Expr::settled(B::Power, [base.into(), exponent.into()]);
    let mut factors = Vec::new();
    match groups.get_mut(&turn) {
        _ if turn.is_zero() => {}
        Some(base) if base.is_integer() => *base = -&*base,
        _ => factors.push(radical((-1).into(), turn)),
    }
    factors.extend(groups.into_iter().map(|(exponent, base)| {
        if base.numerator().is_one() { radical(base.recip(), -&exponent) } else { radical(base, exponent) }
    }));
    sort(&mut factors);
    (coefficient, factors)
}

/// A term's coefficient, and the factors by which like terms are recognised.
#[inline]
pub(super) fn like_term_key(term: &Expr) -> (Number, Cow<'_, [Expr]>) {
    let (coefficient, factors) = term.split_coefficient();
    if factors.first().is_some_and(Expr::is_user_symbol) {
        return (coefficient.clone(), Cow::Borrowed(factors));
    }
    let numeric = factors.iter().take_while(|factor| factor.base_exponent().0.is_number());
    if numeric
        .filter_map(as_numeric_radical)
        .all(|(base, exponent)| base.is_integer() && exponent.is_positive())
    {
        return (coefficient.clone(), Cow::Borrowed(factors));
    }
    let (coefficient, mut key) =
        normalize(coefficient.clone(), factors.iter().filter_map(as_numeric_radical), true);
    key.extend(factors.iter().filter(|factor| as_numeric_radical(factor).is_none()).cloned());
    sort(&mut key);
    (coefficient, Cow::Owned(key))
}
