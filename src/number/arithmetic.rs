//! Field operations. They are total: past a limit they record the failure and return 1.

use super::Number::{self, Big, Complex, Frac, Int, Machine, Ratio};
use super::{gmp, integers};
use crate::limits;
use rug::Integer;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// The outcome in doubles, if one operand is a double and nothing leaves their normal range.
fn in_doubles(a: &Number, b: &Number, operation: fn(f64, f64) -> f64) -> Option<Number> {
    let small = |n: &Number| matches!(n, Int(_) | Frac(..) | Machine(_));
    let result = (small(a) && small(b)).then(|| operation(a.to_f64(), b.to_f64()))?;
    result.is_normal().then_some(Machine(result))
}

impl Add for &Number {
    type Output = Number;

    #[inline]
    fn add(self, other: Self) -> Number {
        self.as_i64()
            .zip(other.as_i64())
            .and_then(|(a, b)| a.checked_add(b))
            .map_or_else(|| self.general_sum(other), Int)
    }
}

impl Number {
    fn general_sum(&self, other: &Self) -> Self {
        match (self, other) {
            (Int(a), Int(b)) => (Integer::from(*a) + b).into(),
            (Int(0), n) | (n, Int(0)) => n.clone(),
            (Big(a), Int(b)) | (Int(b), Big(a)) => Integer::from(&**a + b).into(),
            (Big(a), Big(b)) => Integer::from(&**a + &**b).into(),
            (Complex(_), _) | (_, Complex(_)) => {
                Number::complex(self.re() + other.re(), self.im() + other.im())
            }
            _ if !self.is_exact() || !other.is_exact() => {
                in_doubles(self, other, |a, b| a + b).unwrap_or_else(|| gmp::real_sum(self, other))
            }
            _ => match (self.as_small(), other.as_small()) {
                (Some((p, q)), Some((r, s))) => Number::reduced(p * s + r * q, q * s),
                _ => gmp::rational_sum(self, other),
            },
        }
    }
}

impl Mul for &Number {
    type Output = Number;

    #[inline]
    fn mul(self, other: Self) -> Number {
        self.as_i64()
            .zip(other.as_i64())
            .and_then(|(a, b)| a.checked_mul(b))
            .map_or_else(|| self.general_product(other), Int)
    }
}

impl Number {
    fn general_product(&self, other: &Self) -> Self {
        match (self, other) {
            (Int(1), n) | (n, Int(1)) => n.clone(),
            (Int(0), _) | (_, Int(0)) => Int(0),
            (Big(_) | Int(_), Big(_) | Int(_)) => gmp::integer_product(self, other),
            (Complex(_), _) | (_, Complex(_)) => {
                let (a, b, c, d) = (self.re(), self.im(), other.re(), other.im());
                Number::complex(&(a * c) - &(b * d), &(a * d) + &(b * c))
            }
            _ if !self.is_exact() || !other.is_exact() => {
                in_doubles(self, other, |a, b| a * b).unwrap_or_else(|| gmp::real_product(self, other))
            }
            _ => match (self.as_small(), other.as_small()) {
                (Some((p, q)), Some((r, s))) => Number::reduced(p * r, q * s),
                _ => gmp::rational_product(self, other),
            },
        }
    }
}

impl Neg for &Number {
    type Output = Number;

    fn neg(self) -> Number {
        self * &Int(-1)
    }
}

impl Sub for &Number {
    type Output = Number;

    fn sub(self, other: Self) -> Number {
        self + &-other
    }
}

impl Div for &Number {
    type Output = Number;

    fn div(self, other: Self) -> Number {
        match (self, other) {
            (_, Int(1)) => self.clone(),
            (Machine(_), _) | (_, Machine(_)) if self.is_real() && other.is_real() => {
                in_doubles(self, other, |a, b| a / b).unwrap_or_else(|| gmp::real_quotient(self, other))
            }
            _ => Mul::mul(self, &other.recip()),
        }
    }
}

impl Number {
    /// The reciprocal; that of zero is not finite.
    pub fn recip(&self) -> Self {
        match *self {
            _ if self.is_zero() => Machine(f64::INFINITY),
            Int(n @ (1 | -1)) => Int(n),
            Int(n) => Self::ratio(1, n),
            Frac(n, d) => Self::ratio(d.into(), n.into()),
            Big(_) | Ratio(_) => self.to_rational().recip().into(),
            Complex(_) => &self.conjugate() * &self.norm().recip(),
            _ => gmp::real_quotient(&Int(1), self),
        }
    }

