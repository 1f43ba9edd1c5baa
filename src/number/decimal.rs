//! Decimal text of numbers.
//!
//! A real of `d` digits is kept as the binary number nearest to a decimal of `d` digits. Its text
//! therefore shows all that it holds, and reads back to the same number.

use super::arithmetic::LONG_GCD;
use super::{Number, Precision};
use crate::limits::{self, Error, Result};
use rug::{Float, Integer};
use std::f64::consts::LOG2_10;

const GUARD_BITS: u32 = 16;
/// A literal with more significant digits than this is not a machine real.
const MACHINE_DIGITS: usize = 17;

pub(crate) fn bits_for_digits(digits: u32) -> u32 {
    (f64::from(digits) * LOG2_10).ceil() as u32 + GUARD_BITS
}

pub(super) fn digits_for_bits(bits: u32) -> u32 {
    (f64::from(bits - GUARD_BITS) / LOG2_10) as u32
}

/// Reads decimal digits, with an optional sign.
pub(crate) fn parse_integer(text: &str) -> Result<Number> {
    if let Ok(small) = text.parse::<i64>() {
        return Ok(small.into());
    }
    let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(Error::argument("an integer is written as decimal digits after an optional sign"));
    }
    limits::check_integer_bits(digits.len() as f64 * LOG2_10)?;
    let text = text.to_owned();
    limits::offload_if(text.len() as u64 > LONG_GCD, move || {
        text.parse::<Integer>().map(Number::from).map_err(|why| Error::internal(why.to_string()))
    })
}

pub(crate) fn integer_text(n: &Number) -> String {
    let n = n.clone();
    limits::offload_if(n.bits() > 2 * LONG_GCD, move || {
        Ok(n.as_i64().map_or_else(|| n.to_integer().to_string(), |small| small.to_string()))
    })
    .map_err(limits::fail)
    .unwrap_or_default()
}

impl Precision {
    pub fn from_digits(digits: f64) -> Result<Self> {
        limits::check_integer_bits(digits * LOG2_10)?;
        Ok(Self::Digits(digits.round().max(1.0) as u32))
    }

    /// The precision of a literal that has no precision mark.
    pub fn of_literal(mantissa: &str) -> Result<Self> {
        let digits = mantissa.bytes().filter(u8::is_ascii_digit).skip_while(|&digit| digit == b'0').count();
        if digits <= MACHINE_DIGITS { Ok(Self::Machine) } else { Self::from_digits(digits as f64) }
    }

    /// Whether a non-zero number of this precision needs a mark to be read back.
    pub fn needs_mark(self) -> bool {
        matches!(self, Self::Digits(digits) if digits as usize <= MACHINE_DIGITS)
    }
}

impl Number {
    /// Reads a real such as `1.5e-3`.
    pub fn parse_real(text: String, precision: Precision) -> Result<Self> {
        if let (Precision::Machine, Ok(double)) = (precision, text.parse::<f64>())
            && double.is_finite()
            && double != 0.0
        {
            return Ok(double.into());
        }
        limits::offload_if(u64::from(precision.bits()) > LONG_GCD, move || {
            let parsed = Float::parse(&text).map_err(|why| Error::argument(why.to_string()))?;
            Ok(Self::from_float(Float::with_val(precision.bits() + GUARD_BITS, parsed), precision))
        })
    }

    /// For an inexact real: the digits of its magnitude, and the power of ten of the first digit.
    pub fn decimal_digits(&self) -> (String, i64) {
        let (Self::Float(value), Some(Precision::Digits(digits))) = (self, self.precision()) else {
            let text = format!("{:e}", self.to_f64().abs());
            let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
            return (mantissa.replace('.', ""), exponent.parse().unwrap_or(0));
        };
        let value = value.clone();
        limits::offload_if(self.bits() > LONG_GCD, move || {
            let (_, text, exponent) = value.to_sign_string_exp(10, Some(digits as usize));
            Ok((text, exponent.map_or(0, |exponent| i64::from(exponent) - 1)))
        })
        .map_err(limits::fail)
        .unwrap_or(("0".into(), 0))
    }

    /// Drops the guard bits of an arbitrary-precision number.
    pub fn rounded_to_digits(self) -> Self {
        match (&self, self.precision()) {
            (Self::Float(_), Some(precision)) => {
                let (digits, exponent) = self.decimal_digits();
                let sign = if self.is_negative() { "-" } else { "" };
                let text = format!("{sign}0.{digits}e{}", exponent + 1);
                Self::parse_real(text, precision).map_err(limits::fail).unwrap_or(self)
            }
            (Self::Complex(parts), Some(_)) => {
                Self::complex(parts[0].clone().rounded_to_digits(), parts[1].clone().rounded_to_digits())
            }
            _ => self,
        }
    }

    /// The count of decimal digits in an integer; approximate from a thousand digits on.
    pub fn digit_count(&self) -> u64 {
        match self {
            Self::Int(n) => u64::from(n.unsigned_abs().checked_ilog10().unwrap_or(0)) + 1,
            _ if self.bits() < 3400 => integer_text(&self.abs()).len() as u64,
            _ => (self.log2() / LOG2_10) as u64 + 1,
        }
    }
}
