//! Intervals of the real line with rational ends, each open or closed.

use crate::assume::Signs;
use crate::flint::{Ball, BallFunction};
use crate::number::Number;
use std::cmp::Ordering;

/// An end of an interval; `None` is infinite.
pub(crate) type Bound = Option<End>;

#[derive(Clone, PartialEq)]
pub(crate) struct End {
    pub value: Number,
    pub open: bool,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Interval {
    pub low: Bound,
    pub high: Bound,
}

pub(crate) const BITS: u32 = 48;
/// An end that grows longer than this is given up.
const MAX_END_BITS: u64 = 2048;

pub(crate) fn end(value: Number, open: bool) -> Bound {
    (value.bits() <= MAX_END_BITS).then_some(End { value, open })
}

/// Of two ends on the side with the given sign, the one further out.
fn outer(a: &Bound, b: &Bound, side: Ordering) -> Bound {
    let (a, b) = (a.as_ref()?, b.as_ref()?);
    let order = a.value.cmp(&b.value);
    Some(if order == side || order.is_eq() && b.open { a } else { b }.clone())
}

fn inner(a: &Bound, b: &Bound, side: Ordering) -> Bound {
    if outer(a, b, side) == *a { b.clone() } else { a.clone() }
}

impl Interval {
    pub const ALL: Self = Self { low: None, high: None };

    pub fn point(value: &Number) -> Self {
        Self::closed(value.clone(), value.clone())
    }

    pub fn closed(low: Number, high: Number) -> Self {
        Self { low: end(low, false), high: end(high, false) }
    }

    pub fn of_ball(ball: &Ball) -> Self {
        ball.bounds().map_or(Self::ALL, |(low, high)| Self::closed(low, high))
    }

    pub fn of_signs(signs: Signs) -> Self {
        let zero = |blocked: Signs| {
            if signs.allows(blocked) { None } else { end(Number::ZERO, !signs.allows(Signs::ZERO)) }
        };
        Self { low: zero(Signs::NEGATIVE), high: zero(Signs::POSITIVE) }
    }

    /// The signs that a real member can have.
    pub fn signs(&self) -> Signs {
        let passes =
            |bound: &Bound, side: Ordering| bound.as_ref().is_none_or(|end| end.value.sign() == side);
        let reaches = |bound: &Bound, side: Ordering| {
            passes(bound, side) || bound.as_ref().is_some_and(|end| end.value.is_zero() && !end.open)
        };
        Signs::NEGATIVE.when(passes(&self.low, Ordering::Less))
            | Signs::POSITIVE.when(passes(&self.high, Ordering::Greater))
            | Signs::ZERO.when(reaches(&self.low, Ordering::Less) && reaches(&self.high, Ordering::Greater))
    }

    pub fn to_doubles(&self) -> (Option<f64>, Option<f64>) {
        (self.low.as_ref().map(|end| end.value.to_f64()), self.high.as_ref().map(|end| end.value.to_f64()))
    }

    pub fn hull(&self, other: &Self) -> Self {
        Self {
            low: outer(&self.low, &other.low, Ordering::Less),
            high: outer(&self.high, &other.high, Ordering::Greater),
        }
    }

    pub fn meet(&self, other: &Self) -> Self {
        Self {
            low: inner(&self.low, &other.low, Ordering::Less),
            high: inner(&self.high, &other.high, Ordering::Greater),
        }
    }

    pub fn add(&self, other: &Self) -> Self {
        let sum = |a: &Bound, b: &Bound| {
            a.as_ref().zip(b.as_ref()).and_then(|(a, b)| end(&a.value + &b.value, a.open || b.open))
        };
        Self { low: sum(&self.low, &other.low), high: sum(&self.high, &other.high) }
    }

    pub fn neg(&self) -> Self {
        let negated = |bound: &Bound| bound.as_ref().and_then(|given| end(-&given.value, given.open));
        Self { low: negated(&self.high), high: negated(&self.low) }
    }

