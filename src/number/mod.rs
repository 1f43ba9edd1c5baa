//! Exact and inexact numbers. Every value has one representation, so equality is structural.

mod accumulator;
mod arithmetic;
mod decimal;
mod gmp;
mod integers;
mod rationalize;

pub(crate) use accumulator::Accumulator;
pub(crate) use decimal::{bits_for_digits, integer_text, parse_integer};
pub(crate) use gmp::{
    coprime_ratio, exact_quotient, factorial, integer_root, is_probably_prime, kronecker, modular_inverse,
};
pub(crate) use integers::{coprime_basis, partial_factors, valuation};

use rug::{Float, Integer, Rational};
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub(crate) enum Number {
    Int(i64),
    /// A reduced fraction with a denominator above 1.
    Frac(i32, i32),
    Big(Arc<Integer>),
    Ratio(Arc<Rational>),
    Machine(f64),
    Float(Arc<Float>),
    /// Both parts are real, and both exact or both inexact.
    Complex(Arc<[Number; 2]>),
}

/// How many digits an inexact number carries. A result takes the least of its operands'.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Precision {
    Machine,
    Digits(u32),
}

impl Precision {
    pub fn bits(self) -> u32 {
        match self {
            Self::Machine => f64::MANTISSA_DIGITS,
            Self::Digits(digits) => bits_for_digits(digits),
        }
    }
}

use Number::{Big, Complex, Frac, Int, Machine, Ratio};

pub(crate) fn warn_of_underflow() {
    crate::limits::warn("a real number underflowed, and is taken as zero".into());
}

impl Number {
    pub const ZERO: Self = Int(0);
    pub const ONE: Self = Int(1);

    /// The denominator must not be zero.
    pub fn ratio(numerator: i64, denominator: i64) -> Self {
        Self::reduced(numerator.into(), denominator.into())
    }

    fn reduced(numerator: i128, denominator: i128) -> Self {
        let (Ok(top), Ok(bottom)) = (u64::try_from(numerator.abs()), u64::try_from(denominator.abs())) else {
            return Rational::from((numerator, denominator)).into();
        };
        let common = integers::gcd(top, bottom);
        let top = i128::from(top / common) * numerator.signum() * denominator.signum();
        match (i32::try_from(top), i32::try_from(bottom / common)) {
            (_, Ok(1)) => i64::try_from(top).map_or_else(|_| Integer::from(top).into(), Int),
            (Ok(top), Ok(bottom)) => Frac(top, bottom),
            _ => Rational::from((top, bottom / common)).into(),
        }
    }

    pub fn i() -> Self {
        Self::complex(Self::ZERO, Self::ONE)
    }

    /// Both parts must be real.
    pub fn complex(re: Self, im: Self) -> Self {
        if matches!(im, Int(0)) {
            return re;
        }
        match re.precision().into_iter().chain(im.precision()).min() {
            None => Complex(Arc::new([re, im])),
            Some(precision) => Complex(Arc::new([re.inexact(precision), im.inexact(precision)])),
        }
    }

    /// The value rounded to a precision. Beyond the range of doubles, machine precision is 16 digits.
    pub fn from_float(value: Float, precision: Precision) -> Self {
        let double = value.to_f64();
        match precision {
            _ if !value.is_finite() => Machine(double),
            Precision::Machine if double.is_normal() || value == double => double.into(),
            Precision::Machine => Self::from_float(value, Precision::Digits(16)),
            Precision::Digits(digits) => {
                let value = if value.is_zero() { value.abs() } else { value };
                Self::Float(Arc::new(Float::with_val(bits_for_digits(digits), value)))
            }
        }
    }

    pub fn inexact(&self, precision: Precision) -> Self {
        match self {
            Complex(parts) => Self::complex(parts[0].inexact(precision), parts[1].inexact(precision)),
            Int(n) if precision == Precision::Machine => Machine(*n as f64),
            _ if self.precision().is_some_and(|current| current <= precision) => self.clone(),
            _ => Self::from_float(self.to_float(precision.bits()), precision),
        }
    }

    pub fn precision(&self) -> Option<Precision> {
        match self {
            Machine(_) => Some(Precision::Machine),
            Self::Float(value) => Some(Precision::Digits(decimal::digits_for_bits(value.prec()))),
            Complex(parts) => parts[0].precision().min(parts[1].precision()),
            _ => None,
        }
    }

    pub fn is_exact(&self) -> bool {
        self.re().is_rational()
    }

    pub fn is_integer(&self) -> bool {
        matches!(self, Int(_) | Big(_))
    }

