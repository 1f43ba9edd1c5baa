//! Arb's special functions. Their cost grows with their arguments as well as with the precision.

use super::Ball;
use super::sys::{self, gated};
use crate::limits::{Cost, Permit};

/// Past this much work Arb would not finish in hours, and the value is taken as unknown.
const HOPELESS_WORK: f64 = 1e14;

#[derive(Clone, Copy)]
pub(crate) enum Special {
    Gamma,
    ReciprocalGamma,
    PolyGamma,
}

/// An upper bound on the modulus.
fn size_of(ball: &Ball) -> f64 {
    (ball.magnitude().clamp(0, 900) as f64 + 0.5).exp2()
}

impl Special {
    fn argument_count(self) -> usize {
        match self {
            Self::Gamma | Self::ReciprocalGamma => 1,
            Self::PolyGamma => 2,
        }
    }

    /// The terms of series and the steps of recurrences that Arb takes, beyond one for each bit.
    fn extra_terms(self, args: &[Ball]) -> f64 {
        match (self, args) {
            // Hurwitz's zeta function is shifted term by term into the right half plane.
            (Self::PolyGamma, [order, z]) if !order.is_zero() => {
                let is_in_right_half = z.re_sign().is_some_and(|sign| sign.is_gt());
                size_of(order).powi(2) + if is_in_right_half { 0.0 } else { size_of(z) * size_of(order) }
            }
            _ => 0.0,
        }
    }

    /// # Safety
    /// `out` is initialised, and `z` has the function's count of arguments.
    unsafe fn call(self, permit: &Permit, out: &mut sys::acb_struct, z: &[Ball], bits: i64) {
        // SAFETY: passed on from the caller. These functions accept any balls.
        unsafe {
            match self {
                Self::Gamma => gated!(permit, acb_gamma)(out, z[0].raw(), bits),
                Self::ReciprocalGamma => gated!(permit, acb_rgamma)(out, z[0].raw(), bits),
                Self::PolyGamma => gated!(permit, acb_polygamma)(out, z[0].raw(), z[1].raw(), bits),
            }
        }
    }

    pub fn of(self, args: &[Ball]) -> Ball {
        assert_eq!(args.len(), self.argument_count());
        let bits = args[0].bits();
        let (precision, words) = (f64::from(bits), 1.0 + f64::from(bits) / 64.0);
        let work = 64.0 * (precision + self.extra_terms(args)) * words * words.sqrt();
        if work > HOPELESS_WORK || !args.iter().all(Ball::is_finite) {
            return Ball::unbounded(bits);
        }
        // The Bernoulli numbers of an asymptotic series are kept, and take space quadratic in the precision.
        let cost =
            Cost { degree: 0.0, size: precision * precision / 8192.0, bits: precision, work, stack: 0.0 };
        let args = args.to_vec();
        // SAFETY: the count of arguments is checked above.
        Ball::compute(cost, bits, move |permit, out, bits| unsafe { self.call(permit, out, &args, bits) })
    }
}
