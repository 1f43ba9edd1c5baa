//! Series with poles, roots and logarithms, and the limits that they decide.
//!
//! The distance from the center, or `1/Abs[x]` at an infinity, is `t^step` for a small positive `t`. Each series is in
//! whole powers of `t`, and carries the order to which it is right. A pass gives each leaf so many terms. If
//! cancellation or a pole leaves too few, the next pass starts with more, and if a root needs a finer step, with that.

mod arithmetic;
mod cuts;
mod data;
mod functions;
mod inverse;
mod limit;
mod polynomials;
mod powers;
mod readings;
mod values;

pub(crate) use data::{Data, has_series, is_series_operand, normal};
pub(crate) use inverse::inverse_series;
pub(crate) use limit::{limit, residue};
pub(crate) use values::{coefficient, combined, derivative, series_coefficient};

use crate::assume::Facts;
use crate::expr::{B, E, Expr, ONE, times};
use crate::functions::{Rounding, as_remainder};
use crate::limits::{self, Error, Result};
use crate::syntax::brief;
use crate::zero::{Decimals, WRITTEN, Zero, ZeroTest};
use arithmetic::Series;
use rustc_hash::FxHashMap;

/// So many passes look for a first term that does not cancel, each with twice the terms.
const MAX_PASSES: usize = 8;
/// Exponents must stay far from overflow when they are added.
const MAX_EXPONENT: i64 = 1 << 40;
const MAX_STEP: i64 = 1000;
/// The memory that a term takes during the arithmetic, where it is a fraction in each of several series.
const NODES_PER_TERM: f64 = 64.0;

/// Stands in a coefficient for the logarithm of the distance.
fn logarithm_symbol() -> Expr {
    Expr::named("Log`distance")
}

/// The distance from the center as a base and its exponent.
fn distance(x: &Expr, center: &Expr, side: i64) -> (Expr, Expr) {
    let side = Expr::int(side);
    if center.is_finite() { (x.sub(center).mul(&side), ONE) } else { (x.mul(&side), ONE.neg()) }
}

/// How the variable comes to the center.
#[derive(Clone, Copy)]
struct Approach<'a> {
    x: &'a Expr,
    center: &'a Expr,
    /// The sign of `x - center`, or of an infinite center.
    side: i64,
    test: &'a ZeroTest,
    /// Whether functions that are not analytic may be expanded on that side, and what falls faster than any power.
    is_for_limit: bool,
}

struct Expander<'a> {
    x: &'a Expr,
    /// The center in each reading of the decimals. Expressions have theirs masked.
    centers: Vec<Expr>,
    side: i64,
    step: i64,
    is_for_limit: bool,
    decimals: &'a Decimals,
    test: &'a ZeroTest,
    /// The facts near the center, once they have been needed.
    local_facts: Option<Facts>,
    /// The one that is being expanded.
    reading: usize,
    /// By the expression, the count of terms and the reading.
    known: FxHashMap<(Expr, usize, usize), Series>,
    findings: Findings,
}

#[derive(Default)]
struct Findings {
    /// Whether some decimals moved nothing: those of an exponent, or of a part whose shaken reading has no series.
    has_unshaken_part: bool,
    /// Whether this pass met a divisor whose known terms all cancel.
    is_short: bool,
    /// The step that a root in this pass needs.
    finer_step: Option<i64>,
    /// Whether a given series has entered, which more terms do not improve.
    has_data: bool,
    /// Whether the series holds only along the real axis.
    is_one_sided: bool,
}

/// A series with its decimals back. Its coefficients are those of the powers of `(x - center)^(1/step)`.
struct Expansion {
    series: Series,
    step: i64,
    is_one_sided: bool,
}

fn singular(expr: &Expr, kind: &str) -> Error {
    Error::argument(format!("{} has {kind} there", brief(expr)))
}