    /// The members that are not negative, and the negatives of those that are not positive.
    fn halves(&self) -> impl Iterator<Item = (Self, bool)> + use<> {
        let (signs, right) = (self.signs(), Self::of_signs(Signs::NON_NEGATIVE));
        let negative = signs.allows(Signs::NEGATIVE).then(|| (self.neg().meet(&right), true));
        negative.into_iter().chain(
            (signs.allows(Signs::POSITIVE) || signs == Signs::ZERO).then(|| (self.meet(&right), false)),
        )
    }

    fn union(parts: impl Iterator<Item = (Self, bool)>) -> Self {
        parts
            .map(|(part, negated)| if negated { part.neg() } else { part })
            .reduce(|a, b| a.hull(&b))
            .unwrap_or(Self::ALL)
    }

    pub fn abs(&self) -> Self {
        Self::union(self.halves().map(|(half, _)| (half, false)))
    }

    pub fn mul(&self, other: &Self) -> Self {
        let product = |a: &Bound, b: &Bound| {
            let holds_zero =
                |bound: &Bound| bound.as_ref().is_some_and(|end| end.value.is_zero() && !end.open);
            match a.as_ref().zip(b.as_ref()) {
                _ if holds_zero(a) || holds_zero(b) => end(Number::ZERO, false),
                pair => pair.and_then(|(a, b)| end(&a.value * &b.value, a.open || b.open)),
            }
        };
        let both = |(a, p): (Self, bool)| {
            other.halves().map(move |(b, q)| {
                (Self { low: product(&a.low, &b.low), high: product(&a.high, &b.high) }, p != q)
            })
        };
        Self::union(self.halves().flat_map(both))
    }

    /// The values at the members where the power is defined.
    pub fn powi(&self, exponent: i64) -> Self {
        let raised = |bound: &Bound| match bound {
            None => (exponent < 0).then_some(End { value: Number::ZERO, open: true }),
            Some(given) if given.value.is_zero() && exponent < 0 => None,
            Some(given)
                if given.value.abs().is_one()
                    || given.value.is_zero()
                    || (given.value.bits() as f64) * (exponent as f64).abs() < MAX_END_BITS as f64 =>
            {
                end(given.value.powi(exponent), given.open)
            }
            Some(_) => None,
        };
        Self::union(self.halves().map(|(half, negated)| {
            let (low, high) = if exponent > 0 {
                (raised(&half.low), raised(&half.high))
            } else {
                (raised(&half.high), raised(&half.low))
            };
            (Self { low: low.or(end(Number::ZERO, false)), high }, negated && exponent % 2 != 0)
        }))
    }

    /// The image under a strictly increasing function, as far as its enclosures at the ends are real.
    pub fn increasing(&self, function: impl Fn(&Ball) -> Ball) -> Self {
        let image = |bound: &Bound, upper: bool| {
            let given = bound.as_ref()?;
            let (low, high) =
                Some(function(&Ball::from_number(&given.value, BITS))).filter(Ball::is_real)?.bounds()?;
            end(if upper { high } else { low }, given.open)
        };
        Self { low: image(&self.low, false), high: image(&self.high, true) }
    }

    pub fn through(&self, function: BallFunction) -> Self {
        self.increasing(|ball| ball.apply(function))
    }

    /// The least interval with the same integers.
    pub fn integers(&self) -> Self {
        let up = |given: &End| {
            end(if given.open { &given.value.floor() + &Number::ONE } else { given.value.ceiling() }, false)
        };
        let above = |interval: &Self| Self { low: interval.low.as_ref().and_then(up), high: None };
        above(self).meet(&above(&self.neg()).neg())
    }

    pub fn is_empty(&self) -> bool {
        self.low.as_ref().zip(self.high.as_ref()).is_some_and(|(low, high)| {
            low.value > high.value || low.value == high.value && (low.open || high.open)
        })
    }

    /// The image under `Floor`.
    pub fn floor(&self) -> Self {
        let low = self.low.as_ref().and_then(|given| end(given.value.floor(), false));
        Self { low, high: self.integers().high }
    }

    /// The values of the larger of a member and one of `other`.
    pub fn max(&self, other: &Self) -> Self {
        Self {
            low: inner(&self.low, &other.low, Ordering::Less),
            high: outer(&self.high, &other.high, Ordering::Greater),
        }
    }
}
