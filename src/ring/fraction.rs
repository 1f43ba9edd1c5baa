//! A rational function as a number times powers of polynomials in a ring's pool.

use crate::limits::{self, Error, Result};
use crate::number::Number;
use smallvec::SmallVec;

/// Identifiers with their non-zero exponents, in ascending order of identifiers.
pub(crate) type Powers = SmallVec<[(usize, i64); 6]>;

#[derive(PartialEq)]
pub(crate) struct Fraction {
    pub scale: Number,
    pub powers: Powers,
}

/// `SmallVec` clones and collects through a general iterator, which is several times as slow on these short lists.
impl Clone for Fraction {
    #[inline]
    fn clone(&self) -> Self {
        Self { scale: self.scale.clone(), powers: Powers::from_slice(&self.powers) }
    }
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
    #[inline]
    pub fn new(scale: Number, powers: Powers) -> Self {
        let is_plain = powers.is_sorted_by(|a, b| a.0 < b.0) && powers.iter().all(|power| power.1 != 0);
        if is_plain && !scale.is_zero() { Self { scale, powers } } else { Self::merged(scale, powers) }
    }

    fn merged(scale: Number, mut powers: Powers) -> Self {
        if scale.is_zero() {
            return Self::zero();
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

    /// `times` for many, whose powers are merged once.
    pub fn product(factors: &[Self]) -> Self {
        let (mut scale, mut powers) = (Number::ONE, Powers::new());
        for factor in factors {
            scale = &scale * &factor.scale;
            factor.powers.iter().for_each(|&power| powers.push(power));
        }
        Self::new(scale, powers)
    }

    pub fn scaled(&self, factor: &Number) -> Self {
        Self::new(&self.scale * factor, Powers::from_slice(&self.powers))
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
        let mut powers = Powers::from_slice(&self.powers);
        powers.iter_mut().for_each(|(_, count)| *count *= exponent);
        Ok(Self::new(self.scale.powi(exponent), powers))
    }

    pub fn recip(&self) -> Result<Self> {
        self.pow(-1)
    }

    /// The powers that pass a test, with a scale of 1.
    pub fn select(&self, test: impl Fn(usize, i64) -> bool) -> Self {
        let mut powers = Powers::new();
        for &power in self.powers.iter().filter(|power| test(power.0, power.1)) {
            powers.push(power);
        }
        Self { scale: Number::ONE, powers }
    }

    pub fn numerator(&self) -> Self {
        Self { scale: self.scale.numerator(), ..self.select(|_, exponent| exponent > 0) }
    }

    pub fn denominator(&self) -> Self {
        let mut powers = self.select(|_, exponent| exponent < 0).powers;
        powers.iter_mut().for_each(|(_, exponent)| *exponent = -*exponent);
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
