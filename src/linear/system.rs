//! Sparse rows, and their echelon forms.

use super::{Matrix, fractions, integers, numbers};
use crate::expr::{Expr, ZERO};
use crate::functions::Rounding;
use crate::limits::Result;
use crate::zero::{Decimals, ZeroTest};

/// Rows are written out with their zeros up to so many entries in all, or if one entry in that many is not zero.
const SMALL_DENSE_FORM: usize = 1 << 16;
const DENSE_SHARE: usize = 16;

/// Entries with their columns, in ascending order of those.
pub(crate) type Row<T> = Vec<(usize, T)>;

pub(super) fn dense<T: Clone>(row: &Row<T>, width: usize, zero: T) -> Vec<T> {
    let mut entries = vec![zero; width];
    for (column, entry) in row {
        entries[*column] = entry.clone();
    }
    entries
}

/// A row echelon form without its zero rows. Each pivot is 1, and is left out of its row.
pub(crate) struct Echelon<T = Expr> {
    pub rows: Vec<Row<T>>,
    /// The column of each row's pivot.
    pub pivots: Vec<usize>,
}

impl<T> Echelon<T> {
    pub fn entry(&self, row: usize, column: usize) -> Option<&T> {
        let row = &self.rows[row];
        row.binary_search_by_key(&column, |(at, _)| *at).ok().map(|place| &row[place].1)
    }

    pub fn map(self, mut change: impl FnMut(&T) -> Result<Expr>) -> Result<Echelon> {
        let mut row =
            |row: &Row<T>| row.iter().map(|(column, entry)| Ok((*column, change(entry)?))).collect();
        Ok(Echelon { rows: self.rows.iter().map(&mut row).collect::<Result<_>>()?, pivots: self.pivots })
    }
}

/// Rows whose decimals are masked.
pub(crate) struct System<'a> {
    pub rows: Vec<Row<Expr>>,
    pub width: usize,
    pub decimals: &'a Decimals,
}

impl System<'_> {
    pub fn fits_densely(&self) -> bool {
        let (all, present) = (self.rows.len() * self.width, self.rows.iter().map(Vec::len).sum::<usize>());
        all <= SMALL_DENSE_FORM.max(present * DENSE_SHARE)
    }

    /// Whether an entry is known to have had no decimals. Those of an exponent leave no symbol behind.
    pub fn is_exact(&self, entry: &Expr) -> bool {
        let has_exponent = || entry.any(&|part| !part.base_exponent().1.is_integer());
        self.decimals.precision().is_none()
            || !(self.decimals.occur_in(entry) || (self.decimals.has_inexact_exponent() && has_exponent()))
    }

    pub fn leading_square(&self) -> Self {
        let order = self.rows.len();
        let cut = |row: &Row<Expr>| row.iter().filter(|(column, _)| *column < order).cloned().collect();
        Self { rows: self.rows.iter().map(cut).collect(), width: order, decimals: self.decimals }
    }

    /// The reduced form, for the equations of Solve.
    pub fn echelon(&self, rounding: &Rounding, test: &ZeroTest) -> Result<Echelon> {
        if self.fits_densely() && self.rows.iter().flatten().all(|(_, entry)| entry.rational().is_some()) {
            return integers::echelon(&Matrix(
                self.rows.iter().map(|row| dense(row, self.width, ZERO)).collect(),
            ));
        }
        numbers::echelon(self, test)?.map_or_else(|| fractions::echelon(self, rounding, test), Ok)
    }
}
