//! Square matrices of balls.

use super::sys::{self, gated};
use super::{Ball, runtime};
use crate::limits::{Cost, Error, Permit, Result};

pub(crate) type Rows = Vec<Vec<Ball>>;

/// The multiplications for each entry and row, in the QR iteration or in the series of the exponential.
const PRODUCTS: f64 = 40.0;
const WORK_PER_WORD: f64 = 128.0;

struct Matrix(sys::acb_mat_struct);

impl Drop for Matrix {
    fn drop(&mut self) {
        if !runtime::is_stopped() {
            // SAFETY: initialised in `zero`, and cleared once.
            unsafe { sys::acb_mat_clear(&mut self.0) }
        }
    }
}

impl Matrix {
    fn zero(permit: &Permit, height: usize, width: usize) -> Result<Self> {
        super::free_caches_at_thread_exit();
        let mut raw = sys::acb_mat_struct::default();
        // SAFETY: initialises a fresh struct.
        unsafe { gated!(permit, acb_mat_init(&mut raw, height as i64, width as i64)) }?;
        Ok(Self(raw))
    }

    fn entry(&self, row: usize, column: usize) -> *mut sys::acb_struct {
        assert!((row as i64) < self.0.r && (column as i64) < self.0.c);
        self.0.entries.wrapping_add(row * self.0.stride as usize + column)
    }

    fn new(permit: &Permit, rows: &Rows) -> Result<Self> {
        let matrix = Self::zero(permit, rows.len(), rows.len())?;
        for (i, row) in rows.iter().enumerate() {
            for (j, ball) in row.iter().enumerate() {
                // SAFETY: the entry is in range, and both balls are initialised.
                unsafe { sys::acb_set(matrix.entry(i, j), ball.raw()) };
            }
        }
        Ok(matrix)
    }

    fn into_rows(self, bits: u32) -> Rows {
        // SAFETY: the entry is in range, and both balls are initialised.
        let take = |i, j| Ball::make(bits, |out, _| unsafe { std::ptr::swap(out, self.entry(i, j)) });
        (0..self.0.r as usize).map(|i| (0..self.0.c as usize).map(|j| take(i, j)).collect()).collect()
    }
}

fn cost(order: usize, bits: u32) -> Cost {
    let (entries, bits) = (order as f64 * order as f64, f64::from(bits));
    let work = PRODUCTS * entries * order as f64 * WORK_PER_WORD * bits / 64.0;
    Cost { degree: 0.0, size: 8.0 * entries * (3.0 + bits / 128.0), bits, work, stack: 0.0 }
}

pub(crate) fn exponential(rows: Rows, bits: u32) -> Result<Rows> {
    cost(rows.len(), bits).run(move |permit| {
        let mut result = Matrix::zero(permit, rows.len(), rows.len())?;
        // SAFETY: both matrices are square, and of one order.
        unsafe { gated!(permit, acb_mat_exp(&mut result.0, &Matrix::new(permit, &rows)?.0, bits.into())) }?;
        Ok(result.into_rows(bits))
    })
}

/// Approximations with no bound on their errors: the eigenvalues, and if wanted a matrix with the vectors as its columns.
pub(crate) fn eigensystem(rows: Rows, with_vectors: bool, bits: u32) -> Result<(Vec<Ball>, Rows)> {
    cost(rows.len(), bits).run(move |permit| {
        let (order, matrix) = (rows.len(), Matrix::new(permit, &rows)?);
        let (values, mut vectors) = (Matrix::zero(permit, 1, order)?, Matrix::zero(permit, order, order)?);
        let (none, default_tolerance) = (std::ptr::null_mut(), std::ptr::null());
        let right = if with_vectors { &raw mut vectors.0 } else { none };
        // SAFETY: the outputs have the matrix's order, and those that are NULL are not computed.
        let has_converged = unsafe {
            gated!(
                permit,
                acb_mat_approx_eig_qr(
                    values.entry(0, 0),
                    none,
                    right,
                    &matrix.0,
                    default_tolerance,
                    0,
                    bits.into()
                )
            )
        }?;
        if has_converged == 0 {
            return Err(Error::argument("the iteration for the eigenvalues does not converge"));
        }
        Ok((values.into_rows(bits).remove(0), vectors.into_rows(bits)))
    })
}
