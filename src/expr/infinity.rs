//! Arithmetic with infinities, `Indeterminate` and `Overflow[]`.

use super::{B, Expr, INDETERMINATE, ONE, ZERO, plus, sort, times};
use crate::limits::warn;
use crate::number::Number;

impl Expr {
    /// The direction has modulus 1.
    pub(crate) fn infinity(direction: Self) -> Self {
        Self::settled(B::DirectedInfinity, [direction])
    }

    pub(crate) fn complex_infinity() -> Self {
        Self::settled(B::DirectedInfinity, [])
    }

    pub(crate) fn overflow() -> Self {
        Self::settled(B::Overflow, [])
    }

    /// The sign of `Infinity` or `-Infinity`.
    pub(crate) fn real_infinity(&self) -> Option<i64> {
        self.argument_of(B::DirectedInfinity)?.as_i64()
    }

    /// Whether this is itself an infinity, `Indeterminate` or `Overflow[]`.
    pub(crate) fn is_exceptional(&self) -> bool {
        self.is(B::DirectedInfinity) || self.is(B::Overflow) || self.is_symbol(B::Indeterminate)
    }
}

pub(super) fn indeterminate(form: &str) -> Expr {
    warn(format!("{form} is indeterminate"));
    INDETERMINATE
}

fn absorbing<'a>(operands: impl IntoIterator<Item = &'a Expr> + Clone) -> Option<Expr> {
    let find = |test: fn(&Expr) -> bool| operands.clone().into_iter().find(|operand| test(operand)).cloned();
    find(|operand| operand.is(B::Overflow)).or_else(|| find(|operand| operand.is_symbol(B::Indeterminate)))
}

/// The sum of terms of which at least one is exceptional.
pub(super) fn sum(terms: &[Expr]) -> Expr {
    absorbing(terms).unwrap_or_else(|| {
        let mut kept: Vec<Expr> = terms.iter().filter(|term| !term.is_finite()).cloned().collect();
        let directions: Vec<_> =
            kept.iter().filter(|term| term.is(B::DirectedInfinity)).map(|t| t.args().first()).collect();
        let opposed = |other: &Option<&Expr>| match (directions[0], other) {
            (Some(a), Some(b)) => plus([a.clone(), (*b).clone()]).is_zero(),
            _ => true,
        };
        if directions[1..].iter().any(opposed) {
            return indeterminate("a difference of infinities");
        }
        sort(&mut kept);
        kept.dedup();
        Expr::sum_of(kept.into())
    })
}

/// The product of factors of which at least one is exceptional.
pub(super) fn product(factors: &[Expr]) -> Expr {
    absorbing(factors).unwrap_or_else(|| {
        if factors.iter().any(Expr::is_zero) {
            return indeterminate("zero times infinity");
        }
        let (infinite, finite): (Vec<Expr>, Vec<Expr>) =
            factors.iter().cloned().partition(Expr::is_exceptional);
        if infinite.iter().any(|factor| factor.args().is_empty()) {
            return Expr::complex_infinity();
        }
        // A sign would be distributed over a sum, and so be lost to the direction.
        let (sums, finite): (Vec<Expr>, Vec<Expr>) =
            finite.into_iter().partition(|factor| factor.is(B::Plus));
        let whole = times(finite.into_iter().chain(infinite.iter().map(|factor| factor.args()[0].clone())));
        let (constant, mut rest): (Vec<Expr>, Vec<Expr>) =
            whole.factors().iter().cloned().partition(|factor| {
                let (base, exponent) = factor.base_exponent();
                factor.is_number()
                    || (base.rational().is_some() || base.is_positive_constant())
                        && exponent.rational().is_some()
            });
        let unit = |factor: &Expr| match factor.number().map(Number::rationalized) {
            Some(number) => Expr::from(&number).div(&Expr::from(number.norm()).sqrt()),
            None if factor.base_exponent().0.is_negative_number() => factor.base_exponent().1.minus_one_to(),
            None => ONE,
        };
        rest.extend(sums);
        rest.push(Expr::infinity(times(constant.iter().map(unit))));
        sort(&mut rest);
        Expr::product_of(rest.into())
    })
}

/// The power, if the base or the exponent is exceptional and the limit is known.
pub(super) fn power(base: &Expr, exponent: &Expr) -> Option<Expr> {
    if let Some(absorbed) = absorbing([base, exponent]) {
        return Some(absorbed);
    }
    if exponent.is(B::DirectedInfinity) {
        let Some(sign) = exponent.real_infinity() else { return Some(indeterminate("this infinite power")) };
        let (growth, positive) = match base.number() {
            Some(number) => {
                (number.norm().compare(&Number::ONE) as i64, !number.is_negative() && number.is_real())
            }
            None if base.is_symbol(B::E) || base.is_symbol(B::Pi) => (1, true),
            None if base.is(B::DirectedInfinity) => (1, base.real_infinity() == Some(1)),
            None => return None,
        };
        return Some(match growth * sign {
            0 => indeterminate("an infinite power of a unit"),
            -1 => ZERO,
            _ if positive && !base.is_zero() => Expr::infinity(ONE),
            _ => Expr::complex_infinity(),
        });
    }
    let number = exponent.number()?;
    Some(match (number.re().sign() as i64, base.args().first()) {
        (0, _) => indeterminate("infinity to the power 0"),
        (-1, _) => ZERO,
        (_, Some(direction)) if number.is_real() => times([direction.pow(exponent), Expr::infinity(ONE)]),
        _ => Expr::complex_infinity(),
    })
}
