//! Ways to write a polynomial in tangents of half angles: in the sine, the cosine, the tangent or their reciprocals.

use super::Tower;
use super::angles::Angle;
use crate::expr::{B, Expr, plus, times};
use crate::flint::Poly;
use crate::limits::Result;
use crate::number::Number;
use crate::ring::Fraction;
use crate::trig::fold_quotients;

/// The positions in the ring of an angle's hidden symbols.
#[derive(Clone, Copy)]
pub(super) struct Slots {
    pub tangent: usize,
    sine: usize,
    cosine: usize,
}

pub(super) struct Spelling {
    pub written: Expr,
    pub value: Fraction,
    /// What its terms divide by. Their poles may cancel in the value.
    pub divisor: Option<Fraction>,
}

impl Spelling {
    fn without_divisor(written: Expr, value: Fraction) -> Self {
        Self { written, value, divisor: None }
    }
}

/// Which squares `Sin^2 + Cos^2 = 1` removes.
#[derive(Clone, Copy, PartialEq)]
enum Basis {
    Cosines,
    Sines,
    /// None, and all terms get one degree.
    Homogeneous,
}

impl Tower {
    pub(super) fn slots(&self, angle: &Angle) -> Slots {
        let [tangent, sine, cosine] = angle.symbols().map(|symbol| self.ring.position(&symbol).unwrap_or(0));
        Slots { tangent, sine, cosine }
    }

    /// `poly/Q^m`, for the least `m` that makes it a polynomial in the sine and the cosine, times `2^m`.
    /// It is linear in the sine, by `t/Q = Sin/2`, `1/Q = (1 + Cos)/2` and `t^2/Q = ±(1 - Cos)/2`.
    fn in_cosines(&self, poly: &Poly, angle: &Angle) -> Result<(Poly, u64)> {
        let (slots, variables) = (self.slots(angle), self.ring.variables());
        let (one, cosine) = (variables.constant(&Number::ONE), variables.power(slots.cosine, 1));
        let (high, low) = (one.sub(&cosine).scale(&angle.sign()), one.add(&cosine));
        let (degree, mut sum) = (poly.degree(slots.tangent).div_ceil(2), variables.constant(&Number::ZERO));
        for (exponent, coefficient) in poly.coefficients_in(slots.tangent)? {
            let monomial = high.pow(exponent / 2)?.mul(&low.pow(degree - exponent.div_ceil(2))?)?;
            sum = sum.add(&coefficient.mul(&monomial.mul(&variables.power(slots.sine, exponent % 2))?)?);
        }
        Ok((sum, degree))
    }

    /// Changes a polynomial that is linear in the sine to a basis. `None` if it has no such form.
    fn in_basis(&self, poly: &Poly, angle: &Angle, basis: Basis) -> Result<Option<Poly>> {
        let (slots, variables) = (self.slots(angle), self.ring.variables());
        let square = variables.power(slots.sine, 2).scale(&angle.sign());
        let (groups, factor) = match basis {
            Basis::Cosines => return Ok(Some(poly.clone())),
            Basis::Sines => {
                let squares = poly.group_by(|exponents| {
                    let count = exponents[slots.cosine] / 2;
                    exponents[slots.cosine] %= 2;
                    count
                })?;
                (squares, variables.constant(&Number::ONE).sub(&square))
            }
            Basis::Homogeneous => {
                let by_degree = poly.group_by(|exponents| exponents[slots.sine] + exponents[slots.cosine])?;
                let top = by_degree.last().map_or(0, |group| group.0);
                if by_degree.iter().any(|group| (top - group.0) % 2 == 1) {
                    return Ok(None);
                }
                let missing = by_degree.into_iter().map(|(degree, group)| ((top - degree) / 2, group));
                (missing.collect(), variables.power(slots.cosine, 2).add(&square))
            }
        };
        let zero = variables.constant(&Number::ZERO);
        groups
            .iter()
            .try_fold(zero, |sum, (count, group)| Ok(sum.add(&group.mul(&factor.pow(*count)?)?)))
            .map(Some)
    }

