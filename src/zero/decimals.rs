//! The decimals of an input, read several times: as they are written, and shaken in their last bits.
//!
//! An exact method runs on each reading. What the shaking moves by more than its own size is rounding noise.
//! Unlike a running bound on the error, that measure does not grow with the length of a computation.

use crate::expr::{B, Expr};
use crate::functions::{agreeing_bits, keeps_its_decimals, made_exact};
use crate::limits::Result;
use crate::number::{Number, Precision};
use rustc_hash::FxHashMap;
use std::hash::BuildHasher;

/// The reading that results come from.
pub(crate) const WRITTEN: usize = 0;
/// One shake in about 30 moves a residue too little to show it, so five fail together once in 10^7 times.
pub(crate) const READINGS: usize = 6;

/// A factor `1 + r 2^-bits`, with `r` between 1/4 and 1 in size. It depends only on the seed.
fn shake(seed: u64, bits: f64) -> Number {
    const SCALE: i64 = 1 << 30;
    let mut rng = fastrand::Rng::with_seed(seed);
    let size = Number::ratio(rng.i64(SCALE / 4..=SCALE), SCALE);
    let step = &size * &Number::from(2).powi(-bits as i64);
    if rng.bool() { &Number::ONE + &step } else { &Number::ONE - &step }
}

/// A value times the factor that a reading gives to this decimal. Equal decimals are shaken alike.
pub(crate) fn shaken(value: &Number, decimal: &Number, reading: usize) -> Number {
    let Some(precision) = decimal.precision().filter(|_| reading != WRITTEN) else { return value.clone() };
    let seed = rustc_hash::FxBuildHasher.hash_one((decimal.abs(), reading));
    value * &shake(seed, agreeing_bits(precision))
}

/// Hides decimals behind symbols, on which algebra rounds nothing.
#[derive(Default)]
pub(crate) struct Decimals {
    precision: Option<Precision>,
    /// The exact values of each symbol.
    readings: FxHashMap<Expr, [Number; READINGS]>,
    /// Whether the decimals of an exponent such as `0.3 x` are shaken. A ring relates the powers of one base
    /// through a common step, which shaking would make vanishingly small.
    shakes_exponents: bool,
    has_inexact_exponent: bool,
}

impl Decimals {
    pub fn shaking_exponents() -> Self {
        Self { shakes_exponents: true, ..Self::default() }
    }

    /// The least among the decimals that were met.
    pub fn precision(&self) -> Option<Precision> {
        self.precision
    }

    /// How many readings differ.
    pub fn count(&self) -> usize {
        if self.readings.is_empty() { 1 } else { READINGS }
    }

    /// A number as an exponent decides what kind of function a power is, so it always has one reading.
    pub fn masked(&mut self, expr: &Expr) -> Result<Expr> {
        expr.replace(&mut |part| {
            if part.is_exact() || keeps_its_decimals(part) {
                return Ok(Some(part.clone()));
            }
            if let Some(number) = part.number() {
                return Ok(Some(self.symbol(number.re()).add(&self.symbol(number.im()).mul(&Expr::i()))));
            }
            match part.binary(B::Power) {
                Some((base, exponent))
                    if !exponent.is_exact() && (exponent.is_number() || !self.shakes_exponents) =>
                {
                    self.note_precision(exponent.precision());
                    self.has_inexact_exponent = true;
                    Ok(Some(part.descend(|| self.masked(base))?.pow(&made_exact(exponent)?)))
                }
                _ => Ok(None),
            }
        })
    }

    fn note_precision(&mut self, precision: Option<Precision>) {
        self.precision = self.precision.into_iter().chain(precision).min();
    }

    /// The symbol is named by the decimal's digits: no input can spell that, and a message shows the number.
    fn symbol(&mut self, real: &Number) -> Expr {
        self.note_precision(real.precision());
        if real.is_zero() {
            return 0.into();
        }
        let size = real.abs();
        let symbol = Expr::named(&crate::syntax::input_form::print(&Expr::from(&size), false));
        self.readings.entry(symbol.clone()).or_insert_with(|| {
            let written = size.rationalized();
            std::array::from_fn(|reading| shaken(&written, &size, reading))
        });
        if real.is_negative() { symbol.neg() } else { symbol }
    }

    /// Whether a decimal was made exact with no symbol to show for it.
    pub fn has_inexact_exponent(&self) -> bool {
        self.has_inexact_exponent
    }

    pub fn occur_in(&self, masked: &Expr) -> bool {
        !self.readings.is_empty() && masked.any(&|part| self.readings.contains_key(part))
    }

    /// The exact expression that a masked one is in a reading.
    pub fn read(&self, masked: &Expr, reading: usize) -> Result<Expr> {
        if self.readings.is_empty() {
            return Ok(masked.clone());
        }
        masked.replace(&mut |part| Ok(self.readings.get(part).map(|values| Expr::from(&values[reading]))))
    }

    /// All readings that differ, with the written one first.
    pub fn read_all(&self, masked: &Expr) -> Result<Vec<Expr>> {
        (0..self.count()).map(|reading| self.read(masked, reading)).collect()
    }
}
