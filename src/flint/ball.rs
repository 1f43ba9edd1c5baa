//! Rigorous complex enclosures. Arb never fails: what it cannot bound becomes an infinite ball.

use super::integer::{Fmpq, Fmpz};
use crate::number::{Number, Precision};
use flint3_sys as sys;
use rug::Float;
use std::cmp::Ordering;

type Unary = unsafe extern "C" fn(*mut sys::acb_struct, *const sys::acb_struct, i64);
type Binary = unsafe extern "C" fn(*mut sys::acb_struct, *const sys::acb_struct, *const sys::acb_struct, i64);

/// Functions that Arb provides, on the principal branches of the Wolfram Language.
#[derive(Clone, Copy)]
pub(crate) enum BallFunction {
    Exp,
    Log,
    Sqrt,
    Sin,
    Cos,
    Tan,
    Cot,
    Sinh,
    Cosh,
    Tanh,
    Coth,
    ArcSin,
    ArcCos,
    ArcTan,
    ArcSinh,
    ArcCosh,
    ArcTanh,
    Gamma,
    ReciprocalGamma,
    Reciprocal,
    Sign,
}

#[derive(Clone, Copy)]
pub(crate) enum Constant {
    Pi,
    E,
    EulerGamma,
    Catalan,
}

/// An enclosure, with the working precision of the operations on it.
pub(crate) struct Ball {
    pub(super) raw: sys::acb_struct,
    bits: u32,
}

// SAFETY: the ball owns its buffers, and any thread may free them.
unsafe impl Send for Ball {}

impl Ball {
    pub(super) fn make(bits: u32, fill: impl FnOnce(&mut sys::acb_struct, i64)) -> Self {
        super::free_caches_at_thread_exit();
        let mut ball = Self { raw: sys::acb_struct::default(), bits: bits.max(2) };
        // SAFETY: initialises a fresh struct.
        unsafe { sys::acb_init(&mut ball.raw) };
        fill(&mut ball.raw, ball.bits.into());
        ball
    }

    pub fn bits(&self) -> u32 {
        self.bits
    }

    /// An inexact number counts as the exact value that it stores.
    pub fn from_number(number: &Number, bits: u32) -> Self {
        Self::make(bits, |ball, bits| {
            set_real(&mut ball.real, number.re(), bits);
            set_real(&mut ball.imag, number.im(), bits);
        })
    }

    /// A number at this ball's precision.
    pub fn like(&self, number: &Number) -> Self {
        Self::from_number(number, self.bits)
    }

    pub fn constant(constant: Constant, bits: u32) -> Self {
        let compute = match constant {
            Constant::Pi => sys::arb_const_pi,
            Constant::E => sys::arb_const_e,
            Constant::EulerGamma => sys::arb_const_euler,
            Constant::Catalan => sys::arb_const_catalan,
        };
        // SAFETY: writes an initialised ball.
        Self::make(bits, |ball, bits| unsafe { compute(&mut ball.real, bits) })
    }

    pub fn unbounded(bits: u32) -> Self {
        // SAFETY: writes an initialised ball.
        Self::make(bits, |ball, _| unsafe { sys::acb_indeterminate(ball) })
    }

    pub fn apply(&self, function: BallFunction) -> Self {
        let compute: Unary = match function {
            BallFunction::Exp => sys::acb_exp,
            BallFunction::Log => sys::acb_log,
            BallFunction::Sqrt => sys::acb_sqrt,
            BallFunction::Sin => sys::acb_sin,
            BallFunction::Cos => sys::acb_cos,
            BallFunction::Tan => sys::acb_tan,
            BallFunction::Cot => sys::acb_cot,
            BallFunction::Coth => sys::acb_coth,
            BallFunction::Sinh => sys::acb_sinh,
            BallFunction::Cosh => sys::acb_cosh,
            BallFunction::Tanh => sys::acb_tanh,
            BallFunction::ArcSin => sys::acb_asin,
            BallFunction::ArcCos => sys::acb_acos,
            BallFunction::ArcTan => sys::acb_atan,
            BallFunction::ArcSinh => sys::acb_asinh,
            BallFunction::ArcCosh => sys::acb_acosh,
            BallFunction::ArcTanh => sys::acb_atanh,
            BallFunction::Gamma => sys::acb_gamma,
            BallFunction::ReciprocalGamma => sys::acb_rgamma,
            BallFunction::Reciprocal => sys::acb_inv,
            BallFunction::Sign => sys::acb_sgn,
        };
        // SAFETY: these functions accept any ball.
        Self::make(self.bits, |out, bits| unsafe { compute(out, &self.raw, bits) })
    }

