//! Rigorous complex enclosures. What Arb cannot bound, or the gate refuses, becomes an infinite ball.

use super::integer::{Fmpq, Fmpz};
use super::runtime::{self, stoppable};
use super::sys::{self, gated};
use crate::limits::{Cost, Permit, Result};
use crate::number::{Number, Precision};
use rug::Float;
use std::cmp::Ordering;
use triomphe::Arc;

type Unary = unsafe extern "C" fn(*mut sys::acb_struct, *const sys::acb_struct, i64);
type Binary = unsafe extern "C" fn(*mut sys::acb_struct, *const sys::acb_struct, *const sys::acb_struct, i64);

/// The work for each word of precision.
const ARITHMETIC: f64 = 128.0;
const ELEMENTARY: f64 = 4096.0;
/// Bounds are given only up to this binary exponent, of either sign.
const MODERATE_EXPONENT: i32 = 1 << 14;

/// Elementary functions, on the principal branches of the Wolfram Language.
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
    Reciprocal,
    Sign,
}

impl BallFunction {
    fn in_arb(self, permit: &Permit) -> Unary {
        match self {
            Self::Exp => gated!(permit, acb_exp),
            Self::Log => gated!(permit, acb_log),
            Self::Sqrt => gated!(permit, acb_sqrt),
            Self::Sin => gated!(permit, acb_sin),
            Self::Cos => gated!(permit, acb_cos),
            Self::Tan => gated!(permit, acb_tan),
            Self::Cot => gated!(permit, acb_cot),
            Self::Coth => gated!(permit, acb_coth),
            Self::Sinh => gated!(permit, acb_sinh),
            Self::Cosh => gated!(permit, acb_cosh),
            Self::Tanh => gated!(permit, acb_tanh),
            Self::ArcSin => gated!(permit, acb_asin),
            Self::ArcCos => gated!(permit, acb_acos),
            Self::ArcTan => gated!(permit, acb_atan),
            Self::ArcSinh => gated!(permit, acb_asinh),
            Self::ArcCosh => gated!(permit, acb_acosh),
            Self::ArcTanh => gated!(permit, acb_atanh),
            Self::Reciprocal => gated!(permit, acb_inv),
            Self::Sign => gated!(permit, acb_sgn),
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Constant {
    Pi,
    E,
    EulerGamma,
    Catalan,
}

struct Owned(sys::acb_struct);

// SAFETY: the value owns its buffers, shared access only reads them, and any thread may free them.
unsafe impl Send for Owned {}
// SAFETY: as above.
unsafe impl Sync for Owned {}

impl Drop for Owned {
    fn drop(&mut self) {
        if !runtime::is_stopped() {
            // SAFETY: initialised in `make`, and cleared once.
            unsafe { sys::acb_clear(&mut self.0) }
        }
    }
}

/// An immutable enclosure, with the working precision of the operations on it.
#[derive(Clone)]
pub(crate) struct Ball {
    owned: Arc<Owned>,
    bits: u32,
}

impl Ball {
    pub(super) fn make(bits: u32, fill: impl FnOnce(&mut sys::acb_struct, i64)) -> Self {
        super::free_caches_at_thread_exit();
        let (mut owned, bits) = (Owned(sys::acb_struct::default()), bits.max(2));
        // SAFETY: initialises a fresh struct.
        unsafe { sys::acb_init(&mut owned.0) };
        fill(&mut owned.0, bits.into());
        Self { owned: Arc::new(owned), bits }
    }

    /// `make`, through the gate.
    pub(super) fn compute(
        cost: Cost,
        bits: u32,
        mut fill: impl FnMut(&Permit, &mut sys::acb_struct, i64) -> Result<()> + Send + 'static,
    ) -> Self {
        let ball = cost.run_or_record(move |permit| {
            let mut outcome = Ok(());
            let ball = Self::make(bits, |out, bits| outcome = fill(permit, out, bits));
            outcome.map(|()| ball)
        });
        ball.unwrap_or_else(|| Self::unbounded(bits))
    }

    pub(super) fn raw(&self) -> &sys::acb_struct {
        &self.owned.0
    }

    pub fn bits(&self) -> u32 {
        self.bits
    }

    fn cost(&self, work_per_word: f64) -> Cost {
        Cost::of_number(self.bits.into(), work_per_word)
    }

    /// An inexact number counts as the exact value that it stores.
    pub fn from_number(number: &Number, bits: u32) -> Self {
        let work_per_word = if number.as_i64().is_some() { 0.0 } else { ARITHMETIC };
        let number = number.clone();
        Self::compute(Cost::of_number(bits.into(), work_per_word), bits, move |permit, ball, bits| {
            set_real(permit, &mut ball.real, number.re(), bits)?;
            set_real(permit, &mut ball.imag, number.im(), bits)
        })
    }

    /// A number at this ball's precision.
    pub fn like(&self, number: &Number) -> Self {
        Self::from_number(number, self.bits)
    }

    /// An integer at this ball's precision.
    pub fn int(&self, n: i64) -> Self {
        self.like(&n.into())
    }

    pub fn constant(constant: Constant, bits: u32) -> Self {
        // Binary splitting holds partial sums that are many times as long as the result.
        let cost = Cost { size: f64::from(bits) / 4.0, ..Cost::of_number(bits.into(), ELEMENTARY) };
        Self::compute(cost, bits, move |permit, ball, bits| {
            let compute = match constant {
                Constant::Pi => gated!(permit, arb_const_pi),
                Constant::E => gated!(permit, arb_const_e),
                Constant::EulerGamma => gated!(permit, arb_const_euler),
                Constant::Catalan => gated!(permit, arb_const_catalan),
            };
            // SAFETY: writes an initialised ball.
            unsafe { stoppable!(permit, compute, &mut ball.real, bits) }
        })
    }

    pub fn unbounded(bits: u32) -> Self {
        // SAFETY: writes an initialised ball.
        Self::make(bits, |ball, _| unsafe { sys::acb_indeterminate(ball) })
    }

    /// The values that agree with a member in so many leading bits.
    pub fn blurred(&self, bits: i64) -> Self {
        // SAFETY: writes an initialised ball.
        let about_one = Self::make(self.bits, |out, _| unsafe {
            sys::arb_set_si(&mut out.real, 1);
            sys::arb_add_error_2exp_si(&mut out.real, -bits);
        });
        self.mul(&about_one)
    }

    /// Arb gives up on an argument that is too large to reduce, so the cost follows the precision alone.
    pub fn apply(&self, function: BallFunction) -> Self {
        let x = self.clone();
        // SAFETY: these functions accept any ball.
        Self::compute(self.cost(ELEMENTARY), self.bits, move |permit, out, bits| unsafe {
            stoppable!(permit, function.in_arb(permit), out, x.raw(), bits)
        })
    }

    fn combine(&self, other: &Self, work_per_word: f64, operation: fn(&Permit) -> Binary) -> Self {
        let (a, b) = (self.clone(), other.clone());
        // SAFETY: the functions passed here accept any two balls.
        Self::compute(self.cost(work_per_word), self.bits, move |permit, out, bits| unsafe {
            stoppable!(permit, operation(permit), out, a.raw(), b.raw(), bits)
        })
    }

    pub fn add(&self, other: &Self) -> Self {
        // SAFETY: accepts any two balls.
        Self::make(self.bits, |out, bits| unsafe { sys::acb_add(out, self.raw(), other.raw(), bits) })
    }

    pub fn sub(&self, other: &Self) -> Self {
        // SAFETY: accepts any two balls.
        Self::make(self.bits, |out, bits| unsafe { sys::acb_sub(out, self.raw(), other.raw(), bits) })
    }

    pub fn mul(&self, other: &Self) -> Self {
        self.combine(other, ARITHMETIC, |permit| gated!(permit, acb_mul))
    }

    pub fn div(&self, other: &Self) -> Self {
        self.combine(other, ARITHMETIC, |permit| gated!(permit, acb_div))
    }

    /// The principal power. That of zero is defined only for an exponent with a positive real part.
    pub fn pow(&self, exponent: &Self) -> Self {
        if !self.excludes_zero() && exponent.re_sign() != Some(Ordering::Greater) {
            return Self::unbounded(self.bits);
        }
        if self.is_zero() {
            return self.clone();
        }
        self.combine(exponent, ELEMENTARY, |permit| gated!(permit, acb_pow))
    }

    pub fn abs(&self) -> Self {
        let z = self.clone();
        // SAFETY: accepts any ball.
        Self::compute(self.cost(ARITHMETIC), self.bits, move |permit, out, bits| unsafe {
            gated!(permit, acb_abs(&mut out.real, z.raw(), bits))
        })
    }

    pub fn arg(&self) -> Self {
        let z = self.clone();
        // SAFETY: accepts any ball.
        Self::compute(self.cost(ELEMENTARY), self.bits, move |permit, out, bits| unsafe {
            gated!(permit, acb_arg(&mut out.real, z.raw(), bits))
        })
    }

    pub fn re(&self) -> Self {
        // SAFETY: copies between initialised balls.
        Self::make(self.bits, |out, _| unsafe { sys::acb_get_real(&mut out.real, self.raw()) })
    }

    pub fn im(&self) -> Self {
        // SAFETY: copies between initialised balls.
        Self::make(self.bits, |out, _| unsafe { sys::acb_get_imag(&mut out.real, self.raw()) })
    }

    pub fn conjugate(&self) -> Self {
        // SAFETY: copies between initialised balls.
        Self::make(self.bits, |out, _| unsafe { sys::acb_conj(out, self.raw()) })
    }

    pub fn neg(&self) -> Self {
        // SAFETY: copies between initialised balls.
        Self::make(self.bits, |out, _| unsafe { sys::acb_neg(out, self.raw()) })
    }

    /// The floor of each part.
    pub fn floor(&self) -> Self {
        // SAFETY: accepts any ball.
        Self::make(self.bits, |out, bits| unsafe {
            sys::arb_floor(&mut out.real, &self.raw().real, bits);
            sys::arb_floor(&mut out.imag, &self.raw().imag, bits);
        })
    }

    /// Unbounded unless both are real.
    pub fn max(&self, other: &Self) -> Self {
        if !self.is_real() || !other.is_real() {
            return Self::unbounded(self.bits);
        }
        // SAFETY: accepts any two balls.
        Self::make(self.bits, |out, bits| unsafe {
            sys::arb_max(&mut out.real, &self.raw().real, &other.raw().real, bits)
        })
    }

    pub fn is_finite(&self) -> bool {
        // SAFETY: reads an initialised ball.
        unsafe { sys::acb_is_finite(self.raw()) != 0 }
    }

    /// Whether the ball is a single point.
    pub fn is_exact(&self) -> bool {
        // SAFETY: reads an initialised ball.
        unsafe { sys::acb_is_exact(self.raw()) != 0 }
    }

    /// Whether the ball is exactly an integer.
    pub fn is_integer(&self) -> bool {
        // SAFETY: reads an initialised ball.
        unsafe { sys::acb_is_int(self.raw()) != 0 }
    }

    pub fn is_zero(&self) -> bool {
        self.is_exact() && !self.excludes_zero() && self.is_finite()
    }

    /// Whether the imaginary part is exactly zero.
    pub fn is_real(&self) -> bool {
        self.im_sign() == Some(Ordering::Equal)
    }

    /// The value here of a polynomial with ascending coefficients.
    pub fn value_of(&self, coefficients: &[Number]) -> Self {
        coefficients.iter().rfold(self.int(0), |sum, coefficient| sum.mul(self).add(&self.like(coefficient)))
    }

    pub fn excludes_zero(&self) -> bool {
        self.re_sign().is_some_and(Ordering::is_ne) || self.im_sign().is_some_and(Ordering::is_ne)
    }

    pub fn re_sign(&self) -> Option<Ordering> {
        sign(&self.raw().real).filter(|_| self.is_finite())
    }

    pub fn im_sign(&self) -> Option<Ordering> {
        sign(&self.raw().imag).filter(|_| self.is_finite())
    }

    /// The correct bits, relative to the modulus.
    pub fn accuracy_bits(&self) -> i64 {
        // SAFETY: reads an initialised ball.
        unsafe { sys::acb_rel_accuracy_bits(self.raw()) }
    }

    /// An `n` for which both parts of the centre are below `2^n` in size.
    pub fn magnitude(&self) -> i64 {
        // SAFETY: reads an initialised ball.
        let of_part = |part: &sys::arb_struct| unsafe { sys::arf_abs_bound_lt_2exp_si(&part.mid) };
        of_part(&self.raw().real).max(of_part(&self.raw().imag))
    }

    /// `magnitude` of the whole ball, and not only of its centre.
    pub fn upper_magnitude(&self) -> i64 {
        let of_radius = |part: &sys::arb_struct| {
            // SAFETY: the exponent is an initialised integer. A radius is below two to that.
            let exponent = unsafe { super::integer::read(&part.rad.exp) };
            if part.rad.man == 0 { i64::MIN } else { exponent.to_f64() as i64 }
        };
        self.magnitude().max(of_radius(&self.raw().real)).max(of_radius(&self.raw().imag))
    }

    /// The centre of the real part. Outside the range of doubles it is infinite or zero.
    pub fn midpoint(&self) -> f64 {
        // SAFETY: reads an initialised ball.
        unsafe { sys::arf_get_d(&self.raw().real.mid, sys::arf_rnd_t_ARF_RND_NEAR) }
    }

    /// Whether the value is not zero, and too small for any inexact number.
    pub fn underflows(&self) -> bool {
        self.excludes_zero() && self.magnitude() < i64::from(rug::float::exp_min())
    }

    /// The centre, with a part taken as zero if its enclosure holds zero. Not finite if out of range.
    pub fn to_number(&self, precision: Precision) -> Number {
        let part = |real: &sys::arb_struct| match sign(real) {
            Some(Ordering::Less | Ordering::Greater) => {
                Number::from_float(to_float(&real.mid, self.bits), precision)
            }
            _ => Number::ZERO.inexact(precision),
        };
        let (re, im) = (part(&self.raw().real), part(&self.raw().imag));
        if !self.is_finite() || !re.is_finite() || !im.is_finite() {
            return Number::Machine(f64::INFINITY);
        }
        if im.is_zero() { re } else { Number::complex(re, im) }
    }

    /// Lower and upper bounds on the real part, if they are finite and of moderate size.
    pub fn bounds(&self) -> Option<(Number, Number)> {
        let bound = |round: unsafe extern "C" fn(*mut sys::arf_struct, *const sys::arb_struct, i64)| {
            // SAFETY: writes the centre of an initialised ball.
            let end = Self::make(self.bits, |out, bits| unsafe {
                round(&mut out.real.mid, &self.raw().real, bits)
            });
            let value = to_float(&end.raw().real.mid, self.bits);
            let moderate =
                value.get_exp().map_or(end.is_zero(), |exponent| exponent.abs() < MODERATE_EXPONENT);
            moderate.then(|| value.to_rational()).flatten().map(Number::from)
        };
        Some((bound(sys::arb_get_lbound_arf)?, bound(sys::arb_get_ubound_arf)?))
    }
}

fn set_real(permit: &Permit, out: &mut sys::arb_struct, real: &Number, bits: i64) -> Result<()> {
    let binary = (!real.is_exact()).then(|| real.to_float(real.bits() as u32).to_integer_exp());
    // SAFETY: `out` is initialised, and the other arguments outlive the calls.
    unsafe {
        match (real, binary) {
            (Number::Int(n), _) => sys::arb_set_si(out, *n),
            (_, None) => gated!(permit, arb_set_fmpq(out, Fmpq::new(real).raw(), bits))?,
            (_, Some(None)) => sys::arb_indeterminate(out),
            (_, Some(Some((mantissa, exponent)))) => {
                sys::arf_set_fmpz_2exp(&mut out.mid, &Fmpz::from_integer(&mantissa).0, &exponent.into());
            }
        }
    }
    Ok(())
}

fn sign(part: &sys::arb_struct) -> Option<Ordering> {
    // SAFETY: reads an initialised ball.
    unsafe {
        if sys::arb_is_zero(part) != 0 {
            Some(Ordering::Equal)
        } else if sys::arb_is_positive(part) != 0 {
            Some(Ordering::Greater)
        } else {
            (sys::arb_is_negative(part) != 0).then_some(Ordering::Less)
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
