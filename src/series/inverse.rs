//! InverseSeries, by Lagrange's formula.

use super::arithmetic::Series;
use super::{Data, has_series};
use crate::expr::{Expr, ONE};
use crate::functions::with_exact_numbers;
use crate::limits::{Error, Result};
use crate::syntax::brief;
use crate::zero::{Zero, ZeroTest};

/// For `y - value = a t^k g(t)` with `g(0) = 1`, and `w = ((y - value)/a)^(1/k)`, the coefficient of `w^n` in `t` is
/// that of `t^(n - 1)` in `g^(-n/k)`, over `n`.
pub(crate) fn inverse_series(expr: &Expr, y: Option<&Expr>, test: &ZeroTest) -> Result<Expr> {
    let is_plain = |data: &Data| {
        data.step == 1
            && data.center.is_finite()
            && !data.coefficients.iter().any(|c| c.contains(&data.x) || has_series(c))
    };
    let data = Data::of(expr).filter(is_plain).ok_or_else(|| {
        Error::argument(format!("{} is not a series in whole powers at a finite point", brief(expr)))
    })?;
    let value = if data.low < 0 { Expr::infinity(ONE) } else { data.at(0) };
    let mut k = if data.low == 0 { 1 } else { data.low };
    while k < data.order && test.decide(&crate::functions::made_exact(&data.at(k))?)? == Zero::Yes {
        k += 1;
    }
    if k >= data.order || k.abs() > super::MAX_STEP || (k < 0) != (data.low < 0) {
        return Err(Error::argument(
            "the series has no known term that varies, or starts at too high a power",
        ));
    }
    crate::limits::check_size((data.order - k) as f64 * super::NODES_PER_TERM)?;
    let higher = with_exact_numbers(&Expr::list((k..data.order).map(|n| data.at(n))), |exact, _| {
        let series = Series::new(0, exact.args().to_vec())?;
        let coefficient = |n: i64| {
            let first = series.at(0).pow(&Expr::ratio(-1, k)).powi(n).div(&n.into());
            Ok(series.clone().truncated(n).power(&Expr::ratio(-n, k), &first)?.at(n - 1))
        };
        (1..=series.order()).map(coefficient).collect::<Result<Vec<_>>>().map(Expr::list)
    })?;
    let coefficients: Vec<Expr> =
        [data.center.clone()].into_iter().chain(higher.args().iter().cloned()).collect();
    let (x, order) = (y.unwrap_or(&data.x).clone(), coefficients.len() as i64);
    Ok(Data { x, center: value, coefficients, low: 0, order, step: k.abs() }.reduced().to_expr())
}