    fn combine(&self, other: &Self, compute: Binary) -> Self {
        // SAFETY: the functions passed here accept any two balls.
        Self::make(self.bits, |out, bits| unsafe { compute(out, &self.raw, &other.raw, bits) })
    }

    pub fn add(&self, other: &Self) -> Self {
        self.combine(other, sys::acb_add)
    }

    pub fn sub(&self, other: &Self) -> Self {
        self.combine(other, sys::acb_sub)
    }

    pub fn mul(&self, other: &Self) -> Self {
        self.combine(other, sys::acb_mul)
    }

    pub fn div(&self, other: &Self) -> Self {
        self.combine(other, sys::acb_div)
    }

    pub fn pow(&self, exponent: &Self) -> Self {
        self.combine(exponent, sys::acb_pow)
    }

    /// The derivative of the digamma function of the given order.
    pub fn polygamma(&self, order: u16) -> Self {
        self.like(&i64::from(order).into()).combine(self, sys::acb_polygamma)
    }

    pub fn abs(&self) -> Self {
        // SAFETY: accepts any ball.
        Self::make(self.bits, |out, bits| unsafe { sys::acb_abs(&mut out.real, &self.raw, bits) })
    }

    pub fn arg(&self) -> Self {
        // SAFETY: accepts any ball.
        Self::make(self.bits, |out, bits| unsafe { sys::acb_arg(&mut out.real, &self.raw, bits) })
    }

    pub fn re(&self) -> Self {
        // SAFETY: copies between initialised balls.
        Self::make(self.bits, |out, _| unsafe { sys::acb_get_real(&mut out.real, &self.raw) })
    }

    pub fn im(&self) -> Self {
        // SAFETY: copies between initialised balls.
        Self::make(self.bits, |out, _| unsafe { sys::acb_get_imag(&mut out.real, &self.raw) })
    }

    pub fn conjugate(&self) -> Self {
        // SAFETY: copies between initialised balls.
        Self::make(self.bits, |out, _| unsafe { sys::acb_conj(out, &self.raw) })
    }

    pub fn neg(&self) -> Self {
        // SAFETY: copies between initialised balls.
        Self::make(self.bits, |out, _| unsafe { sys::acb_neg(out, &self.raw) })
    }

    /// The floor of each part.
    pub fn floor(&self) -> Self {
        // SAFETY: accepts any ball.
        Self::make(self.bits, |out, bits| unsafe {
            sys::arb_floor(&mut out.real, &self.raw.real, bits);
            sys::arb_floor(&mut out.imag, &self.raw.imag, bits);
        })
    }

    /// Unbounded unless both are real.
    pub fn max(&self, other: &Self) -> Self {
        if !self.is_real() || !other.is_real() {
            return Self::unbounded(self.bits);
        }
        // SAFETY: accepts any two balls.
        Self::make(self.bits, |out, bits| unsafe {
            sys::arb_max(&mut out.real, &self.raw.real, &other.raw.real, bits)
        })
    }

    pub fn is_finite(&self) -> bool {
        // SAFETY: reads an initialised ball.
        unsafe { sys::acb_is_finite(&self.raw) != 0 }
    }

    /// Whether the imaginary part is exactly zero.
    pub fn is_real(&self) -> bool {
        self.im_sign() == Some(Ordering::Equal)
    }

    pub fn excludes_zero(&self) -> bool {
        self.re_sign().is_some_and(Ordering::is_ne) || self.im_sign().is_some_and(Ordering::is_ne)
    }

    pub fn re_sign(&self) -> Option<Ordering> {
        sign(&self.raw.real).filter(|_| self.is_finite())
    }

    pub fn im_sign(&self) -> Option<Ordering> {
        sign(&self.raw.imag).filter(|_| self.is_finite())
    }

