//! Gaussian elimination over any field that chooses its own pivots.

use super::Echelon;
use crate::limits::{self, Result};

pub(super) trait Field {
    type Entry: Clone;

    fn zero(&self) -> Self::Entry;
    fn is_zero(&self, entry: &Self::Entry) -> bool;
    fn div(&mut self, a: &Self::Entry, b: &Self::Entry) -> Result<Self::Entry>;
    /// `a - b c`.
    fn subtract_product(&mut self, a: &Self::Entry, b: &Self::Entry, c: &Self::Entry) -> Result<Self::Entry>;
    /// The row whose entry in the column is to be the pivot. `None` if those are all zero.
    fn pivot(&mut self, rows: &[Vec<Self::Entry>], column: usize) -> Result<Option<usize>>;
}

/// An echelon form whose pivots are 1, and what they were divided by.
pub(super) struct Triangle<T> {
    pub form: Echelon<T>,
    pub divisors: Vec<T>,
    pub swaps: usize,
}

fn clear_column<F: Field>(
    field: &mut F,
    rows: &mut [Vec<F::Entry>],
    pivot: &[F::Entry],
    column: usize,
) -> Result<()> {
    let used: Vec<usize> = (column + 1..pivot.len()).filter(|&at| !field.is_zero(&pivot[at])).collect();
    for row in rows {
        let multiple = std::mem::replace(&mut row[column], field.zero());
        if !field.is_zero(&multiple) {
            limits::spend(1 + used.len() as u64)?;
            for &at in &used {
                row[at] = field.subtract_product(&row[at], &multiple, &pivot[at])?;
            }
        }
    }
    Ok(())
}

pub(super) fn triangle<F: Field>(field: &mut F, mut rows: Vec<Vec<F::Entry>>) -> Result<Triangle<F::Entry>> {
    let (mut pivots, mut divisors, mut swaps) = (Vec::new(), Vec::new(), 0);
    for column in 0..rows[0].len() {
        limits::tick()?;
        let open = &mut rows[pivots.len()..];
        let Some(chosen) = field.pivot(open, column)? else {
            open.iter_mut().for_each(|row| row[column] = field.zero());
            continue;
        };
        open.swap(0, chosen);
        swaps += usize::from(chosen > 0);
        let ([pivot], below) = open.split_at_mut(1) else { break };
        let divisor = pivot[column].clone();
        for entry in &mut pivot[column..] {
            if !field.is_zero(entry) {
                *entry = field.div(entry, &divisor)?;
            }
        }
        clear_column(field, below, pivot, column)?;
        pivots.push(column);
        divisors.push(divisor);
    }
    rows.truncate(pivots.len());
    Ok(Triangle { form: Echelon { rows, pivots }, divisors, swaps })
}

pub(super) fn reduced<F: Field>(field: &mut F, rows: Vec<Vec<F::Entry>>) -> Result<Echelon<F::Entry>> {
    let mut form = triangle(field, rows)?.form;
    for (at, &column) in form.pivots.iter().enumerate().rev() {
        let (above, rest) = form.rows.split_at_mut(at);
        clear_column(field, above, &rest[0], column)?;
    }
    Ok(form)
}
