//! Limit and Residue, from the terms of a series up to the constant.

use super::{Approach, Expander, has_series, logarithm_symbol};
use crate::assume::Signs;
use crate::expr::{B, E, Expr, INDETERMINATE, ONE, ZERO, times};
use crate::functions::{Rounding, made_exact};
use crate::limits::{self, Error, Result};
use crate::syntax::brief;
use crate::zero::{Zero, ZeroTest};

/// How an expression behaves at the center.
enum Trend {
    Vanishes,
    Tends(Expr),
    /// In the direction of this value.
    Diverges(Expr),
}

fn undecided(expr: &Expr) -> Error {
    Error::argument(format!("the series of {} does not decide its limit", brief(expr)))
}

/// The trend of a coefficient as the logarithm in it falls. With `direction_only`, that of its leading term.
fn in_logarithm(coefficient: &Expr, test: &ZeroTest, direction_only: bool) -> Result<Trend> {
    let (log, x, far) = (logarithm_symbol(), Expr::named("$far`"), Expr::infinity(ONE));
    if !coefficient.contains(&log) {
        return Ok(if direction_only {
            Trend::Diverges(coefficient.clone())
        } else {
            Trend::Tends(coefficient.clone())
        });
    }
    let approach = Approach { x: &x, center: &far, side: 1, test, is_for_limit: true };
    let expr = coefficient.substitute_one(&log, &x.neg())?;
    limits::nested(|| {
        approach.with_expander(&expr, |expander, masked| expander.trend(masked, direction_only))
    })
}

impl Expander<'_> {
    /// Whether a factor is a real exponential that outgrows every power.
    fn explodes(&mut self, factor: &Expr) -> Result<bool> {
        let (base, exponent) = factor.base_exponent();
        if !exponent.contains(self.x) {
            return Ok(false);
        }
        let exponent = if *base == E { exponent.clone() } else { exponent.mul(&base.apply(B::Log)) };
        let (series, _) = self.expand(&exponent, Some(0), 1)?;
        let has_pole = !series.is_unknown() && series.twist.is_zero();
        Ok(has_pole
            && self.has_signs(&series.coefficients[0], Signs::POSITIVE)?
            && self.stays_real(&exponent)?)
    }

    fn trend(&mut self, expr: &Expr, mut direction_only: bool) -> Result<Trend> {
        let mut others = Vec::new();
        for factor in expr.factors() {
            if self.explodes(factor)? {
                direction_only = true;
            } else {
                others.push(factor.clone());
            }
        }
        let rest = times(others);
        let (mut series, mut order) = (self.expand(&rest, Some(1), 1)?.0, 1);
        while series.is_unknown()
            && (direction_only || !series.twist.is_zero())
            && order < 1 << super::MAX_PASSES
        {
            order *= 4;
            series = self.expand(&rest, Some(order), 1)?.0;
        }
        let power = series.twist.add(&Expr::ratio(series.low, self.step));
        if !direction_only && self.has_signs(&power.apply(B::Re), Signs::POSITIVE)? {
            return Ok(Trend::Vanishes);
        }
        let lead = series.coefficients.first().ok_or_else(|| undecided(expr))?;
        let is_divergent = if direction_only { Signs::REAL } else { Signs::NEGATIVE };
        if self.test.decide(lead)? != Zero::No && !power.is_zero() {
            Err(undecided(expr))
        } else if power.is_zero() || self.has_signs(&power, is_divergent)? {
            in_logarithm(lead, self.test, direction_only || !power.is_zero())
        } else {
            Err(undecided(expr))
        }
    }
}

impl Approach<'_> {
    fn limit(&self, expr: &Expr) -> Result<Expr> {
        match self.with_expander(expr, |expander, masked| expander.trend(masked, false))? {
            Trend::Vanishes => Ok(ZERO),
            Trend::Tends(value) => self.test.refined(&value),
            Trend::Diverges(direction) => {
                Ok(self.test.refined(&direction.apply(B::Sign))?.mul(&Expr::infinity(ONE)))
            }
        }
    }
}

/// From the side of that sign, or with `None` from both. Where those differ it is Indeterminate.
pub(crate) fn limit(
    expr: &Expr,
    x: &Expr,
    center: &Expr,
    side: Option<i64>,
    test: &ZeroTest,
) -> Result<Expr> {
    let approach = Approach { is_for_limit: true, ..Approach::new(x, center, test)? };
    if expr.is(B::List) {
        return expr.map(|member| limit(member, x, center, side, test));
    }
    if !expr.contains(x) {
        return Ok(expr.clone());
    }
    let rounding = Rounding::of(&Expr::list([expr.clone(), center.clone()])).into_all_kernels();
    let is_bounded = |facts: &mut crate::assume::Facts| {
        Ok(facts.proves(&x.sub(center), Signs::NON_NEGATIVE)?
            || facts.proves(&x.sub(center), Signs::NON_POSITIVE)?)
    };
    let value = if !center.is_finite()
        || side.is_none() && test.may_know_about(x) && is_bounded(&mut test.facts_given(&[])?)?
    {
        approach.limit(expr)?
    } else if let Some(side) = side {
        Approach { side, ..approach }.limit(expr)?
    } else {
        let (above, below) =
            (Approach { side: 1, ..approach }.limit(expr)?, Approach { side: -1, ..approach }.limit(expr)?);
        match (above.args(), below.args()) {
            _ if above == below => above,
            _ if above.is_finite() != below.is_finite() => INDETERMINATE,
            ([a], [b]) if above.is(B::DirectedInfinity) => agreed(&above, &a.sub(b), expr, test)?,
            _ if above.is_finite() => agreed(&above, &made_exact(&above.sub(&below))?, expr, test)?,
            _ => return Err(undecided(expr)),
        }
    };
    if value.is_finite() { rounding.restore(&value) } else { Ok(value) }
}

fn agreed(value: &Expr, gap: &Expr, expr: &Expr, test: &ZeroTest) -> Result<Expr> {
    match test.decide(gap)? {
        Zero::Yes => Ok(value.clone()),
        Zero::No => Ok(INDETERMINATE),
        Zero::Unknown => Err(undecided(expr)),
    }
}

/// The coefficient of `1/(x - center)`, at a pole or a regular point.
pub(crate) fn residue(expr: &Expr, x: &Expr, center: &Expr, test: &ZeroTest) -> Result<Expr> {
    let approach = Approach { side: 1, ..Approach::new(x, center, test)? };
    if expr.is(B::List) {
        return expr.map(|member| residue(member, x, center, test));
    }
    if !center.is_finite() || has_series(expr) {
        return Err(Error::argument("takes a formula at a finite point"));
    }
    let expansion = approach.expansion(expr, Some(0), 1)?;
    if expansion.is_one_sided {
        return Err(Error::argument(format!("{} has a branch point or a cut there", brief(expr))));
    }
    test.refined(&expansion.series.at(-1))
}
