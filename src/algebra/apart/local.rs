//! The expansion of a fraction at the root of a linear factor, and at infinity.
//!
//! Near the place each other factor is a short series in a local variable `u`. The first coefficient of
//! their quotient is a product of differences. The later ones are either put together exactly, or written
//! through the sums `s_i` in `log(series) = Σ s_i u^i`, whichever is smaller.

use super::Parts;
use crate::algebra::Frozen;
use crate::expr::{Expr, ONE, ZERO, plus, times};
use crate::limits::{self, Result};
use crate::number::Number;
use crate::ring::{Fraction, Univariate};

/// The form in logarithms has a term for each partition of the order, so it is used up to this one.
const MAX_WRITTEN_ORDER: usize = 16;
/// An exact form is given up once a step towards it is this much larger than the written one.
const EXACT_MARGIN: u64 = 200;
const EXACT_RATIO: u64 = 2;

/// `first above(u) / Π g(u)^e`, where each `g` starts with 1.
struct Expansion {
    first: Fraction,
    /// `None` where it is far longer than its written form.
    above: Option<Univariate>,
    written_above: Vec<Expr>,
    below: Vec<(Univariate, i64)>,
    order: usize,
}

fn limit_beside(written: &[Expr]) -> u64 {
    EXACT_MARGIN + EXACT_RATIO * written.iter().map(Expr::size).max().unwrap_or(0)
}