    /// A polynomial in sines and cosines over a power of one of them: term by term, or with its coefficients collected.
    fn written(&mut self, poly: &Poly, divisor: &Expr) -> Result<Expr> {
        let all: Vec<Slots> = self.angles.iter().map(|angle| self.slots(angle)).collect();
        let take = |exponents: &mut [u64]| -> Vec<[u64; 2]> {
            all.iter()
                .map(|slots| [slots.sine, slots.cosine].map(|at| std::mem::take(&mut exponents[at])))
                .collect()
        };
        let mut terms = Vec::new();
        for (exponents, coefficient) in poly.group_by(take)? {
            let powers = self.angles.iter().zip(&exponents).flat_map(|(angle, pair)| {
                [(B::Sin, pair[0]), (B::Cos, pair[1])]
                    .map(|(f, n)| angle.function(f, &Number::ONE).powi(n as i64))
            });
            let monomial = fold_quotients(&times(powers.chain([divisor.recip()])));
            let fraction = self.ring.of_poly(&coefficient)?;
            let forms = [
                self.ring.poly_expr(&coefficient)?.distribute(&monomial),
                self.ring.factored_expr(&fraction)?.mul(&monomial),
            ];
            terms
                .extend(forms.into_iter().min_by_key(|form| form.complexity() - u64::from(form.is(B::Plus))));
        }
        Ok(plus(terms))
    }

    /// Expressions for a polynomial, each with its value: the polynomial times powers of `Q`, `Sin` and `Cos`.
    /// The first has no pole.
    pub(super) fn spellings(&mut self, factor: &Fraction) -> Result<Vec<Spelling>> {
        let mut poly = self.ring.numerator_poly(factor)?;
        let occurring: Vec<usize> = (0..self.angles.len())
            .filter(|&at| poly.degree(self.slots(&self.angles[at]).tangent) > 0)
            .collect();
        if occurring.is_empty() {
            return Ok(vec![Spelling::without_divisor(self.ring.poly_expr(&poly)?, factor.clone())]);
        }
        let mut value = factor.clone();
        for &at in &occurring {
            let (converted, degree) = self.in_cosines(&poly, &self.angles[at])?;
            let denominator = self.ring.convert(&self.angles[at].denominator())?;
            value = value.times(&denominator.scaled(&Number::ratio(1, 2)).pow(-(degree as i64))?);
            poly = converted;
        }
        let mut spellings = Vec::new();
        for basis in [Basis::Cosines, Basis::Sines, Basis::Homogeneous] {
            let changed = occurring.iter().try_fold(Some(poly.clone()), |poly, &at| {
                poly.map_or(Ok(None), |poly| self.in_basis(&poly, &self.angles[at], basis))
            })?;
            let Some(changed) = changed else { continue };
            let value = value.scaled(&changed.content().recip());
            let changed = changed.primitive_part();
            spellings.push(Spelling::without_divisor(self.written(&changed, &1.into())?, value.clone()));
            let [at] = occurring[..] else { continue };
            let slots = self.slots(&self.angles[at]);
            for (f, slot) in [(B::Cos, slots.cosine), (B::Sin, slots.sine)] {
                let (angle, degree) = (&self.angles[at], changed.degree(slot) as i64);
                if degree > 0 {
                    let (power, in_tangents) = (
                        angle.function(f, &Number::ONE).powi(degree),
                        angle.in_tangents(f, 2, &Number::ZERO)?,
                    );
                    let (written, divisor) =
                        (self.written(&changed, &power)?, self.ring.convert(&in_tangents)?);
                    spellings.push(Spelling {
                        written,
                        value: value.times(&divisor.pow(-degree)?),
                        divisor: Some(divisor),
                    });
                }
            }
        }
        Ok(spellings)
    }
}
