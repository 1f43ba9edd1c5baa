//! `SeriesData[x, center, {coefficients}, low, order, step]`: the coefficients of `(x - center)^(n/step)` from `low`
//! on, and the first `n` that is not known. At an infinity the powers are of `1/x`.

use super::{MAX_EXPONENT, MAX_STEP};
use crate::expr::{B, Expr, ZERO, plus};
use crate::limits::{self, Result};
use crate::number::Number;

/// Inside an expansion a series is a rule from this name, which unlike `SeriesData` lets rewriting reach its coefficients.
const STAND_IN: &str = "Series`given";

#[derive(Clone)]
pub(crate) struct Data {
    pub x: Expr,
    pub center: Expr,
    pub coefficients: Vec<Expr>,
    pub low: i64,
    pub order: i64,
    pub step: i64,
}

/// No series is marked as evaluated, so most expressions are ruled out at once.
pub(crate) fn has_series(expr: &Expr) -> bool {
    expr.any_within(&|part| !part.is_settled(), &|part| part.is(B::SeriesData))
}

/// Whether it is a series, or one with a factor in front.
#[inline]
pub(crate) fn is_series_operand(expr: &Expr) -> bool {
    !expr.is_settled() && expr.factors().iter().any(|factor| factor.is(B::SeriesData))
}

impl Data {
    pub fn of(expr: &Expr) -> Option<Self> {
        Self::of_args(expr.args()).filter(|_| expr.is(B::SeriesData))
    }

    pub fn of_args(args: &[Expr]) -> Option<Self> {
        let [x, center, list, low, order, step] = args else { return None };
        let [low, order] =
            [low, order].map(|end| end.as_i64().filter(|n| n.unsigned_abs() < 2 * MAX_EXPONENT as u64));
        let (low, order, step) = (low?, order?, step.as_i64().filter(|step| (1..=MAX_STEP).contains(step))?);
        let coefficients = list.args().iter().take(usize::try_from(order - low).ok()?).cloned().collect();
        list.is(B::List).then(|| Self {
            x: x.clone(),
            center: center.clone(),
            coefficients,
            low,
            order,
            step,
        })
    }

    /// `O[x - center]^order`.
    pub fn unknown(x: &Expr, center: &Expr, order: i64, step: i64) -> Self {
        Self { x: x.clone(), center: center.clone(), coefficients: Vec::new(), low: order, order, step }
    }

    /// The number keeps apart equal series, whose unknown terms need not be equal.
    pub(super) fn stand_in(&self, number: i64) -> Expr {
        let parts = Expr::list(self.to_expr().args().iter().cloned().chain([number.into()]));
        Expr::call(B::Rule, [Expr::named(STAND_IN), parts])
    }

    pub(super) fn of_stand_in(expr: &Expr) -> Option<Self> {
        let (_, list) = expr.binary(B::Rule).filter(|(name, _)| name.symbol_name() == Some(STAND_IN))?;
        Self::of_args(list.args().split_last()?.1)
    }

    fn known_powers(&self) -> impl Iterator<Item = (i64, &Expr)> {
        (self.low..).zip(&self.coefficients).filter(|(_, coefficient)| !coefficient.is_zero())
    }

    pub fn at(&self, n: i64) -> Expr {
        usize::try_from(n - self.low).ok().and_then(|at| self.coefficients.get(at)).cloned().unwrap_or(ZERO)
    }

    /// With no zeros at either end, and with the least step.
    pub fn reduced(self) -> Self {
        let powers: Vec<i64> = self.known_powers().map(|(n, _)| n).collect();
        let common = powers
            .iter()
            .chain([&self.order])
            .fold(Number::from(self.step), |common, &n| common.gcd(&n.into()));
        let common = common.as_i64().unwrap_or(1);
        let (low, end) = powers
            .first()
            .zip(powers.last())
            .map_or((self.order, self.order), |(&low, last)| (low, last + 1));
        let coefficients = (low..end).step_by(common as usize).map(|n| self.at(n)).collect();
        Self { coefficients, low: low / common, order: self.order / common, step: self.step / common, ..self }
    }

    /// Up to and with a whole power.
    pub(super) fn through(mut self, last: i64) -> Self {
        self.order = self.order.min(last * self.step + 1);
        self.low = self.low.min(self.order);
        self.coefficients.truncate((self.order - self.low) as usize);
        self.reduced()
    }

    pub fn to_expr(&self) -> Expr {
        let list = Expr::list(self.coefficients.iter().cloned());
        Expr::call(
            B::SeriesData,
            [self.x.clone(), self.center.clone(), list, self.low.into(), self.order.into(), self.step.into()],
        )
    }

    pub fn mapped(self, change: impl FnMut(&Expr) -> Result<Expr>) -> Result<Expr> {
        let coefficients = self.coefficients.iter().map(change).collect::<Result<_>>()?;
        Ok(Self { coefficients, ..self }.reduced().to_expr())
    }

    /// What the powers are of.
    pub fn base(&self) -> Expr {
        if self.center.is_finite() { self.x.sub(&self.center) } else { self.x.recip() }
    }

    /// The sum of the known terms, in which no coefficient may be a series.
    pub(super) fn sum(&self) -> Expr {
        let base = self.base();
        let power = |n: i64| if n == 0 { 1.into() } else { base.pow(&Expr::ratio(n, self.step)) };
        plus(self.known_powers().map(|(n, coefficient)| coefficient.mul(&power(n))))
    }
}

/// With each series as the sum of its known terms.
pub(crate) fn normal(expr: &Expr) -> Result<Expr> {
    if !has_series(expr) {
        return Ok(expr.clone());
    }
    let Some(mut data) = Data::of(expr) else { return expr.map(normal) };
    data.coefficients =
        data.coefficients.iter().map(|inner| limits::nested(|| normal(inner))).collect::<Result<_>>()?;
    Ok(data.sum())
}
