//! Arb's special functions. Their cost grows with their arguments as well as with the precision.

use super::Ball;
use super::integer::Fmpz;
use super::sys::{self, gated};
use crate::limits::{Cost, Permit, Result};

/// Past this much work Arb would not finish in hours, and the value is taken as unknown.
const HOPELESS_WORK: f64 = 1e14;
/// Arb may integrate numerically, which is as much work as so many terms.
const QUADRATURE_TERMS: f64 = 1e5;

/// `ACB_HYPGEOM_2F1_AB` and `ACB_HYPGEOM_2F1_ABC`.
const GAUSS_AB: i32 = 2;
const GAUSS_ABC: i32 = 16;

/// Each takes its arguments in the order of the Wolfram Language.
#[derive(Clone, Copy)]
pub(crate) enum Special {
    Gamma,
    ReciprocalGamma,
    LogGamma,
    PolyGamma,
    UpperGamma,
    Rising,
    Zeta,
    /// Of a small natural number, and 1.
    Stieltjes,
    PolyLog,
    LambertW,
    Sinc,
    Erf,
    Erfc,
    Erfi,
    FresnelS,
    FresnelC,
    ExpIntegral,
    Ei,
    Li,
    Si,
    Ci,
    Shi,
    Chi,
    BesselJ,
    BesselY,
    BesselI,
    BesselK,
    EllipticK,
    EllipticE,
    EllipticPi,
    IncompleteF,
    IncompleteE,
    IncompletePi,
    /// Arb takes limits where `a - b` or `c - a - b` is an integer, which enclosures of those cannot show.
    Gauss {
        has_whole_difference: bool,
        has_whole_excess: bool,
    },
}

/// An upper bound on the modulus.
fn size_of(ball: &Ball) -> f64 {
    (ball.upper_magnitude().clamp(0, 900) as f64 + 0.5).exp2()
}

impl Special {
    fn argument_count(self) -> usize {
        use Special::*;
        match self {
            PolyGamma | Stieltjes | UpperGamma | Rising | PolyLog | ExpIntegral | BesselJ | BesselY
            | BesselI | BesselK | EllipticPi | IncompleteF | IncompleteE => 2,
            IncompletePi => 3,
            Gauss { .. } => 4,
            _ => 1,
        }
    }

    /// The terms of series and the steps of recurrences that Arb takes for the size of the arguments.
    fn terms_for_arguments(self, args: &[Ball]) -> f64 {
        use Special::*;
        let precision = f64::from(args[0].bits());
        match (self, args) {
            // Hurwitz's zeta function is shifted term by term into the right half plane.
            (PolyGamma, [order, z]) if !order.is_zero() => {
                let is_in_right_half = z.re_sign().is_some_and(|sign| sign.is_gt());
                size_of(order).powi(2) + if is_in_right_half { 0.0 } else { size_of(z) * size_of(order) }
            }
            // Each term of these sums is a power.
            (Zeta, [s]) => precision.sqrt() * size_of(&s.im()),
            (PolyLog, [order, _]) => precision.sqrt() * size_of(order).powi(2),
            (
                UpperGamma | ExpIntegral | BesselJ | BesselY | BesselI | BesselK | Gauss { .. },
                [parameters @ .., _],
            ) => parameters.iter().map(|parameter| size_of(parameter).powi(2)).sum::<f64>(),
            // Off the real axis Arb integrates, over a range that grows with the arguments.
            (EllipticPi | IncompletePi, _) if args.iter().any(|arg| !arg.im().is_zero()) => {
                args.iter().map(size_of).sum()
            }
            _ => 0.0,
        }
    }

    /// The most terms that it takes for the precision. The usual count is far lower.
    fn terms_for_precision(self, precision: f64) -> f64 {
        use Special::*;
        match self {
            Zeta | PolyLog => precision.sqrt() * precision,
            // Where a series cancels, Arb integrates, with points and terms both as many as the bits.
            UpperGamma | ExpIntegral | BesselJ | BesselY | BesselI | BesselK | Gauss { .. } => {
                precision * precision / 16.0
            }
            EllipticPi | IncompletePi | Stieltjes => QUADRATURE_TERMS + precision * precision,
            _ => precision,
        }
    }