impl Expander<'_> {
    fn center(&self) -> &Expr {
        &self.centers[self.reading]
    }

    fn read(&self, masked: &Expr) -> Result<Expr> {
        self.decimals.read(masked, self.reading)
    }

    fn each(&mut self, parts: &[Expr], terms: usize) -> Result<Vec<Series>> {
        parts.iter().map(|part| self.of(part, terms)).collect()
    }

    fn by_structure(&mut self, expr: &Expr, terms: usize) -> Result<Series> {
        if !expr.contains(self.x) {
            return Series::constant(&self.read(expr)?, terms);
        }
        if let Some(polynomial) = self.as_polynomial(expr)? {
            return self.of_polynomial(polynomial, terms);
        }
        if let Some((base, power)) = as_remainder(expr) {
            return Ok(Series::unknown(self.of(base, terms)?.low.saturating_mul(power).min(MAX_EXPONENT)));
        }
        match (expr.builtin_head(), expr.args()) {
            (Some(B::Plus), parts) => Series::sum(&self.each(parts, terms)?),
            (Some(B::Times), parts) => {
                let (mut factors, constant): (Vec<Expr>, Vec<Expr>) =
                    parts.iter().cloned().partition(|part| part.contains(self.x));
                if !constant.is_empty() {
                    factors.push(times(constant));
                }
                Series::product(&self.each(&factors, terms)?)
            }
            (Some(B::Power), [base, exponent]) if *base == E => self.of_exponential(exponent, expr, terms),
            (Some(B::Power), [base, exponent]) if exponent.contains(self.x) => {
                self.of_exponential(&exponent.mul(&base.apply(B::Log)), expr, terms)
            }
            (Some(B::Power), [base, exponent]) => self.of_power(base, exponent, terms),
            (Some(B::Log), [argument]) => self.of_logarithm(argument, terms),
            _ => match Data::of_stand_in(expr) {
                Some(data) => self.of_data(&data, terms),
                None => self.of_function(expr, terms),
            },
        }
    }

    /// With a branch, a value can be zero on half of the plane, as `y + Sqrt[y^2]` is. So both halves are tested.
    fn may_vanish(&self, lead: &Expr) -> Result<bool> {
        if self.test.decide(lead)? == Zero::Unknown {
            return Ok(true);
        }
        let is_root = |part: &Expr| !part.base_exponent().1.is_integer() && !part.is_constant();
        if self.test.may_know_about(lead) || !lead.has_call(|head| head == B::Plus) || !lead.any(&is_root) {
            return Ok(false);
        }
        let mirrored = lead.replace(&mut |part| {
            Ok(if part.is_user_symbol() {
                Some(part.neg())
            } else {
                part.is_unknown_call().then(|| part.clone())
            })
        })?;
        Ok(self.test.decide(&mirrored)? != Zero::No)
    }

    /// A series whose first term is known not to be zero.
    fn leading(&mut self, expr: &Expr, terms: usize) -> Result<Series> {
        let series = self.of(expr, terms)?;
        if series.is_unknown() {
            self.findings.is_short = true;
            return Err(Error::argument(format!(
                "{} has no term that is not zero, as far as it was expanded",
                brief(expr)
            )));
        }
        if self.reading == WRITTEN && self.may_vanish(&series.coefficients[0])? {
            let (base, exponent) = distance(self.x, self.center(), self.side);
            let log = base.apply(B::Log).mul(&exponent);
            let lead = brief(&series.coefficients[0].substitute_one(&logarithm_symbol(), &log)?);
            limits::warn(format!("the coefficient {lead} is not shown to differ from zero, and is taken to"));
        }
        Ok(series)
    }

    /// A series from its constant term, which is known and has no logarithm.
    fn regular(&mut self, argument: &Expr, whole: &Expr, terms: usize) -> Result<Series> {
        let series = self.of(argument, terms)?;
        self.findings.is_short |= series.is_unknown() && series.order() <= 0;
        if series.low < 0
            || series.order() <= 0
            || !series.twist.is_zero()
            || series.at(0).contains(&logarithm_symbol())
        {
            return Err(singular(whole, "an essential singularity or a branch point"));
        }
        Ok(series.padded(terms))
    }

    /// The terms below a power of the distance, or with `None` as many as the series inside it determine. Also gives
    /// the terms of the last pass.
    fn expand(&mut self, expr: &Expr, order: Option<i64>, mut terms: usize) -> Result<(Series, usize)> {
        let (mut reached, mut pass) = (None, 0);
        while pass < MAX_PASSES {
            limits::check_size(terms as f64 * NODES_PER_TERM)?;
            self.findings.is_short = false;
            let outcome = self.of(expr, terms);
            if let Some(step) = self.findings.finer_step.take().filter(|_| outcome.is_err()) {
                terms *= (step / self.step) as usize;
                self.step = step;
                self.known.clear();
                reached = None;
                continue;
            }
            pass += 1;
            let wanted = order.map(|order| order * self.step);
            match outcome {
                Ok(series) if wanted.is_some_and(|wanted| series.order() >= wanted) => {
                    return Ok((series.truncated(wanted.unwrap_or_default()), terms));
                }
                Ok(series) if reached == Some(series.order()) && self.findings.has_data => {
                    return Ok((series, terms));
                }
                Ok(series) => {
                    reached = Some(series.order());
                    terms += wanted.map_or(series.low.unsigned_abs() as usize + terms, |wanted| {
                        (wanted - series.order()) as usize
                    });
                }
                Err(_) if self.findings.is_short && pass < MAX_PASSES => terms += 1 << pass,
                Err(error) => return Err(error),
            }
        }
        Err(Error::argument(format!("{} does not reach that order", brief(expr))))
    }
}

