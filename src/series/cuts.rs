//! Whether an argument meets a cut, a branch point or a pole that the function table states.

use super::{Data, Expander, logarithm_symbol, singular};
use crate::algebra::expand;
use crate::assume::{Facts, Signs};
use crate::expr::{B, Expr, ZERO};
use crate::functions::{Requirement, Row, as_remainder, enclose, is_real_by_form, shown_real};
use crate::limits::{self, Result};
use crate::number::Number;
use crate::zero::Zero;

/// Any bound on the distance is true in the end. This one lets the provers see that `1 - x` is positive.
const NEAR_BITS: i64 = 20;
const SIGN_BITS: u32 = 256;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Point {
    Regular,
    /// A branch point at which the function may have a value.
    Branch,
    Singular,
}

fn distance_symbol() -> Expr {
    Expr::named("$distance`")
}

impl Expander<'_> {
    fn local_facts(&mut self) -> Result<&mut Facts> {
        let bounds = [ZERO, distance_symbol(), Number::from(2).powi(-NEAR_BITS).into()];
        let facts = match self.local_facts.take() {
            Some(facts) => facts,
            None => self.test.facts_given(&[Expr::call(B::Less, bounds)])?,
        };
        Ok(self.local_facts.insert(facts))
    }

    /// In terms of the distance, with each series as the sum of its known terms.
    fn near_center(&self, masked: &Expr) -> Result<Expr> {
        let (distance, log) = (distance_symbol(), logarithm_symbol());
        let offset = distance.mul(&self.side.into());
        let x = if self.center().is_finite() { self.center().add(&offset) } else { offset.recip() };
        let known = self.read(masked)?.rewrite(&mut |part| {
            Ok(if as_remainder(part).is_some() {
                Some(ZERO)
            } else {
                Data::of_stand_in(part).map(|data| data.sum())
            })
        })?;
        known.substitute(&[(self.x.clone(), x), (log, distance.apply(B::Log))].into_iter().collect())
    }

    pub(super) fn has_signs(&mut self, value: &Expr, signs: Signs) -> Result<bool> {
        let value = self.near_center(value)?;
        self.local_facts()?.proves(&value, signs)
    }

    /// Whether it is real as the variable comes to the center. Parameters are complex unless the facts say otherwise.
    pub(super) fn stays_real(&mut self, masked: &Expr) -> Result<bool> {
        let (value, distance) = (self.near_center(masked)?, distance_symbol());
        let has_parameter =
            value.any(&|part| part.is_user_symbol() && part.as_builtin().is_none() && *part != distance);
        if !has_parameter && is_real_by_form(&value) || self.local_facts()?.is_real(&value)? {
            return Ok(true);
        }
        match limits::attempt(1000 + 8 * value.size(), || expand(&value))? {
            Some(expanded) => self.local_facts()?.is_real(&expanded),
            None => Ok(false),
        }
    }

    /// A value with a parameter that is not known to be real is taken to lie off the axis.
    fn may_be_negative(&mut self, value: &Expr) -> Result<bool> {
        if value.is_constant() {
            let Some(ball) = enclose(value, SIGN_BITS)? else { return Ok(true) };
            let is_off_axis = !shown_real(value) && ball.im_sign().is_some_and(|sign| sign.is_ne());
            return Ok(!is_off_axis && !ball.re_sign().is_some_and(|sign| sign.is_gt()));
        }
        Ok(self.has_signs(value, Signs::REAL)? && !self.has_signs(value, Signs::NON_NEGATIVE)?)
    }

    /// Whether a value whose negative axis is a cut tends to 0 or to infinity. On the cut there is a series only if
    /// the value stays there.
    pub(super) fn meets_branch_point(&mut self, value: &Expr, whole: &Expr, terms: usize) -> Result<bool> {
        let series = self.leading(value, terms)?;
        if !series.twist.is_zero() && !self.has_signs(&series.twist, Signs::REAL)? {
            return Err(singular(whole, "a power inside it that may cross the cut"));
        }
        let is_on_cut = self.may_be_negative(&series.coefficients[0])?;
        if is_on_cut && !self.stays_real(value)? {
            return Err(singular(whole, "a branch cut"));
        }
        let is_branch_point = series.low != 0 || !series.twist.is_zero();
        self.findings.is_one_sided |= is_on_cut || is_branch_point;
        Ok(is_branch_point)
    }

    /// The integer that an argument tends to.
    pub(super) fn integer_at(&mut self, argument: &Expr, terms: usize) -> Result<Option<i64>> {
        let start = self.of(argument, terms)?.at(0);
        let Some(nearest) = self.test.nearest_integer(&start)? else { return Ok(None) };
        let gap = self.of(&argument.sub(&nearest.into()), terms)?;
        if gap.low == 0 && !gap.is_unknown() && self.test.decide(&gap.at(0))? == Zero::Unknown {
            return Err(singular(argument, "a value that cannot be told from an integer"));
        }
        Ok(Some(nearest).filter(|_| gap.low > 0))
    }

    fn vanishes(&mut self, value: &Expr, terms: usize) -> Result<bool> {
        let series = self.of(value, terms)?;
        Ok(series.low > 0 || self.test.decide(&series.at(0))? != Zero::No)
    }

    /// What kind of point the arguments tend to, by the function's row. All of them have a limit.
    pub(super) fn point_of(&mut self, row: &Row, call: &Expr, terms: usize) -> Result<Point> {
        let cuts = row.cuts.ok_or_else(|| singular(call, "no series, since it is not analytic"))?;
        let mut point = Point::Regular;
        for cut in cuts(call.args()) {
            if !cut.contains(self.x) && self.vanishes(&cut, terms)? {
                return Ok(Point::Singular);
            }
            if cut.contains(self.x) && self.meets_branch_point(&cut, call, terms)? {
                point = Point::Branch;
            }
        }
        for requirement in (row.domain)(call.args()) {
            let is_unmet = match &requirement {
                Requirement::NonZero(value) | Requirement::Power { base: value, .. } => {
                    self.vanishes(value, terms)?
                }
                Requirement::NotPole(value) => self.integer_at(value, terms)?.is_some_and(|n| n <= 0),
                Requirement::Real(_) => true,
            };
            if is_unmet {
                return Ok(Point::Singular);
            }
        }
        Ok(point)
    }
}