    /// # Safety
    /// `out` is initialised, and `args` has the function's count of arguments.
    #[rustfmt::skip]
    unsafe fn call(self, permit: &Permit, out: &mut sys::acb_struct, args: &[Ball], bits: i64) -> Result<()> {
        let (z, none) = (|at: usize| args[at].raw(), std::ptr::null_mut());
        // Arb's flags: 0 asks for no regularisation, no factor of Pi and no other branch, and 1 for `Pi t^2/2`.
        // SAFETY: passed on from the caller. These functions accept any balls, and Fresnel's a null output.
        unsafe {
            match self {
                Self::Gamma => gated!(permit, acb_gamma(out, z(0), bits)),
                Self::ReciprocalGamma => gated!(permit, acb_rgamma(out, z(0), bits)),
                Self::LogGamma => gated!(permit, acb_lgamma(out, z(0), bits)),
                Self::PolyGamma => gated!(permit, acb_polygamma(out, z(0), z(1), bits)),
                Self::UpperGamma => gated!(permit, acb_hypgeom_gamma_upper(out, z(0), z(1), 0, bits)),
                Self::Rising => gated!(permit, acb_rising(out, z(0), z(1), bits)),
                Self::Zeta => gated!(permit, acb_zeta(out, z(0), bits)),
                Self::Stieltjes => gated!(permit, acb_dirichlet_stieltjes(out, &Fmpz(args[0].midpoint() as i64).0, z(1), bits)),
                Self::PolyLog => gated!(permit, acb_polylog(out, z(0), z(1), bits)),
                Self::LambertW => gated!(permit, acb_lambertw(out, z(0), &Fmpz(0).0, 0, bits)),
                Self::Sinc => gated!(permit, acb_sinc(out, z(0), bits)),
                Self::Erf => gated!(permit, acb_hypgeom_erf(out, z(0), bits)),
                Self::Erfc => gated!(permit, acb_hypgeom_erfc(out, z(0), bits)),
                Self::Erfi => gated!(permit, acb_hypgeom_erfi(out, z(0), bits)),
                Self::FresnelS => gated!(permit, acb_hypgeom_fresnel(out, none, z(0), 1, bits)),
                Self::FresnelC => gated!(permit, acb_hypgeom_fresnel(none, out, z(0), 1, bits)),
                Self::ExpIntegral => gated!(permit, acb_hypgeom_expint(out, z(0), z(1), bits)),
                Self::Ei => gated!(permit, acb_hypgeom_ei(out, z(0), bits)),
                Self::Li => gated!(permit, acb_hypgeom_li(out, z(0), 0, bits)),
                Self::Si => gated!(permit, acb_hypgeom_si(out, z(0), bits)),
                Self::Ci => gated!(permit, acb_hypgeom_ci(out, z(0), bits)),
                Self::Shi => gated!(permit, acb_hypgeom_shi(out, z(0), bits)),
                Self::Chi => gated!(permit, acb_hypgeom_chi(out, z(0), bits)),
                Self::BesselJ => gated!(permit, acb_hypgeom_bessel_j(out, z(0), z(1), bits)),
                Self::BesselY => gated!(permit, acb_hypgeom_bessel_y(out, z(0), z(1), bits)),
                Self::BesselI => gated!(permit, acb_hypgeom_bessel_i(out, z(0), z(1), bits)),
                Self::BesselK => gated!(permit, acb_hypgeom_bessel_k(out, z(0), z(1), bits)),
                Self::EllipticK => gated!(permit, acb_elliptic_k(out, z(0), bits)),
                Self::EllipticE => gated!(permit, acb_elliptic_e(out, z(0), bits)),
                Self::EllipticPi => gated!(permit, acb_elliptic_pi(out, z(0), z(1), bits)),
                Self::IncompleteF => gated!(permit, acb_elliptic_f(out, z(0), z(1), 0, bits)),
                Self::IncompleteE => gated!(permit, acb_elliptic_e_inc(out, z(0), z(1), 0, bits)),
                Self::IncompletePi => gated!(permit, acb_elliptic_pi_inc(out, z(0), z(1), z(2), 0, bits)),
                Self::Gauss { has_whole_difference, has_whole_excess } => {
                    let flags = GAUSS_AB * i32::from(has_whole_difference) + GAUSS_ABC * i32::from(has_whole_excess);
                    gated!(permit, acb_hypgeom_2f1(out, z(0), z(1), z(2), z(3), flags, bits))
                }
            }
        }
    }

    pub fn of(self, args: &[Ball]) -> Ball {
        assert_eq!(args.len(), self.argument_count());
        let bits = args[0].bits();
        let (precision, words) = (f64::from(bits), 1.0 + f64::from(bits) / 64.0);
        let (work_per_term, terms) = (64.0 * words * words.sqrt(), self.terms_for_arguments(args));
        let is_hopeless = work_per_term * terms > HOPELESS_WORK && !cfg!(feature = "unestimated");
        if is_hopeless || !args.iter().all(Ball::is_finite) {
            return Ball::unbounded(bits);
        }
        let work = work_per_term * (terms + self.terms_for_precision(precision));
        // The Bernoulli numbers of an asymptotic series are kept, and take space quadratic in the precision.
        let has_bernoulli_numbers = matches!(
            self,
            Self::Gamma | Self::ReciprocalGamma | Self::LogGamma | Self::PolyGamma | Self::Zeta
        );
        let size = if has_bernoulli_numbers { precision * precision / 8192.0 } else { precision };
        let cost = Cost { degree: 0.0, size, bits: precision, work, stack: 0.0 };
        let args = args.to_vec();
        // SAFETY: the count of arguments is checked above.
        Ball::compute(cost, bits, move |permit, out, bits| unsafe { self.call(permit, out, &args, bits) })
    }
}
