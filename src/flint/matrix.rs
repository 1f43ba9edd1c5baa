//! Matrices of integers.

use super::dense::{Dense, coefficients_of};
use super::integer::{self, Fmpz};
use super::runtime;
use super::sys::{self, gated};
use crate::limits::{Cost, Permit, Result};
use crate::number::Number;

/// Rows of one length. Neither they nor the list is empty.
pub(crate) type Rows = Vec<Vec<Number>>;

struct Matrix(sys::fmpz_mat_struct);

impl Drop for Matrix {
    fn drop(&mut self) {
        if !runtime::is_stopped() {
            // SAFETY: initialised in `zero`, and cleared once.
            unsafe { sys::fmpz_mat_clear(&mut self.0) }
        }
    }
}

impl Matrix {
    fn zero(permit: &Permit, height: usize, width: usize) -> Result<Self> {
        super::free_caches_at_thread_exit();
        let mut raw = sys::fmpz_mat_struct::default();
        // SAFETY: initialises a fresh struct.
        unsafe { gated!(permit, fmpz_mat_init(&mut raw, height as i64, width as i64)) }?;
        Ok(Self(raw))
    }

    fn entry(&self, row: usize, column: usize) -> *mut sys::fmpz {
        assert!((row as i64) < self.0.r && (column as i64) < self.0.c);
        self.0.entries.wrapping_add(row * self.0.stride as usize + column)
    }

    fn new(permit: &Permit, rows: &Rows) -> Result<Self> {
        let matrix = Self::zero(permit, rows.len(), rows[0].len())?;
        for (i, row) in rows.iter().enumerate() {
            for (j, value) in row.iter().enumerate() {
                // SAFETY: the entry is in range, and both integers are valid.
                unsafe { std::ptr::swap(matrix.entry(i, j), &mut Fmpz::new(value).0) };
            }
        }
        Ok(matrix)
    }

    fn rows(&self) -> Rows {
        // SAFETY: the entries are in range.
        let row = |i| (0..self.0.c as usize).map(|j| unsafe { integer::read(&*self.entry(i, j)) }).collect();
        (0..self.0.r as usize).map(row).collect()
    }
}

fn entry_bits(rows: &Rows) -> f64 {
    rows.iter().flatten().map(Number::bits).max().unwrap_or(0) as f64 + (rows[0].len() as f64).log2()
}

/// For so many results that are minors, which Hadamard's inequality bounds.
fn cost_of_minors(rows: &Rows, results: usize) -> Cost {
    let (height, width) = (rows.len() as f64, rows[0].len() as f64);
    let bits = height.min(width) * entry_bits(rows);
    let words = 1.0 + bits / 64.0;
    Cost {
        degree: 0.0,
        size: results as f64 * words / 4.0,
        bits,
        work: height * width * height.min(width) * words,
        stack: 0.0,
    }
}

pub(crate) fn determinant(rows: Rows) -> Result<Number> {
    assert_eq!(rows.len(), rows[0].len());
    cost_of_minors(&rows, rows.len()).run(move |permit| {
        let mut value = Fmpz(0);
        // SAFETY: the matrix is square.
        unsafe { gated!(permit, fmpz_mat_det(&mut value.0, &Matrix::new(permit, &rows)?.0)) }?;
        Ok(value.to_number())
    })
}

/// Ascending coefficients.
pub(crate) fn characteristic_polynomial(rows: Rows) -> Result<Vec<Number>> {
    assert_eq!(rows.len(), rows[0].len());
    cost_of_minors(&rows, rows.len()).run(move |permit| {
        let mut poly = Dense::new(permit, &[])?;
        // SAFETY: the matrix is square.
        unsafe { gated!(permit, fmpz_mat_charpoly(&mut poly.0, &Matrix::new(permit, &rows)?.0)) }?;
        Ok(coefficients_of(&poly.0))
    })
}

/// The reduced row echelon form times an integer, and that integer.
pub(crate) fn echelon_form(rows: Rows) -> Result<(Rows, Number)> {
    let free_columns = 1 + rows[0].len().saturating_sub(rows.len());
    cost_of_minors(&rows, rows.len() * free_columns).run(move |permit| {
        let (mut reduced, mut denominator) = (Matrix::zero(permit, rows.len(), rows[0].len())?, Fmpz(0));
        // SAFETY: both matrices have one shape.
        unsafe {
            gated!(permit, fmpz_mat_rref(&mut reduced.0, &mut denominator.0, &Matrix::new(permit, &rows)?.0))
        }?;
        Ok((reduced.rows(), denominator.to_number()))
    })
}

pub(crate) fn product(left: Rows, right: Rows) -> Result<Rows> {
    assert_eq!(left[0].len(), right.len());
    let (bits, entries) = (entry_bits(&left) + entry_bits(&right), left.len() as f64 * right[0].len() as f64);
    let words = 1.0 + bits / 64.0;
    let cost = Cost {
        degree: 0.0,
        size: entries * (1.0 + words / 4.0),
        bits,
        work: entries * right.len() as f64 * words * words.sqrt(),
        stack: 0.0,
    };
    cost.run(move |permit| {
        let mut product = Matrix::zero(permit, left.len(), right[0].len())?;
        // SAFETY: the shapes fit.
        unsafe {
            gated!(
                permit,
                fmpz_mat_mul(&mut product.0, &Matrix::new(permit, &left)?.0, &Matrix::new(permit, &right)?.0,)
            )
        }?;
        Ok(product.rows())
    })
}
