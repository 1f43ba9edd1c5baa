//! Exact algebraic numbers, each a minimal polynomial with an isolated root.

use super::Ball;
use super::dense::{Dense, coefficients_of};
use super::integer::Fmpq;
use super::runtime::{self, stoppable};
use super::sys::{self, gated};
use crate::limits::{Cost, Error, Permit, Result};
use crate::number::Number;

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
        if !runtime::is_stopped() {
            // SAFETY: initialised in `make`, and cleared once.
            unsafe { sys::qqbar_clear(&mut self.0) }
        }
    }
}

#[derive(Clone)]
pub(crate) struct Algebraic(Arc<Owned>);

/// For work that factors a polynomial of this degree and height, and isolates its roots.
fn cost(degree: u64, bits: u64) -> Cost {
    let (degree, bits) = (degree as f64, bits as f64);
    let steps = 100.0 + degree * degree * (8.0 + degree / 4.0 + bits / 16.0);
    Cost { degree, size: steps / 96.0, bits, work: 64.0 * steps, stack: 0.0 }
}

fn check_limits(degree: u64, bits: u64) -> Result<()> {
    if degree > MAX_DEGREE || bits > MAX_BITS {
        return Err(Error::limit("an algebraic number passes the limit on degree or height"));
    }
    Ok(())
}

fn degree_and_height(coefficients: &[Number]) -> (u64, u64) {
    let degree = coefficients.iter().rposition(|coefficient| !coefficient.is_zero()).unwrap_or(0);
    (degree as u64, coefficients.iter().map(Number::bits).max().unwrap_or(0))
}

/// The order of the roots of unity, if these ascending integers are the coefficients of a cyclotomic polynomial.
pub(crate) fn cyclotomic_order(coefficients: Vec<Number>) -> Result<Option<i64>> {
    let (degree, bits) = degree_and_height(&coefficients);
    Cost { size: degree as f64, ..cost(degree, bits) }.run(move |permit| {
        // SAFETY: reads a valid polynomial.
        let order =
            unsafe { gated!(permit, fmpz_poly_is_cyclotomic(&Dense::new(permit, &coefficients)?.0)) }?;
        Ok((order > 0).then_some(order as i64))
    })
}

fn guarded<T: Send + 'static>(
    degree: u64,
    bits: u64,
    work: impl FnMut(&Permit) -> Result<T> + Send + 'static,
) -> Result<T> {
    check_limits(degree, bits)?;
    cost(degree, bits).run(work)
}

type Operation =
    unsafe extern "C" fn(*mut sys::qqbar_struct, *const sys::qqbar_struct, *const sys::qqbar_struct);

impl Algebraic {
    fn make(fill: impl FnOnce(&mut sys::qqbar_struct)) -> Self {
        super::free_caches_at_thread_exit();
        let mut owned = Owned(sys::qqbar_struct::default());
        // SAFETY: initialises a fresh struct.
        unsafe { sys::qqbar_init(&mut owned.0) };
        fill(&mut owned.0);
        Self(Arc::new(owned))
    }

    /// `make`, by a call that can be stopped.
    fn try_make(fill: impl FnOnce(&mut sys::qqbar_struct) -> Result<()>) -> Result<Self> {
        let mut outcome = Ok(());
        let number = Self::make(|out| outcome = fill(out));
        outcome.map(|()| number)
    }

    fn raw(&self) -> &sys::qqbar_struct {
        &self.0.0
    }

    pub fn rational(value: &Number) -> Self {
        let (cost, value) = (Cost::of_number(value.bits() as f64, 128.0), value.clone());
        let set = move |permit: &Permit| {
            // SAFETY: the fraction is in lowest terms.
            Self::try_make(|out| unsafe { gated!(permit, qqbar_set_fmpq(out, Fmpq::new(&value).raw())) })
        };
        cost.run_or_record(set).unwrap_or_else(|| Self::make(|_| ()))
    }

    /// `E^(I Pi turn)`, or its real part, for a rational `turn`.
    pub fn on_unit_circle(turn: &Number, real_part: bool) -> Result<Self> {
        let turn = turn.modulo(&2.into());
        let (p, q) = (turn.numerator().as_i64().unwrap_or(0), turn.denominator().to_f64() as u64);
        guarded(q, 0, move |permit| {
            let compute =
                if real_part { gated!(permit, qqbar_cos_pi) } else { gated!(permit, qqbar_exp_pi_i) };
            // SAFETY: the denominator is positive, and small since `guarded` accepts it.
            Self::try_make(|out| unsafe { stoppable!(permit, compute, out, p, q) })
        })
    }