    /// The square of the modulus.
    pub fn norm(&self) -> Self {
        &(self.re() * self.re()) + &(self.im() * self.im())
    }

    /// The number with the sign of its first non-zero part removed.
    pub fn abs(&self) -> Self {
        if self.sign().is_lt() { -self } else { self.clone() }
    }

    /// Raises to an integer power.
    pub fn pow(&self, exponent: &Self) -> Self {
        match (self, exponent) {
            (_, Int(1)) => return self.clone(),
            (_, Int(0)) | (Int(1), _) => return Self::ONE,
            _ if exponent.is_negative() => return self.recip().pow(&-exponent),
            _ if self.is_zero() => return self.clone(),
            (Int(base), Int(n)) => {
                if let Some(small) = u32::try_from(*n).ok().and_then(|n| base.checked_pow(n)) {
                    return Int(small);
                }
            }
            _ => {}
        }
        if let (true, Some(precision)) = (self.is_real(), self.precision()) {
            return gmp::real_power(self, exponent, precision);
        }
        if self.is_exact() {
            let height = self.numerator().norm().log2() / 2.0 + self.denominator().log2();
            if height == 0.0 {
                return self.pow_by_squaring(&exponent.modulo(&Int(4)).to_integer());
            }
            let bits = height * exponent.to_f64();
            if self.is_real() {
                return gmp::rational_power(self, exponent, bits);
            }
            if !gmp::fits(bits) {
                return Self::ONE;
            }
        }
        self.pow_by_squaring(&exponent.to_integer())
    }

    fn pow_by_squaring(&self, exponent: &Integer) -> Self {
        let mut result = Self::ONE;
        for bit in (0..exponent.significant_bits()).rev().take_while(|_| !limits::failed()) {
            result = &result * &result;
            if exponent.get_bit(bit) {
                result = &result * self;
            }
        }
        result
    }

    pub fn powi(&self, exponent: i64) -> Self {
        self.pow(&Int(exponent))
    }

    /// The floor of the real part.
    pub fn floor(&self) -> Self {
        match *self {
            Int(_) | Big(_) => self.clone(),
            Frac(n, d) => Int(n.div_euclid(d).into()),
            _ => gmp::floor(self),
        }
    }

    pub fn ceiling(&self) -> Self {
        -&(-self).floor()
    }

    pub fn truncate(&self) -> Self {
        if self.is_negative() { self.ceiling() } else { self.floor() }
    }

    /// The remainder with the sign of the modulus, which must be real and not zero.
    pub fn modulo(&self, modulus: &Self) -> Self {
        match (self, modulus) {
            (Int(a), Int(m)) if *m > 0 => Int(a.rem_euclid(*m)),
            (Int(_) | Big(_), Int(_) | Big(_)) if modulus.is_positive() => gmp::remainder(self, modulus),
            _ => self - &(modulus * &(self / modulus).floor()),
        }
    }

    /// For rationals: the largest rational of which both are integer multiples.
    pub fn gcd(&self, other: &Self) -> Self {
        match (self.as_small(), other.as_small()) {
            (Some((1, 1)), Some((_, 1))) | (Some((_, 1)), Some((1, 1))) => Self::ONE,
            (Some((p, q)), Some((r, s))) => {
                let top = integers::gcd(p.unsigned_abs() as u64, r.unsigned_abs() as u64);
                Self::reduced(top.into(), q * s / i128::from(integers::gcd(q as u64, s as u64)))
            }
            _ => gmp::rational_gcd(self, other),
        }
    }

    pub fn lcm(&self, other: &Self) -> Self {
        if self.is_zero() { Self::ZERO } else { (&(self / &self.gcd(other)) * other).abs() }
    }

    /// For an exact number: the positive rational that leaves coprime integer parts.
    pub fn content(&self) -> Self {
        self.re().gcd(self.im())
    }

    pub fn is_even(&self) -> bool {
        self.is_integer() && self.modulo(&Int(2)).is_zero()
    }
}
