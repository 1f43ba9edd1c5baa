//! Series as values: formulas of them, their derivatives, and their coefficients.

use super::arithmetic::Series;
use super::{Approach, Data, Expander, has_series};
use crate::expr::{B, Expr, ZERO};
use crate::functions::{differentiate, rationalize};
use crate::limits::{self, Error, Result};
use crate::number::Number;
use crate::syntax::brief;
use crate::zero::ZeroTest;
use rustc_hash::FxHashMap;

/// Gives each occurrence of a series something of its own to stand for it.
struct Masking<'a> {
    x: &'a Expr,
    count: i64,
    /// The series in other variables, by their symbols.
    others: FxHashMap<Expr, Expr>,
    /// The most terms that any series in the variable spans from the power 0.
    span: i64,
}

impl Masking<'_> {
    fn masked(&mut self, expr: &Expr) -> Result<Expr> {
        if !has_series(expr) {
            return Ok(expr.clone());
        }
        if !expr.is(B::SeriesData) {
            let args = expr.changed_args(&mut |arg| self.masked(arg))?;
            return Ok(Expr::call(expr.head(), args.unwrap_or_else(|| expr.args().into())));
        }
        let mut data =
            Data::of(expr).ok_or_else(|| Error::argument(format!("{} is not a series", brief(expr))))?;
        self.count += 1;
        if data.x == *self.x {
            let number = self.count;
            self.span = self.span.max(data.order - data.low.min(0)).max(data.order - data.low);
            data.coefficients =
                data.coefficients.iter().map(|inner| self.masked(inner)).collect::<Result<_>>()?;
            return Ok(data.stand_in(number));
        }
        if expr.contains(self.x) {
            return Err(Error::argument("the series are nested in different orders of their variables"));
        }
        let symbol = Expr::named(&format!("Series`{}", self.count));
        self.others.insert(symbol.clone(), expr.clone());
        Ok(symbol)
    }

    /// Nothing is evaluated, so that equal series do not cancel.
    fn unmasked(&self, expr: &Expr) -> Result<Expr> {
        match self.others.get(expr) {
            Some(series) => Ok(series.clone()),
            None if self.others.is_empty() => Ok(expr.clone()),
            None => expr.map_raw(|part| self.unmasked(part)),
        }
    }
}

impl Expander<'_> {
    pub(super) fn of_data(&mut self, data: &Data, terms: usize) -> Result<Series> {
        if self.decimals.read(&data.center, crate::zero::WRITTEN)? != self.centers[crate::zero::WRITTEN] {
            return Err(Error::argument("the series are at different points"));
        }
        self.findings.has_data = true;
        let stretch = self.power_of_t(&Number::ratio(1, data.step))?;
        let (low, order) = (data.low * stretch, data.order * stretch);
        limits::check_size((order - low) as f64)?;
        let (mut coefficients, mut parts) = (vec![ZERO; (order - low) as usize], Vec::new());
        for (n, written) in (data.low..).zip(&data.coefficients) {
            let value = written.mul(&Expr::int(self.side).pow(&Expr::ratio(n, data.step)));
            if value.contains(self.x) {
                let series = self.of(&value, terms)?;
                parts.push(Series { low: series.low + n * stretch, ..series });
            } else {
                coefficients[(n * stretch - low) as usize] = self.read(&value)?;
            }
        }
        parts.push(Series::new(low, coefficients)?);
        if parts.len() == 1 { Ok(parts.swap_remove(0)) } else { Series::sum(&parts) }
    }
}

fn without_stand_ins(error: Error) -> Error {
    if error.message().contains("Series`") { Error::argument("the result has no series") } else { error }
}

/// The series of a formula that has some. Its coefficients are still to be evaluated if they have series in them.
pub(super) fn expanded(expr: &Expr, approach: &mut Approach, last: Option<i64>) -> Result<Expr> {
    // A series that was taken from below shows that in its logarithms.
    if approach.center.is_finite() {
        let log = approach.center.sub(approach.x).apply(B::Log);
        if expr.any(&|part| part.is(B::SeriesData) && part.contains(&log)) {
            approach.side = -1;
        }
    }
    let mut masking = Masking { x: approach.x, count: 0, others: FxHashMap::default(), span: 0 };
    let masked = masking.masked(expr)?;
    let expansion = approach.expansion(&masked, last.map(|last| last + 1), masking.span.max(1) as usize + 1);
    let expansion = expansion.map_err(without_stand_ins)?;
    masking.unmasked(&approach.written(expansion, last)?)
}

