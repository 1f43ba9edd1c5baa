//! The test for zero on a value that comes from decimals.

use super::{Decimals, READINGS, WRITTEN, Zero, ZeroTest};
use crate::algebra;
use crate::expr::{B, Expr, plus, times};
use crate::functions::{Point, enclose_generically_at};
use crate::limits::{self, Result};
use crate::number::Number;
use crate::ring::Domain;
use rustc_hash::{FxHashMap, FxHashSet};

/// A value that one shake moves by less than so many bits of itself needs no further shakes.
const CLEAR_MARGIN_BITS: i64 = 20;
/// The bits of an enclosure, beyond those of the numbers in it.
const SPARE_BITS: u64 = 256;

/// How a value compares with its changes at one point.
#[derive(PartialEq, Eq)]
enum Standing {
    AboveNoise,
    WithinNoise,
    NoValue,
}

fn bits_for(readings: &[Expr]) -> u32 {
    let mut longest = 0;
    for reading in readings {
        reading.walk(&mut |part| {
            longest = longest.max(part.number().map_or(0, Number::bits));
            true
        });
    }
    (longest + SPARE_BITS).min(u32::MAX.into()) as u32
}

/// Compares the first reading with `2^margin` times its distance from each of the others.
fn standing(readings: &[Expr], point: &Point, margin: i64) -> Result<Standing> {
    let scale = Number::from(2).powi(margin);
    if let Some(numbers) = readings.iter().map(Expr::number).collect::<Option<Vec<_>>>() {
        let size = numbers[WRITTEN].norm();
        let is_below =
            |shaken: &&Number| (&(*shaken - numbers[WRITTEN]) * &scale).norm().compare(&size).is_lt();
        return Ok(if numbers[1..].iter().all(is_below) {
            Standing::AboveNoise
        } else {
            Standing::WithinNoise
        });
    }
    let (bits, mut balls) = (bits_for(readings), Vec::new());
    for reading in readings {
        match enclose_generically_at(reading, point, bits)? {
            Some(ball) if ball.is_finite() => balls.push(ball),
            _ => return Ok(Standing::NoValue),
        }
    }
    let (written, mut standing) = (&balls[WRITTEN], Standing::AboveNoise);
    for shaken in &balls[1..] {
        let change = shaken.sub(written).mul(&written.like(&scale));
        match written.abs().sub(&change.abs()).re_sign() {
            Some(sign) if sign.is_gt() => {}
            Some(sign) if sign.is_lt() => return Ok(Standing::WithinNoise),
            _ => standing = Standing::NoValue,
        }
    }
    Ok(standing)
}

/// The symbols that only sums, products and integer powers reach.
fn free_symbols(values: &[Expr]) -> FxHashSet<Expr> {
    let (mut free, mut tied) = (FxHashSet::default(), Vec::new());
    for value in values {
        value.walk(&mut |part| {
            let opens = part.is(B::Plus)
                || part.is(B::Times)
                || part.binary(B::Power).is_some_and(|(_, exponent)| exponent.is_integer());
            if part.is_user_symbol() {
                free.insert(part.clone());
            } else if !opens && !part.is_constant() {
                tied.push(part);
            }
            opens
        });
    }
    free.retain(|symbol| !tied.iter().any(|kernel| kernel.contains(symbol)));
    free
}

/// The coefficient of each monomial in the symbols.
fn by_monomials(polynomial: &Expr, symbols: &FxHashSet<Expr>) -> Result<FxHashMap<Expr, Expr>> {
    let mut groups: FxHashMap<Expr, Vec<Expr>> = FxHashMap::default();
    for term in algebra::expand(polynomial)?.terms() {
        let (monomial, rest): (Vec<Expr>, Vec<Expr>) =
            term.factors().iter().cloned().partition(|factor| symbols.contains(factor.base_exponent().0));
        groups.entry(times(monomial)).or_default().push(times(rest));
    }
    Ok(groups.into_iter().map(|(monomial, terms)| (monomial, plus(terms))).collect())
}

