//! Field operations. They are total: past a limit they record the failure and return 1.

use super::Number::{self, Big, Complex, Frac, Int, Machine, Ratio};
use super::{Precision, integers};
use crate::limits::{self, Result};
use rug::ops::Pow;
use rug::{Float, Integer, Rational};
use std::ops::{Add, Div, Mul, Neg, Sub};

/// Sizes in bits from which GMP may take tens of milliseconds.
const LONG_PRODUCT: u64 = 1 << 22;
pub(super) const LONG_GCD: u64 = 1 << 19;

pub(super) fn allowed(bits: f64) -> bool {
    !bits.is_finite() && bits < 0.0 || limits::check_integer_bits(bits).map_err(limits::fail).is_ok()
}

fn or_one(outcome: Result<Number>) -> Number {
    outcome.map_err(limits::fail).unwrap_or(Number::ONE)
}

/// Applies a GMP operation that is quick below `long` bits.
fn big(a: &Number, b: &Number, long: u64, operation: fn(&Number, &Number) -> Number) -> Number {
    let bits = a.bits() + b.bits();
    if bits < 1 << 14 {
        return operation(a, b);
    }
    let (a, b) = (a.clone(), b.clone());
    or_one(limits::spend(bits / 64).and_then(|()| {
        let result = limits::offload_if(bits > long, move || Ok(operation(&a, &b)))?;
        limits::check_integer_bits(result.bits() as f64).map(|()| result)
    }))
}

fn least_precision(a: &Number, b: &Number) -> Precision {
    a.precision().into_iter().chain(b.precision()).min().unwrap_or(Precision::Machine)
}

fn in_floats(a: &Number, b: &Number, operation: fn(Float, Float) -> Float) -> Number {
    let precision = least_precision(a, b);
    Number::from_float(operation(a.to_float(precision.bits()), b.to_float(precision.bits())), precision)
}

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
                in_doubles(self, other, |a, b| a + b).unwrap_or_else(|| in_floats(self, other, |a, b| a + b))
            }
            _ => match (self.as_small(), other.as_small()) {
                (Some((p, q)), Some((r, s))) => Number::reduced(p * s + r * q, q * s),
                _ => big(self, other, LONG_GCD, |a, b| (a.to_rational() + b.to_rational()).into()),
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
            (Big(_) | Int(_), Big(_) | Int(_)) => {
                big(self, other, LONG_PRODUCT, |a, b| (a.to_integer() * b.to_integer()).into())
            }
            (Complex(_), _) | (_, Complex(_)) => {
                let (a, b, c, d) = (self.re(), self.im(), other.re(), other.im());
                Number::complex(&(a * c) - &(b * d), &(a * d) + &(b * c))
            }
            _ if !self.is_exact() || !other.is_exact() => in_doubles(self, other, |a, b| a * b)
                .unwrap_or_else(|| big(self, other, LONG_PRODUCT, |a, b| in_floats(a, b, |a, b| a * b))),
            _ => match (self.as_small(), other.as_small()) {
                (Some((p, q)), Some((r, s))) => Number::reduced(p * r, q * s),
                _ => big(self, other, LONG_GCD, |a, b| (a.to_rational() * b.to_rational()).into()),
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
                in_doubles(self, other, |a, b| a / b).unwrap_or_else(|| in_floats(self, other, |a, b| a / b))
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
            _ => big(&Int(1), self, LONG_PRODUCT, |a, b| in_floats(a, b, |a, b| a / b)),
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
            let (base, n) = (self.to_float(precision.bits()), exponent.to_integer());
            let long = self.bits() * exponent.bits() > LONG_PRODUCT;
            return or_one(limits::offload_if(long, move || Ok(Self::from_float(base.pow(n), precision))));
        }
        if self.is_exact() {
            let height = self.numerator().norm().log2() / 2.0 + self.denominator().log2();
            if height == 0.0 {
                return self.pow_by_squaring(&exponent.modulo(&Int(4)).to_integer());
            }
            let bits = height * exponent.to_f64();
            if !allowed(bits) {
                return Self::ONE;
            }
            if self.is_real() {
                let (base, n) = (self.to_rational(), exponent.to_f64() as u32);
                return or_one(limits::offload_if(bits > LONG_PRODUCT as f64, move || {
                    Ok(base.pow(n).into())
                }));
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
            _ => big(self, &Self::ONE, LONG_PRODUCT, |n, _| n.to_integer().into()),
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
            (Int(_) | Big(_), Int(_) | Big(_)) if modulus.is_positive() => {
                big(self, modulus, LONG_PRODUCT, |a, m| a.to_integer().modulo(&m.to_integer()).into())
            }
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
            _ => big(self, other, LONG_GCD, |a, b| {
                let ((p, q), (r, s)) =
                    (a.to_rational().into_numer_denom(), b.to_rational().into_numer_denom());
                Rational::from((p.gcd(&r), q.lcm(&s))).into()
            }),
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
