//! Decimal text of numbers.
//!
//! A real of `d` digits is kept as the binary number nearest to a decimal of `d` digits. Its text
//! therefore shows all that it holds, and reads back to the same number.

use super::{Number, Precision, gmp};
use crate::limits::{self, Error, Result};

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
    gmp::read_integer(text)
}

pub(crate) fn integer_text(n: &Number) -> String {
    n.as_i64().map_or_else(|| gmp::write_integer(n), |small| small.to_string())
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
        gmp::read_real(text, precision, GUARD_BITS)
    }

    /// For an inexact real: the digits of its magnitude, and the power of ten of the first digit.
    pub fn decimal_digits(&self) -> (String, i64) {
        let (Self::Float(value), Some(Precision::Digits(digits))) = (self, self.precision()) else {
            let text = format!("{:e}", self.to_f64().abs());
            let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
            return (mantissa.replace('.', ""), exponent.parse().unwrap_or(0));
        };
        gmp::write_real(value, digits)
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