    /// The distinct real roots, ascending, of a polynomial given by ascending integer coefficients.
    pub fn real_roots(coefficients: Vec<Number>) -> Result<Vec<Self>> {
        let mut real: Vec<_> = Self::roots(coefficients)?.into_iter().filter(Self::is_real).collect();
        Self::sort_distinct(&mut real)?;
        Ok(real)
    }

    /// All the roots, each as often as it is one, if the polynomial is small enough to compute with them.
    pub fn roots(coefficients: Vec<Number>) -> Result<Vec<Self>> {
        let (degree, bits) = degree_and_height(&coefficients);
        check_limits(4 * degree, bits)?;
        Self::isolate(coefficients, cost(4 * degree, bits), 0)
    }

    /// In no order.
    pub(super) fn roots_of_any_degree(coefficients: Vec<Number>) -> Result<Vec<Self>> {
        const QQBAR_ROOTS_UNSORTED: i32 = 2;
        let (degree, bits) = degree_and_height(&coefficients);
        // Each root holds its minimal polynomial.
        let size = (degree as f64).powi(2) * (1.0 + bits as f64 / 256.0);
        Self::isolate(coefficients, Cost { size, ..cost(4 * degree, bits) }, QQBAR_ROOTS_UNSORTED)
    }

    fn isolate(coefficients: Vec<Number>, cost: Cost, flags: i32) -> Result<Vec<Self>> {
        let degree = degree_and_height(&coefficients).0 as usize;
        if degree == 0 {
            return Ok(Vec::new());
        }
        // SAFETY: `roots` is initialised first and cleared last, and has a slot for each of the `degree` roots.
        cost.run(move |permit| unsafe {
            let poly = Dense::new(permit, &coefficients)?;
            let roots = gated!(permit, _qqbar_vec_init(degree as i64))?;
            gated!(permit, qqbar_roots_fmpz_poly(roots, &poly.0, flags))?;
            let all: Vec<_> =
                (0..degree).map(|at| Self::make(|out| std::ptr::swap(out, roots.add(at)))).collect();
            sys::_qqbar_vec_clear(roots, degree as i64);
            Ok(all)
        })
    }

    /// The root that a ball is known to enclose, of a primitive irreducible polynomial with a positive leading
    /// coefficient. `None` if the ball is too wide to show that it has no other.
    pub(super) fn enclosed_by(minimal: &[Number], ball: &Ball) -> Result<Option<Self>> {
        if let [constant, slope] = minimal {
            return Ok(Some(Self::rational(&(&-constant / slope))));
        }
        let (degree, bits) = degree_and_height(minimal);
        let cost = Cost::of_number((bits + 2 * u64::from(ball.bits())) as f64, 512.0 * degree as f64);
        let (minimal, ball) = (minimal.to_vec(), ball.clone());
        cost.run(move |permit| {
            let mut is_unique = false;
            // SAFETY: the number is read, and is kept, only if its enclosure isolates a root of its polynomial.
            let number = Self::try_make(|out| unsafe {
                std::mem::swap(&mut out.poly, &mut Dense::new(permit, &minimal)?.0);
                let bits = 2 * i64::from(ball.bits());
                is_unique = gated!(
                    permit,
                    _qqbar_validate_uniqueness(&mut out.enclosure, &out.poly, ball.raw(), bits)
                )? != 0;
                if is_unique && gated!(permit, qqbar_sgn_im(&*out))? == 0 {
                    sys::arb_set_si(&mut out.enclosure.imag, 0);
                }
                Ok(())
            })?;
            Ok(is_unique.then_some(number))
        })
    }

    /// The value here of a polynomial with ascending integer coefficients.
    pub fn value_of(&self, coefficients: Vec<Number>) -> Result<Self> {
        let (number, (degree, bits)) = (self.clone(), degree_and_height(&coefficients));
        guarded(self.degree(), bits + degree * self.height_bits(), move |permit| {
            let poly = Dense::new(permit, &coefficients)?;
            // SAFETY: a polynomial has a value at every number.
            Self::try_make(|out| unsafe {
                gated!(permit, qqbar_evaluate_fmpz_poly(out, &poly.0, number.raw()))
            })
        })
    }

    /// Sorts real numbers, and drops repetitions. Insertion stays sound if a comparison is refused.
    pub fn sort_distinct(numbers: &mut Vec<Self>) -> Result<()> {
        for number in std::mem::take(numbers) {
            if let Err(place) = numbers.binary_search_by(|sorted| sorted.compare_real(&number)) {
                numbers.insert(place, number);
            }
        }
        crate::limits::tick()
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
        coefficients_of(&self.raw().poly)
    }