    pub fn is_rational(&self) -> bool {
        matches!(self, Int(_) | Big(_) | Frac(..) | Ratio(_))
    }

    pub fn is_real(&self) -> bool {
        !matches!(self, Complex(_))
    }

    pub fn is_imaginary(&self) -> bool {
        !self.is_real() && self.re().is_zero()
    }

    /// False for the overflowed or undefined outcome of an operation.
    pub fn is_finite(&self) -> bool {
        match self {
            Machine(value) => value.is_finite(),
            Complex(parts) => parts.iter().all(Self::is_finite),
            _ => true,
        }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        self.sign() == Ordering::Equal
    }

    pub fn is_one(&self) -> bool {
        matches!(self, Int(1))
    }

    pub fn is_negative(&self) -> bool {
        self.is_real() && self.sign() == Ordering::Less
    }

    pub fn is_positive(&self) -> bool {
        self.is_real() && self.sign() == Ordering::Greater
    }

    /// The sign; for a complex number, that of its first non-zero part.
    #[inline]
    pub fn sign(&self) -> Ordering {
        if let Int(n) = self { n.cmp(&0) } else { self.general_sign() }
    }

    fn general_sign(&self) -> Ordering {
        match self {
            Int(n) => n.cmp(&0),
            Frac(n, _) => n.cmp(&0),
            Big(n) => n.cmp0(),
            Ratio(r) => r.cmp0(),
            Machine(x) => x.partial_cmp(&0.0).unwrap_or(Ordering::Greater),
            Self::Float(x) => x.cmp0().unwrap_or(Ordering::Greater),
            Complex(parts) => parts[0].sign().then(parts[1].sign()),
        }
    }

    pub fn re(&self) -> &Self {
        if let Complex(parts) = self { &parts[0] } else { self }
    }

    pub fn im(&self) -> &Self {
        if let Complex(parts) = self { &parts[1] } else { &Self::ZERO }
    }

    pub fn conjugate(&self) -> Self {
        Self::complex(self.re().clone(), -self.im())
    }

    pub fn as_i64(&self) -> Option<i64> {
        if let Int(n) = self { Some(*n) } else { None }
    }

    fn as_small(&self) -> Option<(i128, i128)> {
        match *self {
            Int(n) => Some((n.into(), 1)),
            Frac(n, d) => Some((n.into(), d.into())),
            _ => None,
        }
    }

    #[inline]
    pub fn numerator(&self) -> Self {
        if let Int(n) = self { Int(*n) } else { self.general_numerator() }
    }

    fn general_numerator(&self) -> Self {
        match self {
            Frac(n, _) => Int((*n).into()),
            Ratio(r) => r.numer().clone().into(),
            Complex(_) => self * &self.denominator(),
            _ => self.clone(),
        }
    }

    #[inline]
    pub fn denominator(&self) -> Self {
        if self.is_integer() { Self::ONE } else { self.general_denominator() }
    }

    fn general_denominator(&self) -> Self {
        match self {
            Frac(_, d) => Int((*d).into()),
            Ratio(r) => r.denom().clone().into(),
            Complex(parts) => parts[0].denominator().lcm(&parts[1].denominator()),
            _ => Self::ONE,
        }
    }

    /// The floor of the real part.
    pub fn to_integer(&self) -> Integer {
        match self {
            Int(n) => (*n).into(),
            Big(n) => (**n).clone(),
            _ => self.floor().to_integer(),
        }
    }

    /// The rational that the real part stores.
    pub fn exact_value(&self) -> Self {
        if self.is_rational() { self.clone() } else { self.to_rational().into() }
    }

    /// The exact value of the real part.
    pub fn to_rational(&self) -> Rational {
        match self {
            Int(n) => (*n).into(),
            Frac(n, d) => (*n, *d).into(),
            Big(n) => (&**n).into(),
            Ratio(r) => (**r).clone(),
            Machine(x) => Rational::from_f64(*x).unwrap_or_default(),
            Self::Float(x) if x.is_zero() || gmp::fits(self.log2().abs()) => {
                x.to_rational().unwrap_or_default()
            }
            Self::Float(_) => Rational::from(1),
            Complex(parts) => parts[0].to_rational(),
        }
    }

    /// The real part.
    pub fn to_float(&self, bits: u32) -> Float {
        match self {
            Int(n) => Float::with_val(bits, n),
            Big(n) => Float::with_val(bits, &**n),
            Machine(x) => Float::with_val(bits, x),
            Self::Float(x) => Float::with_val(bits, &**x),
            Complex(parts) => parts[0].to_float(bits),
            _ => gmp::ratio_to_float(self, bits),
        }
    }

