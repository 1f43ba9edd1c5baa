//! Powers, exponentials and logarithms, which is where roots and logarithms of the distance come from.

use super::arithmetic::Series;
use super::{Expander, MAX_EXPONENT, MAX_STEP, logarithm_symbol, singular};
use crate::algebra::expand;
use crate::assume::Signs;
use crate::expr::{B, Expr, ZERO};
use crate::functions::differentiate;
use crate::limits::{Error, Result};
use crate::number::Number;

impl Expander<'_> {
    /// The power of `t` that is this power of the distance. If there is none, the next pass gets a finer step.
    pub(super) fn power_of_t(&mut self, exponent: &Number) -> Result<i64> {
        let power = exponent * &self.step.into();
        if power.is_integer() {
            let small = power.as_i64().filter(|n| n.unsigned_abs() < MAX_EXPONENT as u64);
            return small.ok_or_else(|| Error::limit("an exponent of the series passes the limit of 2^40"));
        }
        self.findings.finer_step =
            (&power.denominator() * &self.step.into()).as_i64().filter(|&step| step <= MAX_STEP);
        Err(Error::argument(format!("the roots of the variable have a common degree above {MAX_STEP}")))
    }

    /// The series times a power of the distance.
    fn times_power(&mut self, series: Series, exponent: &Expr) -> Result<Series> {
        let exponent = expand(exponent)?;
        let is_moderate = |n: &&Number| n.denominator() <= MAX_STEP.into();
        let rational = exponent.terms()[0].rational().filter(is_moderate).cloned().unwrap_or(Number::ZERO);
        let low = series.low + self.power_of_t(&rational)?;
        Ok(Series { low, twist: exponent.sub(&rational.into()), ..series })
    }

    /// The exponent of the distance in the leading term.
    fn leading_exponent(&self, series: &Series) -> Expr {
        series.twist.add(&Expr::ratio(series.low, self.step))
    }

    pub(super) fn of_power(&mut self, base: &Expr, exponent: &Expr, terms: usize) -> Result<Series> {
        let exponent = &self.read(exponent)?;
        let is_positive = exponent.rational().is_some_and(Number::is_positive);
        let mut series = self.of(base, terms)?;
        if !series.is_unknown() || !is_positive || !exponent.is_integer() && !self.findings.has_data {
            series = self.leading(base, terms)?;
        }
        let power = self.leading_exponent(&series).mul(exponent);
        if series.is_unknown() {
            return self.times_power(Series::unknown(0), &power);
        }
        if !exponent.is_integer() {
            self.meets_branch_point(base, &base.pow(exponent), terms)?;
        }
        let first = self.test.refined(&series.coefficients[0].pow(exponent))?;
        self.times_power(series.power(exponent, &first)?, &power)
    }

    pub(super) fn of_logarithm(&mut self, argument: &Expr, terms: usize) -> Result<Series> {
        self.meets_branch_point(argument, &argument.apply(B::Log), terms)?;
        let series = self.leading(argument, terms)?;
        let first = self.test.refined(&series.coefficients[0].apply(B::Log))?;
        series.logarithm(first.add(&logarithm_symbol().mul(&self.leading_exponent(&series))))
    }

    /// A multiple of the logarithm in the constant term gives a power.
    pub(super) fn of_exponential(&mut self, exponent: &Expr, whole: &Expr, terms: usize) -> Result<Series> {
        let (series, log) = (self.of(exponent, terms)?, logarithm_symbol());
        if series.low < 0 && self.is_for_limit && series.twist.is_zero() && !series.is_unknown() {
            if self.has_signs(&series.coefficients[0].apply(B::Re), Signs::NEGATIVE)? {
                return Ok(Series::unknown(terms as i64));
            }
        } else if series.low == 0 && series.twist.is_zero() && series.at(0).contains(&log) {
            let multiple = differentiate(&expand(&series.at(0))?, &log)?;
            if !multiple.contains(&log) {
                let mut rest = series.padded(terms);
                rest.coefficients[0] = expand(&rest.coefficients[0])?.substitute_one(&log, &ZERO)?;
                return self.times_power(rest.entire(B::Exp)?, &multiple);
            }
            return Err(singular(whole, "an essential singularity"));
        }
        self.regular(exponent, whole, terms)?.entire(B::Exp)
    }
}