impl<'a> Approach<'a> {
    /// From above, unless the facts put the variable below the center.
    fn new(x: &'a Expr, center: &'a Expr, test: &'a ZeroTest) -> Result<Self> {
        if !x.is_user_symbol() && !x.is_unknown_call() {
            return Err(Error::argument(format!("{} is not a variable", brief(x))));
        }
        let is_infinite = center.real_infinity().is_some();
        if center.contains(x)
            || center.head_is(B::is_container)
            || has_series(center)
            || !center.is_finite() && !is_infinite
        {
            return Err(Error::argument(format!("there is no series at {}", brief(center))));
        }
        let is_below = !is_infinite
            && test.may_know_about(x)
            && test.facts_given(&[])?.proves(&x.sub(center), crate::assume::Signs::NON_POSITIVE)?;
        let side = center.real_infinity().unwrap_or(if is_below { -1 } else { 1 });
        Ok(Self { x, center, side, test, is_for_limit: false })
    }

    fn with_expander<T>(
        &self,
        expr: &Expr,
        work: impl FnOnce(&mut Expander, &Expr) -> Result<T>,
    ) -> Result<T> {
        let mut decimals = Decimals::shaking_exponents();
        let (masked, masked_center) = (decimals.masked(expr)?, decimals.masked(self.center)?);
        let mut expander = Expander {
            x: self.x,
            centers: decimals.read_all(&masked_center)?,
            side: self.side,
            step: 1,
            is_for_limit: self.is_for_limit,
            decimals: &decimals,
            test: self.test,
            local_facts: None,
            reading: WRITTEN,
            known: FxHashMap::default(),
            findings: Findings { has_unshaken_part: decimals.has_inexact_exponent(), ..Findings::default() },
        };
        work(&mut expander, &masked)
    }

    /// As `Expander::expand`.
    fn expansion(&self, expr: &Expr, order: Option<i64>, terms: usize) -> Result<Expansion> {
        self.with_expander(expr, |expander, masked| {
            let (found, terms) = expander.expand(masked, order, terms)?;
            let rounding = Rounding::of(&Expr::list([expr.clone(), self.center.clone()]));
            let rounding = if self.center.is_exact() { rounding } else { rounding.into_all_kernels() };
            let coefficients = expander.rounded(masked, terms, &found, &rounding)?;
            let series = Series { coefficients, ..found };
            Ok(Expansion { series, step: expander.step, is_one_sided: expander.findings.is_one_sided })
        })
    }

    /// As `SeriesData` up to and with a power, times any symbolic one.
    fn written(&self, expansion: Expansion, last: Option<i64>) -> Result<Expr> {
        let (Expansion { series, step, .. }, (base, exponent)) =
            (expansion, distance(self.x, self.center, self.side));
        let (symbol, log) = (logarithm_symbol(), base.apply(B::Log).mul(&exponent));
        let coefficient = |value: &Expr| self.test.refined(value)?.substitute_one(&symbol, &log);
        let coefficients = series.coefficients.iter().map(coefficient).collect::<Result<Vec<_>>>()?;
        let mut data = Data {
            x: self.x.clone(),
            center: self.center.clone(),
            coefficients,
            low: series.low,
            order: series.order(),
            step,
        }
        .reduced();
        if let Some(last) = last {
            data = data.through(last);
        }
        if series.twist.is_zero() {
            return Ok(data.to_expr());
        }
        Ok(Expr::call(B::Times, [base.pow(&series.twist.distribute(&exponent)), data.to_expr()]))
    }
}

/// `SeriesData`, up to and with the power `last`.
pub(crate) fn series(expr: &Expr, x: &Expr, center: &Expr, last: i64, test: &ZeroTest) -> Result<Expr> {
    let mut approach = Approach::new(x, center, test)?;
    if last.unsigned_abs() >= MAX_EXPONENT as u64 {
        return Err(Error::argument(format!("there is no series to the order {last}")));
    }
    let each = |part: &Expr| limits::nested(|| series(part, x, center, last, test));
    if let Some(data) = Data::of(expr).filter(|data| data.x != *x && !data.center.contains(x)) {
        return data.mapped(each);
    }
    if expr.head_is(B::is_container) {
        return expr.map(each);
    }
    if !expr.contains(x) {
        return Ok(expr.clone());
    }
    if has_series(expr) {
        return values::expanded(expr, &mut approach, Some(last));
    }
    approach.written(approach.expansion(expr, Some(last + 1), last.max(0) as usize + 1)?, Some(last))
}
