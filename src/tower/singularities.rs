//! Where a tower's input is undefined, which is where a word may have a pole.

use super::{Tower, walk_skeleton};
use crate::expr::{B, Expr};
use crate::limits::Result;
use crate::number::Number;
use crate::ring::Fraction;
use rustc_hash::{FxBuildHasher, FxHashSet};

/// So many pairs of divisors are tried for being conjugates.
const MAX_PAIRS: usize = 32;

/// The irreducible factors at whose zeros the input is undefined, and the angles at which it is for `t = ∞`.
#[derive(Default)]
pub(super) struct Singularities {
    factors: FxHashSet<usize>,
    at_infinity: FxHashSet<usize>,
}

impl Tower {
    /// The generator for the cosine of half an angle, if the input needs one.
    /// How fast the value tends to zero as an angle's tangent grows. The half angle's cosine falls like `1/t`.
    fn order_at_infinity(&self, value: &Fraction, angle: usize) -> i64 {
        let (tangent, half_cosine) = (self.slots(&self.angles[angle]).tangent, self.half_cosines[angle]);
        let growth = |id: usize| {
            let poly = self.ring.poly(id);
            let Some(cosine) = half_cosine else { return poly.degree(tangent) as i64 };
            let of_terms =
                poly.terms().map(|(_, exponents)| exponents[tangent] as i64 - exponents[cosine] as i64);
            of_terms.max().unwrap_or(0)
        };
        -value.powers.iter().map(|&(id, exponent)| exponent * growth(id)).sum::<i64>()
    }

    /// The radicand of a generator that is a root of something that varies.
    fn radicand(&self, id: usize) -> Option<Expr> {
        let generator = self.ring.generators().get(id)?;
        (generator.is_radical() && !generator.base.is_constant()).then(|| generator.base.clone())
    }

    /// Records the zeros of a value, or with a sign of -1 its poles.
    fn add_singular(&mut self, value: &Fraction, sign: i64, singular: &mut Singularities) -> Result<()> {
        let angles = 0..self.angles.len();
        singular.at_infinity.extend(angles.filter(|&at| self.order_at_infinity(value, at).signum() == sign));
        // The only zero of a half angle's cosine is at infinity, where a power of `t` may cancel it.
        let half_cosines: Vec<usize> = self.half_cosines.iter().flatten().copied().collect();
        for id in value.ids(sign).filter(|id| !half_cosines.contains(id)) {
            if singular.factors.insert(id)
                && let Some(radicand) = self.radicand(id)
                && let Some(inner) = self.value_of(&radicand)?
            {
                self.add_singular(&inner, 1, singular)?;
            }
        }
        Ok(())
    }

    pub(super) fn singularities(&mut self) -> Result<Singularities> {
        let (input, mut singular) = (self.input.clone(), Singularities::default());
        let mut places = indexmap::IndexSet::<(&Expr, i64), FxBuildHasher>::default();
        walk_skeleton(&input, &mut |part| match part.binary(B::Power) {
            Some((base, exponent)) if exponent.is_negative_number() => places.extend([(base, 1), (part, -1)]),
            _ if part.head_is(B::is_trigonometric) => _ = places.insert((part, -1)),
            _ => {}
        });
        for (expr, sign) in places {
            if let Some(value) = self.value_of(expr)? {
                self.add_singular(&value, sign, &mut singular)?;
            }
        }
        // Conjugates that both divide have a rational product, and `Q` is never zero.
        let all = Fraction::new(Number::ONE, singular.factors.iter().map(|&id| (id, 1)).collect());
        let algebraic = self.ring.algebraic_sums(&all);
        let pairs =
            algebraic.ids(1).flat_map(|a| algebraic.ids(1).filter(move |&b| b < a).map(move |b| (a, b)));
        for (a, b) in pairs.take(MAX_PAIRS) {
            let product = self.ring.flatten(&Fraction::power(a, 1).times(&Fraction::power(b, 1)))?;
            if !product.is_zero() && self.ring.algebraic_sums(&product).powers.is_empty() {
                singular.factors.extend(self.factored(&product)?.ids(1));
            }
        }
        for at in 0..self.angles.len() {
            let denominator = self.value_of(&self.angles[at].denominator())?;
            singular.factors.extend(denominator.iter().flat_map(|value| value.ids(1)));
        }
        Ok(singular)
    }

    /// Whether the input is undefined at all zeros of a value, or with a sign of -1 at all its poles.
    pub(super) fn is_singular(
        &mut self,
        value: &Fraction,
        sign: i64,
        singular: &Singularities,
    ) -> Result<bool> {
        for id in value.ids(sign).filter(|id| !singular.factors.contains(id)) {
            let is_covered = match (self.radicand(id), self.ring.generators().get(id)) {
                (Some(radicand), _) => match self.value_of(&radicand)? {
                    Some(inner) => self.is_singular(&inner, 1, singular)?,
                    None => false,
                },
                (None, Some(generator)) => generator.base.is_constant() && !generator.base.is_zero(),
                (None, None) => self.ring.is_number(&self.ring.poly(id)),
            };
            if !is_covered {
                return Ok(false);
            }
        }
        let is_covered_at = |at: usize| {
            let has_half_cosine = self.half_cosines[at]
                .is_some_and(|slot| value.ids(1).any(|id| self.ring.poly(id).degree(slot) > 0));
            singular.at_infinity.contains(&at)
                || self.order_at_infinity(value, at).signum() != sign && !(has_half_cosine && sign > 0)
        };
        Ok((0..self.angles.len()).all(is_covered_at))
    }
}
