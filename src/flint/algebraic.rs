//! Exact algebraic numbers, each a minimal polynomial with an isolated root.

use super::Ball;
use super::integer::{self, Fmpq, Fmpz};
use crate::limits::{self, Error, Result};
use crate::number::Number;
use flint3_sys as sys;
use std::cmp::Ordering;
use std::sync::Arc;

/// The largest polynomial that one operation may have to factor.
const MAX_DEGREE: u64 = 600;
const MAX_BITS: u64 = 50_000;

struct Owned(sys::qqbar_struct);

// SAFETY: the value owns its buffers, and FLINT only reads through a `const` argument.
unsafe impl Send for Owned {}
// SAFETY: as above.
unsafe impl Sync for Owned {}

impl Drop for Owned {
    fn drop(&mut self) {
        // SAFETY: initialised in `make`, and cleared once.
        unsafe { sys::qqbar_clear(&mut self.0) }
    }
}

#[derive(Clone)]
pub(crate) struct Algebraic(Arc<Owned>);

fn guarded<T: Send + 'static>(
    degree: u64,
    bits: u64,
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<T> {
    if degree > MAX_DEGREE || bits > MAX_BITS {
        return Err(Error::limit("an algebraic number passes the limit on degree or height"));
    }
    limits::spend(100 + degree * degree * (8 + degree / 4 + bits / 16))?;
    limits::offload_if(degree > 40 || degree * bits > 20_000, move || Ok(work()))
}

impl Algebraic {
    fn make(fill: impl FnOnce(&mut sys::qqbar_struct)) -> Self {
        super::free_caches_at_thread_exit();
        let mut owned = Owned(sys::qqbar_struct::default());
        // SAFETY: initialises a fresh struct.
        unsafe { sys::qqbar_init(&mut owned.0) };
        fill(&mut owned.0);
        Self(Arc::new(owned))
    }

    fn raw(&self) -> &sys::qqbar_struct {
        &self.0.0
    }

    pub fn rational(value: &Number) -> Self {
        // SAFETY: the fraction is in lowest terms.
        Self::make(|out| unsafe { sys::qqbar_set_fmpq(out, Fmpq::new(value).raw()) })
    }

    /// `E^(I Pi turn)`, or its real part, for a rational `turn`.
    pub fn on_unit_circle(turn: &Number, real_part: bool) -> Result<Self> {
        let turn = turn.modulo(&2.into());
        let (p, q) = (turn.numerator().as_i64().unwrap_or(0), turn.denominator().to_f64() as u64);
        let compute = if real_part { sys::qqbar_cos_pi } else { sys::qqbar_exp_pi_i };
        // SAFETY: the denominator is positive, and small since `guarded` accepts it.
        guarded(q, 0, move || Self::make(|out| unsafe { compute(out, p, q) }))
    }

    /// The distinct real roots, ascending, of a polynomial given by ascending integer coefficients.
    pub fn real_roots(coefficients: Vec<Number>) -> Result<Vec<Self>> {
        let degree = coefficients.iter().rposition(|coefficient| !coefficient.is_zero()).unwrap_or(0);
        if degree == 0 {
            return Ok(Vec::new());
        }
        let bits = coefficients.iter().map(Number::bits).max().unwrap_or(0);
        // SAFETY: `poly` and `roots` are initialised first and cleared last, and `roots` has a slot
        // for each of the `degree` roots.
        let all = guarded(4 * degree as u64, bits, move || unsafe {
            let mut poly = sys::fmpz_poly_struct::default();
            sys::fmpz_poly_init(&mut poly);
            (0..)
                .zip(&coefficients)
                .for_each(|(at, c)| sys::fmpz_poly_set_coeff_fmpz(&mut poly, at, &Fmpz::new(c).0));
            let roots = sys::_qqbar_vec_init(degree as i64);
            sys::qqbar_roots_fmpz_poly(roots, &poly, 0);
            let all: Vec<_> =
                (0..degree).map(|at| Self::make(|out| std::ptr::swap(out, roots.add(at)))).collect();
            sys::_qqbar_vec_clear(roots, degree as i64);
            sys::fmpz_poly_clear(&mut poly);
            all
        })?;
        let mut real: Vec<_> = all.into_iter().filter(Self::is_real).collect();
        real.sort_by(Self::compare_real);
        real.dedup_by(|a, b| a.compare_real(b).is_eq());
        Ok(real)
    }

