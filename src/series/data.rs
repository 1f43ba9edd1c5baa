//! `SeriesData[x, center, {coefficients}, low, order, 1]`: the coefficients of `(x - center)^n` from `low` on, and
//! the first power that is not known. At an infinity the powers are of `1/x`.

use super::arithmetic::Series;
use super::{series, sum_of_powers};
use crate::expr::{B, Expr, ZERO};
use crate::limits::{self, Error, Result};
use crate::syntax::brief;
use crate::zero::ZeroTest;

struct Data<'a> {
    x: &'a Expr,
    center: &'a Expr,
    coefficients: &'a [Expr],
    low: i64,
    order: i64,
}

impl<'a> Data<'a> {
    fn of(expr: &'a Expr) -> Option<Self> {
        let [x, center, list, low, order, step] = expr.args() else { return None };
        let [low, order] = [low, order]
            .map(|end| end.as_i64().filter(|n| n.unsigned_abs() < 2 * super::MAX_EXPONENT as u64));
        let (low, order) = (low?, order?);
        let is_whole = expr.is(B::SeriesData)
            && list.is(B::List)
            && step.is_one()
            && list.args().len() as i64 <= order - low;
        is_whole.then(|| Self { x, center, coefficients: list.args(), low, order })
    }
}

pub(super) fn written(x: &Expr, center: &Expr, coefficients: &[Expr], (low, order): (i64, i64)) -> Expr {
    let count = coefficients.iter().rposition(|own| !own.is_zero()).map_or(0, |last| last + 1);
    Expr::call(
        B::SeriesData,
        [
            x.clone(),
            center.clone(),
            Expr::list(coefficients[..count].iter().cloned()),
            low.into(),
            order.into(),
            1.into(),
        ],
    )
}

pub(super) fn read(expr: &Expr, x: &Expr, center: &Expr) -> Result<Series> {
    let data = Data::of(expr).filter(|data| data.x == x && data.center == center);
    let data = data.ok_or_else(|| {
        Error::argument(format!("{} is no series in {} at that point", brief(expr), brief(x)))
    })?;
    limits::check_size((data.order - data.low) as f64)?;
    let sign = Expr::int(center.real_infinity().unwrap_or(1));
    let coefficient =
        |n: i64| data.coefficients.get((n - data.low) as usize).map_or(ZERO, |own| own.mul(&sign.powi(n)));
    Series::new(data.low, (data.low..data.order).map(coefficient).collect())
}

/// For a series in another variable, the same with each coefficient changed.
pub(super) fn map_coefficients(
    expr: &Expr,
    x: &Expr,
    change: impl Fn(&Expr) -> Result<Expr>,
) -> Result<Option<Expr>> {
    let Some(data) = Data::of(expr).filter(|data| data.x != x && !data.center.contains(x)) else {
        return Ok(None);
    };
    let coefficients =
        data.coefficients.iter().map(|own| limits::nested(|| change(own))).collect::<Result<Vec<_>>>()?;
    Ok(Some(written(data.x, data.center, &coefficients, (data.low, data.order))))
}

/// A formula with series in it as one series, so that no term is kept that they do not determine.
fn combined(expr: &Expr, test: &ZeroTest) -> Result<Expr> {
    let inside = expr.find_all(|part| part.is(B::SeriesData));
    let all: Vec<Data> = inside.iter().filter_map(Data::of).collect();
    let Some(first) = all.first().filter(|_| expr.head_is(B::is_mathematical)) else {
        return Ok(expr.clone());
    };
    let reach: i64 = all.iter().map(|data| data.order.abs().max(data.low.abs())).max().unwrap_or(0);
    series(expr, first.x, first.center, reach.saturating_mul(all.len() as i64 + 1), test)
}

pub(crate) fn normal(expr: &Expr, test: &ZeroTest) -> Result<Expr> {
    if !expr.has_call(|head| head == B::SeriesData) {
        return Ok(expr.clone());
    }
    let expr = combined(expr, test)?;
    let Some(data) = Data::of(&expr) else { return expr.map(|part| normal(part, test)) };
    let base = if data.center.is_finite() { data.x.sub(data.center) } else { data.x.recip() };
    let coefficients = data
        .coefficients
        .iter()
        .map(|own| limits::nested(|| normal(own, test)))
        .collect::<Result<Vec<_>>>()?;
    Ok(sum_of_powers(&base, data.low, &coefficients))
}

pub(crate) fn series_coefficient(expr: &Expr, n: i64, test: &ZeroTest) -> Result<Expr> {
    if expr.is(B::List) {
        return expr.map(|member| series_coefficient(member, n, test));
    }
    let expr = combined(expr, test)?;
    let Some(data) = Data::of(&expr) else { return Ok(if n == 0 { expr } else { ZERO }) };
    if n >= data.order {
        return Err(Error::argument(format!("the series is known only below the power {}", data.order)));
    }
    Ok(usize::try_from(n.saturating_sub(data.low))
        .ok()
        .and_then(|at| data.coefficients.get(at))
        .cloned()
        .unwrap_or(ZERO))
}
