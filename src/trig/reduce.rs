//! Products of sines and cosines as sums of single ones.

use super::exponential::{as_exponentials, euler_terms, split_imaginary};
use super::quotients::{fold_quotients, in_sines_and_cosines, map_kernels};
use crate::algebra::{Frozen, expand, has_infinite_part, split_quotient, together};
use crate::expr::{B, E, Expr, plus, times};
use crate::functions::with_exact_numbers;
use crate::limits::{self, Result};
use crate::number::Number;
use crate::ring::Domain;

/// Applies Euler's formula to each term of an expanded sum of exponentials.
fn from_exponential_sum(sum: &Expr) -> Result<Expr> {
    let mut terms = Vec::new();
    for term in sum.terms() {
        limits::tick()?;
        let (exponentials, rest): (Vec<_>, Vec<_>) =
            term.factors().iter().cloned().partition(|factor| factor.base_exponent().0 == &E);
        let (real, imaginary) =
            split_imaginary(&plus(exponentials.iter().map(|factor| factor.base_exponent().1.clone())));
        let rest = times(rest);
        terms.extend(euler_terms(&real, &imaginary).map(|part| part.mul(&rest)));
    }
    Ok(plus(terms))
}

fn linearize(polynomial: &Expr) -> Result<Expr> {
    let mut frozen = Frozen::default();
    let exponential = map_kernels(polynomial, &mut |kernel| match kernel.unary() {
        // A shift by a multiple of Pi stays in the angle.
        Some((f, angle)) if f.is_trigonometric() => {
            let angle = angle.replace(&mut |part| Ok(part.is_symbol(B::Pi).then(|| frozen.freeze(part))))?;
            as_exponentials(&Expr::call(f, [angle]))
        }
        _ => Ok((kernel.base_exponent().0 == &E).then(|| frozen.freeze(kernel))),
    })?;
    let sum = expand(&frozen.thaw(&from_exponential_sum(&expand(&exponential)?)?)?)?;
    let exact = sum.terms().iter().map(Expr::coefficient).filter(|coefficient| coefficient.is_exact());
    let denominator = exact.fold(Number::ONE, |common, coefficient| common.lcm(&coefficient.denominator()));
    Ok(sum.distribute(&(&denominator).into()).scale(&denominator.recip()))
}

pub(crate) fn trig_reduce(expr: &Expr) -> Result<Expr> {
    expr.thread(&|member| {
        if !member.has_call(B::is_trigonometric) || has_infinite_part(member) {
            return Ok(member.clone());
        }
        let inner = map_kernels(member, &mut |kernel| kernel.map(trig_reduce).map(Some))?;
        with_exact_numbers(&inner, |exact, _| {
            let plain = in_sines_and_cosines(exact)?;
            let divides = |part: &Expr| {
                part.base_exponent().1.is_negative_number() && part.has_call(B::is_trigonometric)
            };
            if !plain.any(&divides) {
                return linearize(&plain);
            }
            let (above, below) = split_quotient(&together(&plain, &Domain::Rationals)?);
            let divisors = below.factors().iter().map(|factor| match factor.base_exponent() {
                (base, exponent) if base.is(B::Plus) => Ok(linearize(base)?.pow(&exponent.neg())),
                _ => Ok(factor.recip()),
            });
            let divisor = times(divisors.collect::<Result<Vec<_>>>()?);
            let folded = fold_quotients(&above.mul(&divisor));
            let reduced = fold_quotients(&linearize(&above)?.mul(&divisor));
            Ok(
                if folded.unary().is_some()
                    || folded.factors().iter().filter(|f| f.has_call(B::is_trigonometric)).count() == 1
                        && !above.is(B::Plus)
                {
                    folded
                } else {
                    reduced
                },
            )
        })
    })
}