impl Parts<'_> {
    /// The first coefficients of a polynomial in `u = slope (x - root)`, by repeated division.
    fn shifted(
        &mut self,
        poly: &[Fraction],
        root: &Fraction,
        slope: &Fraction,
        order: usize,
    ) -> Result<Univariate> {
        let (mut rest, mut series) = (poly.to_vec(), Vec::new());
        for at in 0..order.min(poly.len()) {
            for high in (at + 1..rest.len()).rev().filter(|_| !root.is_zero()) {
                limits::tick()?;
                let carried = self.ring.mul(&rest[high], root)?;
                rest[high - 1] = self.ring.add(&rest[high - 1], &carried)?;
            }
            series.push(self.ring.div(&rest[at], &slope.pow(at as i64)?)?);
        }
        Ok(series)
    }

    /// The same by Taylor's formula, with the root put in and nothing multiplied out.
    fn substituted(
        &mut self,
        poly: &[Fraction],
        root: &Fraction,
        slope: &Fraction,
        order: usize,
    ) -> Result<Vec<Expr>> {
        let (root, slope) = (self.ring.factored_expr(root)?, self.ring.factored_expr(slope)?);
        let mut derivative =
            poly.iter().map(|coefficient| self.written(coefficient)).collect::<Result<Vec<_>>>()?;
        let mut series = Vec::new();
        for at in 0..order.min(poly.len()) as i64 {
            series.push(
                plus((0..).zip(&derivative).map(|(n, coefficient)| coefficient.mul(&root.powi(n))))
                    .div(&slope.powi(at)),
            );
            derivative = (1..)
                .zip(&derivative[1..])
                .map(|(n, coefficient)| coefficient.scale(&Number::ratio(n, at + 1)))
                .collect();
        }
        Ok(series)
    }

    /// The numerators over the powers of `constant + slope x`, from the highest down.
    pub(super) fn at_root(
        &mut self,
        [constant, slope]: [&Fraction; 2],
        exponent: i64,
        above: &[Fraction],
        others: &[(Univariate, i64)],
    ) -> Result<Option<Vec<Expr>>> {
        let (root, order) = (self.ring.div(&constant.neg(), slope)?, exponent as usize);
        let mut below = Vec::new();
        for (other, count) in others {
            below.push((self.shifted(other, &root, slope, order)?, *count));
        }
        if below.iter().any(|(series, _)| series[0].is_zero()) {
            return Ok(None);
        }
        let mut written = Vec::new();
        let exact = if self.must_be_exact(order) || root.powers.is_empty() {
            Some(self.shifted(above, &root, slope, order)?)
        } else {
            written = self.substituted(above, &root, slope, order)?;
            limits::attempt(limit_beside(&written), || self.shifted(above, &root, slope, order))?
        };
        self.coefficients_of(exact, written, below, order).map(Some)
    }

    /// The coefficients of the polynomial part, from the constant up. With `u = 1/x` each polynomial is reversed.
    pub(super) fn at_infinity(
        &mut self,
        above: &[Fraction],
        below: &[(Univariate, i64)],
    ) -> Result<Vec<Expr>> {
        let degree: i64 =
            below.iter().map(|(poly, count)| (poly.len() as i64 - 1).saturating_mul(*count)).sum();
        let Ok(order @ 1..) = usize::try_from(above.len() as i64 - degree) else { return Ok(Vec::new()) };
        let reversed = |poly: &[Fraction]| poly.iter().rev().take(order).cloned().collect::<Vec<_>>();
        let below = below.iter().map(|(poly, count)| (reversed(poly), *count)).collect();
        let mut coefficients = self.coefficients_of(Some(reversed(above)), Vec::new(), below, order)?;
        coefficients.reverse();
        Ok(coefficients)
    }

    /// With at most one parameter the exact form has few terms.
    fn must_be_exact(&self, order: usize) -> bool {
        order > MAX_WRITTEN_ORDER || self.ring.generators().len() <= 2
    }

    fn coefficients_of(
        &mut self,
        above: Option<Univariate>,
        mut written_above: Vec<Expr>,
        below: Vec<(Univariate, i64)>,
        order: usize,
    ) -> Result<Vec<Expr>> {
        limits::check_size(order as f64)?;
        let (mut first, mut normalized) = (Fraction::one(), Vec::new());
        for (series, count) in below {
            let lead = self.ring.factor_over_rationals(&series[0])?;
            first = self.ring.mul(&first, &lead.pow(-count)?)?;
            if series.len() > 1 {
                normalized.push((self.ring.scale_by(&series, &lead.recip()?)?, count));
            }
        }
        let is_numeric = normalized.iter().flat_map(|(series, _)| series).all(|term| term.powers.is_empty());
        let is_exact =
            above.is_some() && (self.must_be_exact(order) || is_numeric && written_above.is_empty());
        if written_above.is_empty() && !is_exact {
            written_above = above.iter().flatten().map(|term| self.written(term)).collect::<Result<_>>()?;
        }
        let expansion = Expansion { first, above, written_above, below: normalized, order };
        if is_exact {
            return self.exact_coefficients(&expansion, order);
        }
        let mut smallest = self.written_coefficients(&expansion)?;
        // The first coefficient is a product, whatever becomes of the others.
        let exact =
            match limits::attempt(limit_beside(&smallest), || self.exact_coefficients(&expansion, order))? {
                Some(all) => all,
                None => self.exact_coefficients(&expansion, 1)?,
            };
        for (known, other) in smallest.iter_mut().zip(exact) {
            if other.complexity() <= known.complexity() {
                *known = other;
            }
        }
        Ok(smallest)
    }

    fn exact_coefficients(&mut self, expansion: &Expansion, order: usize) -> Result<Vec<Expr>> {
        let Some(above) = &expansion.above else { return Ok(Vec::new()) };
        let mut inverse = vec![Fraction::zero(); order];
        inverse[0] = Fraction::one();
        for (series, count) in &expansion.below {
            for _ in 0..*count {
                for at in 1..order {
                    let lower = self.ring.convolved(&series[1..], &inverse[..at])?;
                    inverse[at] = self.ring.add(&inverse[at], &lower.neg())?;
                }
            }
        }
        let coefficient = |at: usize| {
            let sum = self.ring.convolved(above, &inverse[..=at])?;
            let product = self.ring.mul(&sum, &expansion.first)?;
            self.written(&product)
        };
        (0..order).map(coefficient).collect()
    }

    /// For `i` from 1, `i` times the coefficient of `u^i` in the logarithm of a series that starts with 1.
    fn logarithmic_slopes(&mut self, series: &[Fraction], order: usize) -> Result<Univariate> {
        let mut slopes = Vec::new();
        for at in 1..order {
            let weighted =
                series.get(at).map_or_else(Fraction::zero, |term| term.scaled(&(at as i64).into()));
            let lower = self.ring.convolved(&series[1..], &slopes)?;
            slopes.push(self.ring.add(&weighted, &lower.neg())?);
        }
        Ok(slopes)
    }

    fn written_coefficients(&mut self, expansion: &Expansion) -> Result<Vec<Expr>> {
        let (order, mut frozen) = (expansion.order, Frozen::default());
        let mut sums = vec![Vec::new(); order - 1];
        for (series, count) in &expansion.below {
            for (sum, slope) in sums.iter_mut().zip(self.logarithmic_slopes(series, order)?) {
                sum.push(self.ring.factored_expr(&self.ring.resolved(&slope.scaled(&(-count).into())))?);
            }
        }
        let slopes: Vec<Expr> = sums
            .into_iter()
            .map(plus)
            .map(|sum| if sum.is_number() { sum } else { frozen.freeze(&sum) })
            .collect();
        // The derivative of an exponential gives `k b_k = Σ (i s_i) b_(k - i)`.
        let mut inverse = vec![ONE];
        for k in 1..order as i64 {
            let terms = slopes
                .iter()
                .zip(inverse.iter().rev())
                .map(|(slope, lower)| lower.distribute(&slope.div(&k.into())));
            inverse.push(plus(terms.collect::<Vec<_>>()));
        }
        let first = self.ring.factored_expr(&self.ring.resolved(&expansion.first))?;
        let coefficient = |at: usize| {
            let terms = expansion
                .written_above
                .iter()
                .zip(inverse[..=at].iter().rev())
                .map(|(above, lower)| above.mul(lower));
            let sum = frozen.thaw(&plus(terms))?;
            Ok(if sum.is_zero() { ZERO } else { times([sum, first.clone()]) })
        };
        (0..order).map(coefficient).collect()
    }
}
