//! Logarithms of numbers, and sums of logarithms.

use super::algebraic_numbers::nearby_fraction;
use crate::assume::{Facts, Signs};
use crate::expr::{B, Expr, HALF, ONE, plus, times};
use crate::functions::{algebraic_value, shown_real};
use crate::limits::Result;
use crate::number::{Number, coprime_basis, valuation};
use rustc_hash::FxHashMap;

/// A coefficient moves into a logarithm of a number only if the power has at most this many bits.
const MAX_POWER_BITS: f64 = 200.0;
const MAX_COMPARED: usize = 8;

fn rational_argument(part: &Expr) -> Option<&Number> {
    part.argument_of(B::Log)?.rational().filter(|number| number.is_positive())
}

/// `Log[a] = r Log[b]` for positive algebraic numbers with `a = b^r`.
fn as_multiples(expr: &Expr) -> Result<Expr> {
    let mut logarithms = expr.find_all(|part| part.is(B::Log) && part.is_constant() && shown_real(part));
    if logarithms.len() > MAX_COMPARED || logarithms.iter().all(|log| rational_argument(log).is_some()) {
        return Ok(expr.clone());
    }
    logarithms.sort_by_key(Expr::complexity);
    let mut multiples = FxHashMap::default();
    for (at, log) in logarithms.iter().enumerate() {
        for simpler in logarithms[..at].iter().filter(|simpler| !multiples.contains_key(*simpler)) {
            let Some(ratio) = nearby_fraction(&log.div(simpler), 12)? else { continue };
            let quotient = log.args()[0].mul(&simpler.args()[0].pow(&(-&ratio).into()));
            if algebraic_value(&quotient.sub(&ONE))?.is_some_and(|excess| excess.is_zero()) {
                multiples.insert(log.clone(), simpler.scale(&ratio));
                break;
            }
        }
    }
    expr.substitute(&multiples)
}

/// Writes the logarithms of rationals in terms of logarithms that are linearly independent.
pub(crate) fn over_coprime_basis(expr: &Expr) -> Result<Expr> {
    let in_polar_form = expr.replace(&mut |part| {
        let complex =
            part.argument_of(B::Log).filter(|z| z.number().is_some_and(|z| z.is_exact() && !z.is_real()));
        Ok(complex
            .map(|z| z.apply(B::Abs).powi(2).apply(B::Log).mul(&HALF).add(&z.apply(B::Arg).mul(&Expr::i()))))
    })?;
    let expr = &as_multiples(&in_polar_form)?;
    let logarithms = expr.find_all(|part| rational_argument(part).is_some());
    let basis = coprime_basis(
        logarithms.iter().filter_map(rational_argument).flat_map(|n| [n.numerator(), n.denominator()]),
    );
    expr.replace(&mut |part| {
        let term =
            |n: &Number, prime: &Number| Expr::from(prime).apply(B::Log).mul(&valuation(n, prime).into());
        Ok(rational_argument(part).map(|n| plus(basis.iter().map(|prime| term(n, prime)))))
    })
}

/// Forms with the logarithms joined. All arguments but one must be positive, and that one keeps its power.
pub(crate) fn joined(sum: &Expr, facts: &mut Facts) -> Result<Vec<Expr>> {
    let (mut positive, mut others) = (Vec::new(), Vec::new());
    for term in sum.terms() {
        if let (coefficient, [log]) = term.split_coefficient()
            && let Some(x) = log.argument_of(B::Log).filter(|_| coefficient.is_rational())
        {
            if facts.proves(x, Signs::NON_NEGATIVE)? { &mut positive } else { &mut others }.push((
                term,
                coefficient,
                x,
            ));
        }
    }
    let common = positive.iter().fold(Number::ZERO, |common, entry| common.gcd(entry.1));
    let mut plans = vec![(common.clone(), None), (-&common, None), (Number::ONE, None)];
    plans.extend(others.iter().take(2).map(|other| (other.1.clone(), Some(other))));
    let mut forms = Vec::new();
    for (scale, other) in plans.into_iter().filter(|_| !positive.is_empty()) {
        let members = || positive.iter().chain(other);
        let bits: f64 =
            members().map(|(_, c, x)| (*c / &scale).to_f64().abs() * x.coefficient().bits() as f64).sum();
        if bits <= MAX_POWER_BITS {
            let product = times(members().map(|(_, c, x)| x.pow(&(*c / &scale).into())));
            forms.push(
                sum.sub(&plus(members().map(|member| member.0.clone())))
                    .add(&product.apply(B::Log).scale(&scale)),
            );
        }
    }
    Ok(forms)
}