    /// The real part, rounded to nearest.
    pub fn to_f64(&self) -> f64 {
        match *self {
            Int(n) => n as f64,
            Frac(n, d) => f64::from(n) / f64::from(d),
            Machine(x) => x,
            _ => self.to_float(f64::MANTISSA_DIGITS).to_f64(),
        }
    }

    /// The binary logarithm of the magnitude of the real part.
    pub fn log2(&self) -> f64 {
        let (mantissa, exponent) = self.to_float(f64::MANTISSA_DIGITS).to_f64_exp();
        mantissa.abs().log2() + f64::from(exponent)
    }

    /// The bits that the number takes to write down.
    pub fn bits(&self) -> u64 {
        match self {
            Int(n) => (64 - n.unsigned_abs().leading_zeros()).into(),
            Frac(n, d) => (64 - n.unsigned_abs().leading_zeros() - d.leading_zeros()).into(),
            Big(n) => n.significant_bits().into(),
            Ratio(r) => u64::from(r.numer().significant_bits()) + u64::from(r.denom().significant_bits()),
            Machine(_) => 64,
            Self::Float(x) => x.prec().into(),
            Complex(parts) => parts[0].bits() + parts[1].bits(),
        }
    }

    /// Compares real parts by exact value.
    pub fn compare(&self, other: &Self) -> Ordering {
        let order = match (self.re(), other.re()) {
            (Int(a), Int(b)) => return a.cmp(b),
            (Big(a), Big(b)) => return a.cmp(b),
            (Machine(a), Machine(b)) => a.partial_cmp(b),
            (Self::Float(a), Self::Float(b)) => a.partial_cmp(b),
            (Self::Float(_), _) => return other.compare(self).reverse(),
            // Rounding keeps the order, so only a tie needs the exact value, which is then of moderate size.
            (a, b @ Self::Float(real)) => match a.to_float(real.prec()).partial_cmp(&**real) {
                Some(Ordering::Equal) => return a.compare(&b.exact_value()),
                order => order,
            },
            (a, b) => match (a.as_small(), b.as_small()) {
                (Some((p, q)), Some((r, s))) => return (p * s).cmp(&(r * q)),
                _ => return gmp::compare_rationals(a, b),
            },
        };
        order.unwrap_or(Ordering::Equal)
    }
}

/// By real part, then imaginary part, then precision: the order of values, made total.
impl Ord for Number {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        if let (Int(a), Int(b)) = (self, other) { a.cmp(b) } else { general_order(self, other) }
    }
}

fn general_order(a: &Number, b: &Number) -> Ordering {
    let shape = |n: &Number| (n.is_real(), n.re().precision(), n.im().precision());
    a.compare(b).then_with(|| a.im().compare(b.im())).then_with(|| shape(a).cmp(&shape(b)))
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Number {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Int(a), Int(b)) => a == b,
            (Frac(a, b), Frac(c, d)) => (a, b) == (c, d),
            (Big(a), Big(b)) => a == b,
            (Ratio(a), Ratio(b)) => a == b,
            (Machine(a), Machine(b)) => a.to_bits() == b.to_bits(),
            (Self::Float(a), Self::Float(b)) => a.prec() == b.prec() && a == b,
            (Complex(a), Complex(b)) => a == b,
            _ => false,
        }
    }
}

impl Eq for Number {}

impl Hash for Number {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Int(n) => n.hash(state),
            Frac(n, d) => (n, d).hash(state),
            Big(n) => n.hash(state),
            Ratio(r) => r.hash(state),
            Machine(x) => x.to_bits().hash(state),
            Self::Float(x) => x.as_ord().hash(state),
            Complex(parts) => parts.hash(state),
        }
    }
}

impl From<i64> for Number {
    fn from(n: i64) -> Self {
        Int(n)
    }
}

impl From<f64> for Number {
    fn from(x: f64) -> Self {
        // Adding zero turns -0.0 into 0.0.
        Machine(x + 0.0)
    }
}

impl From<Integer> for Number {
    fn from(n: Integer) -> Self {
        n.to_i64().map_or_else(|| Big(Arc::new(n)), Int)
    }
}

impl From<Rational> for Number {
    fn from(r: Rational) -> Self {
        match (r.numer().to_i32(), r.denom().to_i32()) {
            (_, Some(1)) => r.into_numer_denom().0.into(),
            (Some(n), Some(d)) => Frac(n, d),
            _ => Ratio(Arc::new(r)),
        }
    }
}
