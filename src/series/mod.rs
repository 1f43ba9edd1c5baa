//! Taylor and Laurent series, by arithmetic on truncated series.
//!
//! Each series carries the order to which it is right. A pass gives each leaf so many terms; if cancellation or
//! a pole leaves too few, the next pass starts with more.

mod arithmetic;
mod cuts;
mod data;
mod functions;
mod readings;

pub(crate) use data::{normal, series_coefficient};

use crate::algebra;
use crate::expr::{B, E, Expr, ZERO, plus, times};
use crate::functions::Rounding;
use crate::limits::{self, Error, Result};
use crate::number::Number;
use crate::ring::{Ring, Style};
use crate::syntax::brief;
use crate::zero::{Decimals, WRITTEN, Zero, ZeroTest};
use arithmetic::Series;
use rustc_hash::FxHashMap;

/// So many passes look for a first term that does not cancel, each with twice the terms.
const MAX_PASSES: usize = 8;
/// Exponents must stay far from overflow when they are added.
const MAX_EXPONENT: i64 = 1 << 40;
/// The memory that a term takes during the arithmetic, where it is a fraction in each of several series.
const NODES_PER_TERM: f64 = 64.0;

/// The series are in `t`, which is `x - center`, or `1/x` at Infinity and `-1/x` at its negative.
struct Expander<'a> {
    x: &'a Expr,
    /// The center in each reading of the decimals. Expressions have theirs masked.
    centers: Vec<Expr>,
    decimals: &'a Decimals,
    test: &'a ZeroTest,
    /// The one that is being expanded.
    reading: usize,
    /// By the expression, the count of terms and the reading.
    known: FxHashMap<(Expr, usize, usize), Series>,
    /// Whether some decimals moved nothing: those of an exponent, or of a part whose shaken reading has no series.
    has_unshaken_part: bool,
    /// Whether this pass met a divisor whose known terms all cancel.
    is_short: bool,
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

    fn by_structure(&mut self, expr: &Expr, terms: usize) -> Result<Series> {
        if !expr.contains(self.x) {
            return Series::constant(&self.read(expr)?, terms);
        }
        if let Some(polynomial) = self.as_polynomial(expr)? {
            return self.of_polynomial(polynomial, terms);
        }
        match (expr.builtin_head(), expr.args()) {
            (Some(B::Plus), parts) => {
                Series::sum(&parts.iter().map(|part| self.of(part, terms)).collect::<Result<Vec<_>>>()?)
            }
            (Some(B::Times), parts) => {
                let (varying, constant): (Vec<Expr>, Vec<Expr>) =
                    parts.iter().cloned().partition(|part| part.contains(self.x));
                let factors = varying
                    .iter()
                    .chain([&times(constant)])
                    .map(|part| self.of(part, terms))
                    .collect::<Result<Vec<_>>>()?;
                Series::product(&factors)
            }
            (Some(B::Power), [base, exponent]) if *base == E => self.regular(exponent, expr, terms)?.exp(),
            (Some(B::Power), [base, exponent]) if exponent.contains(self.x) => {
                let product = exponent.mul(&base.apply(B::Log));
                self.regular(&product, expr, terms)?.exp()
            }
            (Some(B::Power), [base, exponent]) => self.of_power(base, exponent, terms),
            (Some(B::SeriesData), _) => data::read(expr, self.x, self.center()),
            _ => self.of_function(expr, terms),
        }
    }

    /// The exponents and coefficients of a sum of powers of the variable.
    fn as_polynomial(&self, expr: &Expr) -> Result<Option<Vec<(i64, Expr)>>> {
        let is_monomial = |term: &Expr| {
            term.factors().iter().all(|factor| factor.base_exponent().0 == self.x || !factor.contains(self.x))
        };
        if !expr.terms().iter().all(is_monomial) {
            return Ok(None);
        }
        let read = |(exponent, coefficient): (Expr, Expr)| {
            Some((exponent.as_i64().filter(|n| (0..MAX_EXPONENT).contains(n))?, coefficient))
        };
        Ok(algebra::powers_of(&self.read(expr)?, self.x)?
            .into_iter()
            .map(|own| read(own).filter(|own| !own.1.contains(self.x)))
            .collect())
    }

    /// So many terms from the first that is not zero.
    fn of_polynomial(&self, mut polynomial: Vec<(i64, Expr)>, terms: usize) -> Result<Series> {
        if let Some(sign) = self.center().real_infinity() {
            polynomial.iter_mut().for_each(|(n, coefficient)| {
                (*n, *coefficient) = (-*n, coefficient.mul(&Expr::int(sign).powi(*n)))
            });
        } else if !self.center().is_zero() {
            polynomial = self.shifted(&polynomial, terms)?;
        }
        let low = polynomial.iter().map(|own| own.0).min().unwrap_or(0);
        let mut coefficients = vec![ZERO; terms];
        for (n, coefficient) in polynomial.into_iter().filter(|own| own.0 - low < terms as i64) {
            coefficients[(n - low) as usize] = coefficient;
        }
        Series::new(low, coefficients)
    }

    /// The coefficient of `t^k` is `Σ Binomial[n, k] a_n center^(n - k)`.
    fn shifted(&self, polynomial: &[(i64, Expr)], terms: usize) -> Result<Vec<(i64, Expr)>> {
        let mut ring =
            Ring::new(polynomial.iter().map(|own| &own.1).chain([self.center()]), Style::ALGEBRAIC)?;
        let (center, mut shifted) = (ring.convert(self.center())?, Vec::<(i64, Expr)>::new());
        let mut open =
            polynomial.iter().map(|(n, own)| Ok((*n, ring.convert(own)?))).collect::<Result<Vec<_>>>()?;
        for k in 0.. {
            open.retain(|own| own.0 >= k);
            if open.is_empty() || shifted.first().is_some_and(|first| k - first.0 >= terms as i64) {
                break;
            }
            limits::spend(open.len() as u64)?;
            let parts =
                open.iter().map(|(n, own)| ring.mul(own, &center.pow(n - k)?)).collect::<Result<_>>()?;
            let sum = ring.sum(parts)?;
            if !sum.is_zero() {
                shifted.push((k, ring.factored_expr(&sum)?));
            }
            open.iter_mut().for_each(|(n, own)| *own = own.scaled(&Number::ratio(*n - k, k + 1)));
        }
        Ok(shifted)
    }

    /// A series whose first term is known not to be zero.
    fn leading(&mut self, expr: &Expr, terms: usize) -> Result<Series> {
        let series = self.of(expr, terms)?;
        if series.is_unknown() {
            self.is_short = true;
            return Err(Error::argument(format!(
                "{} has no term that is not zero, as far as it was expanded",
                brief(expr)
            )));
        }
        if self.reading == WRITTEN && self.test.decide(&series.coefficients[0])? == Zero::Unknown {
            let lead = brief(&series.coefficients[0]);
            limits::warn(format!("the coefficient {lead} is not shown to differ from zero, and is taken to"));
        }
        Ok(series)
    }

    /// A series with no pole, and with its constant term known.
    fn regular(&mut self, argument: &Expr, whole: &Expr, terms: usize) -> Result<Series> {
        let series = self.of(argument, terms)?;
        self.is_short |= series.is_unknown() && series.order() <= 0;
        if series.low < 0 || series.order() <= 0 {
            Err(singular(whole, "an essential singularity or a branch point"))
        } else {
            series.padded(terms)
        }
    }

    fn of_power(&mut self, base: &Expr, exponent: &Expr, terms: usize) -> Result<Series> {
        let exponent = &self.read(exponent)?;
        let is_natural = exponent.as_i64().is_some_and(i64::is_positive);
        let series = if is_natural { self.of(base, terms)? } else { self.leading(base, terms)? };
        // Towards a real infinity `t` is positive, and its powers can leave a root.
        let is_single_valued =
            exponent.is_integer() || series.low == 0 || self.center().real_infinity().is_some();
        let low = exponent.mul(&series.low.into()).as_i64().filter(|_| is_single_valued);
        let Some(low) = low else { return Err(singular(&base.pow(exponent), "a branch point")) };
        if low.unsigned_abs() >= MAX_EXPONENT as u64 {
            return Err(Error::limit("an exponent of the series passes the limit of 2^40"));
        }
        if !exponent.is_integer() {
            self.check_cut(base, &series.coefficients[0], |value| value.apply(B::Log), &base.pow(exponent))?;
        }
        series.power(exponent, low)
    }

    /// Up to and with `t^last`, or as far as the series inside it are known. Also gives the terms of the last pass.
    fn expand(&mut self, expr: &Expr, last: i64) -> Result<(Series, usize)> {
        let (mut terms, mut reached) = (last.max(0) as usize + 1, None);
        for pass in 1..=MAX_PASSES {
            limits::check_size(terms as f64 * NODES_PER_TERM)?;
            self.is_short = false;
            match self.of(expr, terms) {
                Ok(series) if series.order() > last => return Ok((series.truncated(last + 1), terms)),
                Ok(series)
                    if reached == Some(series.order()) && expr.has_call(|head| head == B::SeriesData) =>
                {
                    return Ok((series, terms));
                }
                Ok(series) => {
                    reached = Some(series.order());
                    terms += (last + 1 - series.order()) as usize;
                }
                Err(_) if self.is_short && pass < MAX_PASSES => terms += 1 << pass,
                Err(error) => return Err(error),
            }
        }
        Err(Error::argument(format!("{} does not reach that order", brief(expr))))
    }
}

