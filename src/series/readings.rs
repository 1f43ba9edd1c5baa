//! Finds the first term of each series that is not zero, under the facts and within the precision of the decimals.

use super::Expander;
use super::arithmetic::Series;
use crate::expr::{B, E, Expr, ZERO};
use crate::functions::Rounding;
use crate::limits::{self, Result};
use crate::zero::{WRITTEN, Zero};

/// Whether the leading term is a product of those of the parts, or an exponential.
fn cannot_cancel(expr: &Expr) -> bool {
    let is_factorial = expr.unary().is_some_and(|(head, _)| matches!(head, B::Gamma | B::Factorial));
    expr.is(B::Times) || expr.is(B::Power) || *expr == E || is_factorial
}

impl Expander<'_> {
    /// The series in the current reading. It starts at the same power in all of them.
    pub(super) fn of(&mut self, expr: &Expr, terms: usize) -> Result<Series> {
        let key = (expr.clone(), terms, self.reading);
        if let Some(known) = self.known.get(&key) {
            return Ok(known.clone());
        }
        let series = limits::nested(|| match self.reading {
            WRITTEN => self.written(expr, terms),
            reading => {
                let written = self.in_reading(WRITTEN, |expander| expander.of(expr, terms))?;
                Ok(self.shaken(expr, terms, reading, &written)?.starting_at(written.low))
            }
        })?;
        self.known.insert(key, series.clone());
        Ok(series)
    }

    fn in_reading<T>(&mut self, reading: usize, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.reading, reading);
        let outcome = work(self);
        self.reading = outer;
        outcome
    }

    fn has_decimals(&self, expr: &Expr) -> bool {
        self.decimals.occur_in(expr)
            || expr.contains(self.x) && self.centers.iter().any(|center| center != self.center())
    }

    fn written(&mut self, expr: &Expr, terms: usize) -> Result<Series> {
        let series = self.by_structure(expr, terms)?;
        if cannot_cancel(expr) && expr.contains(self.x) {
            return Ok(series);
        }
        let (mut low, mut readings) = (series.low, vec![series.clone()]);
        while low < series.order() && self.decide(expr, terms, &mut readings, low)? == Zero::Yes {
            low += 1;
        }
        Ok(series.starting_at(low))
    }

    /// Whether the coefficient of a power is zero. The readings are those that have been needed so far.
    fn decide(&mut self, expr: &Expr, terms: usize, readings: &mut Vec<Series>, power: i64) -> Result<Zero> {
        let test = self.test;
        if !self.has_decimals(expr) {
            return test.decide(&readings[WRITTEN].at(power));
        }
        test.decide_lazily(&mut |reading| {
            if reading == readings.len() {
                readings.push(self.shaken(expr, terms, reading, &readings[WRITTEN])?);
            }
            Ok(readings[reading].at(power))
        })
    }

    /// The series in another reading, as far as the written one is known. That one stands in if the
    /// shaking changes the kind of the point.
    fn shaken(&mut self, expr: &Expr, terms: usize, reading: usize, written: &Series) -> Result<Series> {
        if !self.has_decimals(expr) {
            return Ok(written.clone());
        }
        let was_short = self.findings.is_short;
        let found = self.in_reading(reading, |expander| {
            limits::attempt(u64::MAX, || {
                // A polynomial whose first terms cancel only as it is written comes out shorter here.
                let series = expander.by_structure(expr, terms)?;
                match usize::try_from(written.order() - series.order()) {
                    Ok(missing @ 1..) => expander.by_structure(expr, terms + missing),
                    _ => Ok(series),
                }
            })
        })?;
        self.findings.is_short = was_short;
        let fits = |series: &Series| {
            series.twist == written.twist
                && series.order() >= written.order()
                && (series.low <= written.low || written.is_unknown())
        };
        let found = found.filter(fits).map(|series| series.truncated(written.order()));
        self.findings.has_unshaken_part |= found.is_none();
        Ok(found.unwrap_or_else(|| written.clone()))
    }

    /// The coefficients of the result. Noise becomes zero, and a term that no decimal moves stays exact.
    pub(super) fn rounded(
        &mut self,
        expr: &Expr,
        terms: usize,
        found: &Series,
        rounding: &Rounding,
    ) -> Result<Vec<Expr>> {
        let mut coefficients = found.written(self.side, self.step)?;
        if self.decimals.precision().is_none() {
            return Ok(coefficients);
        }
        let shaken = self.shaken(expr, terms, 1, found)?.starting_at(found.low);
        let moved = shaken.written(self.side, self.step)?;
        let mut readings = vec![found.clone(), shaken];
        for ((power, coefficient), moved) in (found.low..).zip(&mut coefficients).zip(moved) {
            if self.findings.has_unshaken_part || *coefficient != moved {
                let is_noise = self.decide(expr, terms, &mut readings, power)? == Zero::Yes;
                let exact_terms =
                    moved.terms().iter().filter(|_| !self.findings.has_unshaken_part).cloned().collect();
                *coefficient =
                    if is_noise { ZERO } else { rounding.restore_except(coefficient, &exact_terms)? };
            }
        }
        Ok(coefficients)
    }
}