    fn combine(&self, other: &Self, operation: fn(&Permit) -> Operation) -> Result<Self> {
        let (a, b) = (self.clone(), other.clone());
        let bits = a.height_bits() * b.degree() + b.height_bits() * a.degree();
        guarded(a.degree() * b.degree(), bits, move |permit| {
            // SAFETY: sums and products are defined for all numbers.
            Self::try_make(|out| unsafe { stoppable!(permit, operation(permit), out, a.raw(), b.raw()) })
        })
    }

    pub fn add(&self, other: &Self) -> Result<Self> {
        self.combine(other, |permit| gated!(permit, qqbar_add))
    }

    pub fn mul(&self, other: &Self) -> Result<Self> {
        self.combine(other, |permit| gated!(permit, qqbar_mul))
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
            move |permit| {
                // SAFETY: the base is not zero, and `guarded` has bounded both parts of the exponent.
                Self::try_make(|out| unsafe {
                    gated!(permit, qqbar_pow_fmpq(out, base.raw(), Fmpq::new(&exponent).raw()))
                })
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

    /// For refining the enclosure until it tells this number from others of its height.
    fn refining_cost(&self, extra_bits: u64) -> Cost {
        Cost::of_number((64 + self.height_bits() + extra_bits) as f64, 512.0 * self.degree() as f64)
    }

    pub fn compare_real(&self, other: &Self) -> Ordering {
        let (a, b) = (self.clone(), other.clone());
        let cost = self.refining_cost(other.height_bits() * other.degree());
        // SAFETY: reads valid numbers.
        let order =
            cost.run_or_record(move |permit| unsafe { gated!(permit, qqbar_cmp_re(a.raw(), b.raw())) });
        order.map_or(Ordering::Equal, |order| order.cmp(&0))
    }

    /// By the size of the imaginary part, and then by its sign.
    pub(super) fn compare_imaginary(&self, other: &Self) -> Ordering {
        let (a, b) = (self.clone(), other.clone());
        let cost = self.refining_cost(other.height_bits() * other.degree());
        // SAFETY: reads valid numbers.
        let order = cost.run_or_record(move |permit| unsafe {
            match gated!(permit, qqbar_cmpabs_im(a.raw(), b.raw()))? {
                0 => Ok(gated!(permit, qqbar_sgn_im(a.raw()))? - gated!(permit, qqbar_sgn_im(b.raw()))?),
                order => Ok(order),
            }
        });
        order.map_or(Ordering::Equal, |order| order.cmp(&0))
    }

    /// An enclosure that has no other root of the minimal polynomial. It costs nothing.
    fn isolating_ball(&self) -> Ball {
        const BITS: u32 = 128;
        // SAFETY: copies a valid ball into an initialised one.
        Ball::make(BITS, |out, _| unsafe { sys::acb_set(out, &self.raw().enclosure) })
    }

    pub fn is_same_root(&self, other: &Self) -> bool {
        if Arc::ptr_eq(&self.0, &other.0) {
            return true;
        }
        if self.isolating_ball().sub(&other.isolating_ball()).excludes_zero() {
            return false;
        }
        let (a, b) = (self.clone(), other.clone());
        // SAFETY: reads valid numbers.
        let compare = move |permit: &Permit| unsafe { gated!(permit, qqbar_equal(a.raw(), b.raw())) };
        self.refining_cost(0).run_or_record(compare).is_some_and(|is_equal| is_equal != 0)
    }

    /// The rational `t` with this number equal to `E^(I Pi t)`, if there is one.
    pub fn as_root_of_unity(&self) -> Option<Number> {
        let number = self.clone();
        let turns = move |permit: &Permit| {
            let (mut p, mut q) = (0, 1);
            // SAFETY: reads a valid number, and writes two words.
            let found = unsafe { gated!(permit, qqbar_log_pi_i(&mut p, &mut q, number.raw())) }?;
            Ok((found != 0).then(|| Number::ratio(p, q as i64)))
        };
        self.refining_cost(0).run_or_record(turns)?
    }

    pub fn enclose(&self, bits: u32) -> Ball {
        let number = self.clone();
        // SAFETY: reads a valid number into an initialised ball.
        Ball::compute(self.refining_cost(bits.into()), bits, move |permit, out, bits| unsafe {
            gated!(permit, qqbar_get_acb(out, number.raw(), bits))
        })
    }
}