/// `SeriesData`, up to and with the power `last`.
pub(crate) fn series(expr: &Expr, x: &Expr, center: &Expr, last: i64, test: &ZeroTest) -> Result<Expr> {
    if !x.is_user_symbol() && !x.is_unknown_call() {
        return Err(Error::argument(format!("{} is not a variable", brief(x))));
    }
    if center.contains(x)
        || center.head_is(B::is_container)
        || !center.is_finite() && center.real_infinity().is_none()
        || last.unsigned_abs() >= MAX_EXPONENT as u64
    {
        return Err(Error::argument(format!("there is no series at {} to the order {last}", brief(center))));
    }
    if let Some(nested) =
        data::map_coefficients(expr, x, |coefficient| series(coefficient, x, center, last, test))?
    {
        return Ok(nested);
    }
    if expr.head_is(B::is_container) {
        return expr.map(|member| series(member, x, center, last, test));
    }
    if !expr.contains(x) {
        return Ok(expr.clone());
    }
    let mut decimals = Decimals::shaking_exponents();
    let (masked, masked_center) = (decimals.masked(expr)?, decimals.masked(center)?);
    let mut expander = Expander {
        x,
        centers: decimals.read_all(&masked_center)?,
        decimals: &decimals,
        test,
        reading: WRITTEN,
        known: FxHashMap::default(),
        has_unshaken_part: decimals.has_inexact_exponent(),
        is_short: false,
    };
    let (found, terms) = expander.expand(&masked, last)?;
    let rounding = Rounding::of(&Expr::list([expr.clone(), center.clone()]));
    let rounding = if center.is_exact() { rounding } else { rounding.into_all_kernels() };
    let coefficients = expander.rounded(&masked, terms, &found, &rounding)?;
    Ok(data::written(x, center, &coefficients, (found.low, found.order())))
}

fn sum_of_powers(base: &Expr, low: i64, coefficients: &[Expr]) -> Expr {
    plus((low..).zip(coefficients).map(|(n, coefficient)| coefficient.mul(&base.powi(n))))
}