    /// The correct bits, relative to the modulus.
    pub fn accuracy_bits(&self) -> i64 {
        // SAFETY: reads an initialised ball.
        unsafe { sys::acb_rel_accuracy_bits(&self.raw) }
    }

    /// The centre of the real part. Outside MPFR's range it is infinite or zero.
    pub fn midpoint(&self) -> Float {
        to_float(&self.raw.real.mid, self.bits)
    }

    /// The centre, with a part taken as zero if its enclosure holds zero. Not finite if out of range.
    pub fn to_number(&self, precision: Precision) -> Number {
        let part = |ball: Self| match ball.re_sign() {
            _ if !self.is_finite() => Number::Machine(f64::INFINITY),
            Some(Ordering::Less | Ordering::Greater) => Number::from_float(ball.midpoint(), precision),
            _ => Number::ZERO.inexact(precision),
        };
        let (re, im) = (part(self.re()), part(self.im()));
        match () {
            () if !re.is_finite() || !im.is_finite() => Number::Machine(f64::INFINITY),
            () if im.is_zero() => re,
            () => Number::complex(re, im),
        }
    }

    /// Lower and upper bounds on the real part, if they are finite and of moderate size.
    pub fn bounds(&self) -> Option<(Number, Number)> {
        let bound = |round: unsafe extern "C" fn(*mut sys::arf_struct, *const sys::arb_struct, i64)| {
            // SAFETY: writes the centre of an initialised ball.
            let end =
                Self::make(self.bits, |out, bits| unsafe { round(&mut out.real.mid, &self.raw.real, bits) });
            let value = end.midpoint();
            let moderate =
                value.get_exp().map_or(end.re_sign() == Some(Ordering::Equal), |e| e.abs() < 1 << 14);
            moderate.then(|| value.to_rational()).flatten().map(Number::from)
        };
        Some((bound(sys::arb_get_lbound_arf)?, bound(sys::arb_get_ubound_arf)?))
    }
}

fn set_real(out: &mut sys::arb_struct, real: &Number, bits: i64) {
    let binary = (!real.is_exact()).then(|| real.to_float(real.bits() as u32).to_integer_exp());
    // SAFETY: `out` is initialised, and the other arguments outlive the calls.
    unsafe {
        match (real, binary) {
            (Number::Int(n), _) => sys::arb_set_si(out, *n),
            (_, None) => sys::arb_set_fmpq(out, Fmpq::new(real).raw(), bits),
            (_, Some(None)) => sys::arb_indeterminate(out),
            (_, Some(Some((mantissa, exponent)))) => {
                sys::arf_set_fmpz_2exp(&mut out.mid, &Fmpz::from_integer(&mantissa).0, &exponent.into());
            }
        }
    }
}

fn sign(part: &sys::arb_struct) -> Option<Ordering> {
    // SAFETY: reads an initialised ball.
    unsafe {
        match () {
            () if sys::arb_is_zero(part) != 0 => Some(Ordering::Equal),
            () if sys::arb_is_positive(part) != 0 => Some(Ordering::Greater),
            () if sys::arb_is_negative(part) != 0 => Some(Ordering::Less),
            () => None,
        }
    }
}

fn to_float(centre: &sys::arf_struct, bits: u32) -> Float {
    let (mut mantissa, mut exponent) = (Fmpz::default(), Fmpz::default());
    // SAFETY: the mantissa and exponent are only asked of a finite number.
    unsafe {
        if sys::arf_is_finite(centre) == 0 {
            return Float::with_val(bits, f64::NAN);
        }
        sys::arf_get_fmpz_2exp(&mut mantissa.0, &mut exponent.0, centre);
    }
    let shift = exponent.to_number().to_f64().clamp(-2e9, 2e9) as i32;
    mantissa.to_number().to_float(bits) << shift
}

impl Clone for Ball {
    fn clone(&self) -> Self {
        // SAFETY: copies between initialised balls.
        Self::make(self.bits, |out, _| unsafe { sys::acb_set(out, &self.raw) })
    }
}

impl Drop for Ball {
    fn drop(&mut self) {
        // SAFETY: initialised in `make`, and cleared once.
        unsafe { sys::acb_clear(&mut self.raw) }
    }
}