impl ZeroTest {
    /// For a value in all its readings, the written one first.
    pub fn decide_readings(&self, readings: &[Expr]) -> Result<Zero> {
        let written = &readings[WRITTEN];
        if written.is_zero() || readings.iter().all(|reading| reading == written) {
            return self.decide(written);
        }
        let points = self.points_for(written)?;
        let mut noisy_point = None;
        for point in &points {
            match standing(readings, point, 0)? {
                Standing::AboveNoise => return Ok(Zero::No),
                Standing::WithinNoise => noisy_point = Some(point),
                Standing::NoValue => {}
            }
        }
        let Some(point) = noisy_point else {
            return Ok(if self.decide(written)? == Zero::Yes { Zero::Yes } else { Zero::Unknown });
        };
        let has_term = limits::attempt(u64::MAX, || self.has_term_above_noise(readings, point))?;
        Ok((has_term != Some(true)).into())
    }

    /// `decide_readings`, where a reading takes work. Most values need only two.
    pub fn decide_lazily(&self, value_in: &mut dyn FnMut(usize) -> Result<Expr>) -> Result<Zero> {
        let mut readings = vec![value_in(WRITTEN)?];
        if readings[WRITTEN].is_zero() {
            return Ok(Zero::Yes);
        }
        readings.push(value_in(1)?);
        if let Some(point) = self.points_for(&readings[WRITTEN])?.first()
            && standing(&readings, point, CLEAR_MARGIN_BITS)? == Standing::AboveNoise
        {
            return Ok(Zero::No);
        }
        for reading in readings.len()..READINGS {
            readings.push(value_in(reading)?);
        }
        self.decide_readings(&readings)
    }

    pub fn decide_masked(&self, masked: &Expr, decimals: &Decimals) -> Result<Zero> {
        if decimals.occur_in(masked) {
            self.decide_lazily(&mut |reading| decimals.read(masked, reading))
        } else {
            self.decide(masked)
        }
    }

    /// At a point, the noise of one term can hide another that is small and true, such as `1.*^-20 x`. So the
    /// numerators of `N/D` and of a shaken `N'/D'` are compared term by term, as `N D'` and `N' D`.
    fn has_term_above_noise(&self, readings: &[Expr], point: &Point) -> Result<bool> {
        let mut symbols = free_symbols(readings);
        let equations = self.facts.borrow().zeros();
        symbols.retain(|symbol| !equations.iter().any(|zero| zero.contains(symbol)));
        if symbols.is_empty() {
            return Ok(false);
        }
        let sides = |value: &Expr| {
            algebra::together(value, &Domain::Rationals).map(|sum| algebra::split_quotient(&sum))
        };
        let (top, bottom) = sides(&readings[WRITTEN])?;
        let mut standing_out: Option<Vec<Expr>> = None;
        for reading in &readings[1..] {
            let (shaken_top, shaken_bottom) = sides(reading)?;
            let written = by_monomials(&top.mul(&shaken_bottom), &symbols)?;
            let shaken = by_monomials(&shaken_top.mul(&bottom), &symbols)?;
            let mut kept = Vec::new();
            for monomial in standing_out.unwrap_or_else(|| written.keys().cloned().collect()) {
                let pair = [&written, &shaken].map(|terms| terms.get(&monomial).cloned().unwrap_or(0.into()));
                if standing(&pair, point, 0)? == Standing::AboveNoise {
                    kept.push(monomial);
                }
            }
            standing_out = Some(kept);
        }
        Ok(standing_out.is_some_and(|monomials| !monomials.is_empty()))
    }

    /// Each reading of a polynomial, without the terms whose coefficients are zero.
    pub fn without_zero_terms(&self, readings: &[Expr], variables: &FxHashSet<Expr>) -> Result<Vec<Expr>> {
        let mut terms =
            readings.iter().map(|reading| by_monomials(reading, variables)).collect::<Result<Vec<_>>>()?;
        let monomials: FxHashSet<Expr> = terms.iter().flat_map(|reading| reading.keys().cloned()).collect();
        for monomial in monomials {
            let coefficients: Vec<Expr> =
                terms.iter().map(|reading| reading.get(&monomial).cloned().unwrap_or(0.into())).collect();
            if self.decide_readings(&coefficients)? == Zero::Yes {
                terms.iter_mut().for_each(|reading| _ = reading.remove(&monomial));
            }
        }
        let sum = |reading: FxHashMap<Expr, Expr>| {
            plus(reading.into_iter().map(|(monomial, coefficient)| coefficient.distribute(&monomial)))
        };
        Ok(terms.into_iter().map(sum).collect())
    }
}
