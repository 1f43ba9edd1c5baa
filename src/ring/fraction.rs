//! A rational function as a number times powers of polynomials in a ring's pool.

use crate::limits::{self, Error, Result};
use crate::number::Number;
use smallvec::SmallVec;

/// Identifiers with their non-zero exponents, in ascending order of identifiers.
pub(crate) type Powers = SmallVec<[(usize, i64); 6]>;

#[derive(Clone, PartialEq)]
pub(crate) struct Fraction {
    pub scale: Number,
    pub powers: Powers,
}

impl From<Number> for Fraction {
    fn from(scale: Number) -> Self {
        Self { scale, powers: Powers::new() }
    }
}

impl Fraction {
    pub fn zero() -> Self {
        Number::ZERO.into()
    }

    pub fn one() -> Self {
        Number::ONE.into()
    }

    /// Sorts and merges the powers.
    pub fn new(scale: Number, mut powers: Powers) -> Self {
        if scale.is_zero() {
            return Self::zero();
        }
        if powers.is_sorted_by(|a, b| a.0 < b.0) && powers.iter().all(|power| power.1 != 0) {
            return Self { scale, powers };
        }
        powers.sort_unstable();
        powers.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            kept.1 = if same { kept.1.saturating_add(next.1) } else { kept.1 };
            same
        });
        powers.retain(|power| power.1 != 0);
        Self { scale, powers }
    }

    pub fn power(id: usize, exponent: i64) -> Self {
        Self::new(Number::ONE, smallvec::smallvec![(id, exponent)])
    }

    pub fn is_zero(&self) -> bool {
        self.scale.is_zero()
    }

    pub fn exponent(&self, id: usize) -> i64 {
        self.powers.binary_search_by_key(&id, |power| power.0).map_or(0, |at| self.powers[at].1)
    }

    /// The product, with no search for common factors.
    pub fn times(&self, other: &Self) -> Self {
        let mut powers = Powers::from_slice(&self.powers);
        other.powers.iter().for_each(|&power| powers.push(power));
        Self::new(&self.scale * &other.scale, powers)
    }

    pub fn scaled(&self, factor: &Number) -> Self {
        Self::new(&self.scale * factor, self.powers.clone())
    }

    pub fn neg(&self) -> Self {
        self.scaled(&(-1).into())
    }

    pub fn pow(&self, exponent: i64) -> Result<Self> {
        if self.is_zero() && exponent < 0 {
            return Err(Error::zero_denominator());
        }
        self.powers
            .iter()
            .try_for_each(|power| limits::check_degree((power.1 as f64 * exponent as f64).abs()))?;
        Ok(Self::new(
            self.scale.powi(exponent),
            self.powers.iter().map(|&(id, count)| (id, count * exponent)).collect(),
        ))
    }

    pub fn recip(&self) -> Result<Self> {
        self.pow(-1)
    }

    /// The powers that pass a test, with a scale of 1.
    pub fn select(&self, test: impl Fn(usize, i64) -> bool) -> Self {
        Self {
            scale: Number::ONE,
            powers: self.powers.iter().copied().filter(|&(id, exponent)| test(id, exponent)).collect(),
        }
    }

    pub fn numerator(&self) -> Self {
        Self { scale: self.scale.numerator(), ..self.select(|_, exponent| exponent > 0) }
    }

    pub fn denominator(&self) -> Self {
        let powers =
            self.powers.iter().filter(|power| power.1 < 0).map(|&(id, exponent)| (id, -exponent)).collect();
        Self { scale: self.scale.denominator(), powers }
    }

    /// The numerator for a positive sign, and otherwise the denominator.
    pub fn side(&self, sign: i64) -> Self {
        if sign > 0 { self.numerator() } else { self.denominator() }
    }

    pub fn is_polynomial(&self) -> bool {
        self.powers.iter().all(|power| power.1 > 0)
    }

    pub fn ids(&self, sign: i64) -> impl Iterator<Item = usize> + '_ {
        self.powers.iter().filter(move |power| power.1.signum() == sign).map(|power| power.0)
    }
}