/// A mathematical function of values among which are series, as one series.
pub(crate) fn combined(head: B, args: &[Expr], test: &ZeroTest) -> Result<Expr> {
    let all: Vec<Data> = args.iter().flat_map(Expr::factors).filter_map(Data::of).collect();
    let is_outermost = |data: &&Data| {
        all.iter()
            .all(|other| other.x == data.x || !other.coefficients.iter().any(|inner| inner.contains(&data.x)))
    };
    let outer = all
        .iter()
        .find(is_outermost)
        .or(all.first())
        .ok_or_else(|| Error::argument("a series is malformed"))?;
    let expr = match (head, args) {
        (B::Times, _) if args.iter().any(|factor| factor.as_i64() == Some(0)) => return Ok(ZERO),
        // So that `O[x]^0` says what it does for any other exponent.
        (B::Power, [_, n]) if n.is_zero() && outer.coefficients.is_empty() => {
            return Ok(Data::unknown(&outer.x, &outer.center, 0, 1).to_expr());
        }
        (B::Sqrt, [x]) => Expr::call(B::Power, [x.clone(), Expr::ratio(1, 2)]),
        (B::Exp, [x]) => Expr::call(B::Power, [crate::expr::E, x.clone()]),
        (B::Log, [base, x]) => {
            let [top, bottom] = [x, base].map(|side| Expr::call(B::Log, [side.clone()]));
            Expr::call(B::Times, [top, Expr::call(B::Power, [bottom, (-1).into()])])
        }
        _ => Expr::call(head, args.iter().cloned()),
    };
    expanded(&expr, &mut Approach::new(&outer.x, &outer.center, test)?, None)
}

/// The derivative of what may have series in it, still to be evaluated.
pub(crate) fn derivative(expr: &Expr, variable: &Expr) -> Result<Expr> {
    if !has_series(expr) {
        return differentiate(expr, variable);
    }
    let inner = |part: &Expr| limits::nested(|| derivative(part, variable));
    let product = |a: &Expr, b: &Expr| Expr::call(B::Times, [a.clone(), b.clone()]);
    match (Data::of(expr), expr.args()) {
        (Some(data), _) if data.x == *variable => {
            // The base `y` has the derivative 1, or `-y^2` at an infinity. `y c'` is again free of powers of `y`.
            let (sign, shift) = if data.center.is_finite() { (1, -data.step) } else { (-1, data.step) };
            let scale = if data.center.is_finite() { data.base() } else { data.x.clone() };
            let slope = |(n, coefficient): (i64, &Expr)| {
                let of_logarithms = if coefficient.contains(variable) {
                    inner(coefficient)?.distribute(&scale)
                } else {
                    ZERO
                };
                Ok(Expr::call(
                    B::Plus,
                    [product(&Expr::ratio(sign * n, data.step), coefficient), of_logarithms],
                ))
            };
            let coefficients = (data.low..).zip(&data.coefficients).map(slope).collect::<Result<_>>()?;
            Ok(Data { coefficients, low: data.low + shift, order: data.order + shift, ..data.clone() }
                .to_expr())
        }
        (Some(data), _) if !data.center.contains(variable) && !data.x.contains(variable) => {
            data.mapped(inner)
        }
        (None, _) if expr.is(B::List) || expr.is(B::Equal) || expr.is(B::Rule) => expr.map_raw(inner),
        (None, [a, b]) if expr.is(B::Times) => {
            Ok(Expr::call(B::Plus, [product(&inner(a)?, b), product(a, &inner(b)?)]))
        }
        _ => Err(Error::argument(format!("{} has no derivative", brief(expr)))),
    }
}

fn past_the_order(data: &Data) -> Error {
    Error::argument(format!(
        "the series is known only below the power {}",
        brief(&Expr::ratio(data.order, data.step))
    ))
}

/// The coefficient of a power of the series' own base.
pub(crate) fn series_coefficient(expr: &Expr, power: &Expr) -> Result<Expr> {
    if expr.is(B::List) {
        return expr.map(|member| series_coefficient(member, power));
    }
    let exact = rationalize(power, None)?;
    let power = exact
        .rational()
        .ok_or_else(|| Error::argument(format!("{} is not a rational exponent", brief(power))))?;
    let Some(data) = Data::of(expr) else {
        if has_series(expr) {
            return Err(Error::argument(format!("{} is not a series in rational powers", brief(expr))));
        }
        return Ok(if power.is_zero() { expr.clone() } else { ZERO });
    };
    let n = power * &data.step.into();
    if n >= data.order.into() {
        return Err(past_the_order(&data));
    }
    Ok(n.as_i64().filter(|&n| n >= data.low).map_or(ZERO, |n| data.at(n)))
}

/// The coefficient of `form^power` in a series, still to be evaluated.
pub(crate) fn coefficient(expr: &Expr, form: &Expr, power: &Expr) -> Result<Expr> {
    let data = Data::of(expr)
        .ok_or_else(|| Error::argument(format!("{} is not a series in rational powers", brief(expr))))?;
    let of =
        |inner: &Expr, form: &Expr| Expr::call(B::Coefficient, [inner.clone(), form.clone(), power.clone()]);
    let (varying, others): (Vec<Expr>, Vec<Expr>) =
        form.factors().iter().cloned().partition(|factor| factor.contains(&data.x));
    let base = data.base();
    let (unit, unit_exponent) = base.base_exponent();
    match &varying[..] {
        [] if !data.center.contains(form) => data.mapped(|inner| Ok(of(inner, form))),
        [factor] if factor.base_exponent().0 == unit => {
            let found = series_coefficient(expr, &factor.base_exponent().1.mul(power).div(unit_exponent))?;
            Ok(if others.is_empty() { found } else { of(&found, &Expr::product_of(others.into())) })
        }
        _ => Err(Error::argument(format!(
            "the series is in powers of {}, and not of {}",
            brief(&base),
            brief(form)
        ))),
    }
}