    pub fn degree(&self) -> u64 {
        self.raw().poly.length as u64 - 1
    }

    fn height_bits(&self) -> u64 {
        // SAFETY: reads a valid number.
        unsafe { sys::qqbar_height_bits(self.raw()) as u64 }
    }

    /// Ascending integer coefficients.
    pub fn minimal_polynomial(&self) -> Vec<Number> {
        // SAFETY: the indices are within the polynomial's length.
        (0..=self.degree() as usize)
            .map(|at| unsafe { integer::read(&*self.raw().poly.coeffs.add(at)) })
            .collect()
    }

    fn combine(
        &self,
        other: &Self,
        compute: unsafe extern "C" fn(
            *mut sys::qqbar_struct,
            *const sys::qqbar_struct,
            *const sys::qqbar_struct,
        ),
    ) -> Result<Self> {
        let (a, b) = (self.clone(), other.clone());
        let bits = a.height_bits() * b.degree() + b.height_bits() * a.degree();
        guarded(a.degree() * b.degree(), bits, move || {
            // SAFETY: sums and products are defined for all numbers.

            Self::make(|out| unsafe { compute(out, a.raw(), b.raw()) })
        })
    }

    pub fn add(&self, other: &Self) -> Result<Self> {
        self.combine(other, sys::qqbar_add)
    }

    pub fn mul(&self, other: &Self) -> Result<Self> {
        self.combine(other, sys::qqbar_mul)
    }

    /// The principal power with a rational exponent.
    pub fn pow(&self, exponent: &Number) -> Result<Self> {
        if self.is_zero() {
            return if exponent.is_positive() { Ok(self.clone()) } else { Err(Error::zero_denominator()) };
        }
        // FLINT 3.6 measures a root of unity's angle from 0 to 2 Pi here, which is not the principal branch.
        if let Some(turn) = self.as_root_of_unity() {
            return Self::on_unit_circle(&(&turn * exponent), false);
        }
        let (p, q) = (exponent.numerator().to_f64().abs(), exponent.denominator().to_f64());
        let (base, exponent) = (self.clone(), exponent.clone());
        guarded(
            (self.degree() as f64 * q) as u64,
            ((self.height_bits() + self.degree()) as f64 * p) as u64,
            move || {
                // SAFETY: the base is not zero, and `guarded` has bounded both parts of the exponent.
                Self::make(|out| unsafe { sys::qqbar_pow_fmpq(out, base.raw(), Fmpq::new(&exponent).raw()) })
            },
        )
    }

    pub fn conjugate(&self) -> Self {
        // SAFETY: defined for all numbers.
        Self::make(|out| unsafe { sys::qqbar_conj(out, self.raw()) })
    }

    pub fn is_zero(&self) -> bool {
        // SAFETY: reads a valid number.
        unsafe { sys::qqbar_is_zero(self.raw()) != 0 }
    }

    pub fn is_real(&self) -> bool {
        // SAFETY: reads a valid number.
        unsafe { sys::qqbar_is_real(self.raw()) != 0 }
    }

    pub fn compare_real(&self, other: &Self) -> Ordering {
        // SAFETY: reads valid numbers.
        unsafe { sys::qqbar_cmp_re(self.raw(), other.raw()).cmp(&0) }
    }

    /// The rational `t` with this number equal to `E^(I Pi t)`, if there is one.
    pub fn as_root_of_unity(&self) -> Option<Number> {
        let (mut p, mut q) = (0, 1);
        // SAFETY: reads a valid number, and writes two words.
        let found = unsafe { sys::qqbar_log_pi_i(&mut p, &mut q, self.raw()) };
        (found != 0).then(|| Number::ratio(p, q as i64))
    }

    pub fn enclose(&self, bits: u32) -> Ball {
        // SAFETY: reads a valid number into an initialised ball.
        Ball::make(bits, |out, bits| unsafe { sys::qqbar_get_acb(out, self.raw(), bits) })
    }
}
