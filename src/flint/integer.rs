use super::{runtime, sys};
use crate::number::Number;
use rug::Integer;
use rug::integer::Order;

/// An `fmpz` below this magnitude is the value itself; any other is a tagged pointer.
const INLINE: u64 = 1 << 62;

#[derive(Default)]
pub(super) struct Fmpz(pub sys::fmpz);

impl Fmpz {
    pub fn new(integer: &Number) -> Self {
        match integer {
            Number::Int(n) if n.unsigned_abs() < INLINE => Self(*n),
            Number::Big(n) => Self::from_integer(n),
            _ => Self::from_integer(&integer.to_integer()),
        }
    }

    pub fn from_integer(n: &Integer) -> Self {
        super::free_caches_at_thread_exit();
        let (mut value, limbs) = (Self(0), n.as_limbs());
        if !limbs.is_empty() {
            // SAFETY: `limbs` is not empty, as the call requires, and `value` is a valid zero.
            unsafe {
                sys::fmpz_set_ui_array(&mut value.0, limbs.as_ptr(), limbs.len() as i64);
                if n.is_negative() {
                    let same = &raw mut value.0;
                    sys::fmpz_neg(same, same);
                }
            }
        }
        value
    }

    pub fn to_number(&self) -> Number {
        // SAFETY: the wrapper owns a valid integer.
        unsafe { read(&self.0) }
    }
}

/// # Safety
/// `value` must be an initialised `fmpz`.
#[inline]
pub(super) unsafe fn read(value: &sys::fmpz) -> Number {
    if value.unsigned_abs() < INLINE {
        return Number::Int(*value);
    }
    // SAFETY: a large `fmpz` is a pointer to an `mpz`, shifted right by two (`COEFF_TO_PTR`).
    let (limbs, negative) = unsafe {
        let big = &*(((*value as u64) << 2) as *const sys::zz_struct);
        (std::slice::from_raw_parts(big.ptr, big.size.unsigned_abs() as usize), big.size < 0)
    };
    let magnitude = Integer::from_digits(limbs, Order::Lsf);
    if negative { -magnitude } else { magnitude }.into()
}

impl Drop for Fmpz {
    #[inline]
    fn drop(&mut self) {
        if self.0.unsigned_abs() >= INLINE && !runtime::is_stopped() {
            // SAFETY: the wrapper owns the integer.
            unsafe { sys::fmpz_clear(&mut self.0) }
        }
    }
}

/// An `fmpq` has the layout of its numerator and denominator.
#[repr(C)]
pub(super) struct Fmpq(sys::fmpq);

impl Fmpq {
    pub fn new(rational: &Number) -> Self {
        let part = |n: Number| std::mem::take(&mut Fmpz::new(&n).0);
        Self(sys::fmpq { num: part(rational.numerator()), den: part(rational.denominator()) })
    }

    pub fn raw(&self) -> &sys::fmpq {
        &self.0
    }
}

impl Drop for Fmpq {
    fn drop(&mut self) {
        drop((Fmpz(self.0.num), Fmpz(self.0.den)));
    }
}
