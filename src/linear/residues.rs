//! Elimination modulo a prime.

use super::elimination::{self, Entry, Field};
use super::{Echelon, Matrix, Row};
use crate::expr::Expr;
use crate::flint::modular::Prime;
use crate::limits::{Error, Result};
use crate::number::Number;
use crate::syntax::brief;
use crate::zero::{WRITTEN, ZeroTest};

struct Residues<'a>(&'a Prime);

impl Field for Residues<'_> {
    type Value = Number;

    fn readings(&self) -> usize {
        1
    }

    fn zero(&self) -> Number {
        Number::ZERO
    }

    fn is_plainly_zero(&self, value: &Number) -> bool {
        value.is_zero()
    }

    fn div(&mut self, _: usize, a: &Number, b: &Number) -> Result<Number> {
        self.0.residue(&(a / b)).ok_or_else(Error::zero_denominator)
    }

    fn subtract_product(&mut self, _: usize, a: &Number, b: &Number, c: &Number) -> Result<Number> {
        Ok((a - &(b * c)).modulo(self.0.value()))
    }

    fn pivot_cost(&self, row: &Row<Entry<Number>>) -> (f64, usize) {
        (0.0, row.len())
    }

    fn to_expr(&mut self, _: usize, value: &Number) -> Result<Expr> {
        Ok(value.into())
    }

    fn decides_zero(&self) -> bool {
        true
    }
}

pub(super) fn echelon(matrix: &Matrix, prime: &Prime, test: &ZeroTest) -> Result<Echelon> {
    let mut rows = Vec::new();
    for written in &matrix.0 {
        let mut row = Row::new();
        for (column, entry) in written.iter().enumerate() {
            let Some(residue) = entry.rational().and_then(|rational| prime.residue(rational)) else {
                return Err(Error::argument(format!(
                    "the entry {} is not a number modulo the prime",
                    brief(entry)
                )));
            };
            if !residue.is_zero() {
                row.push((column, Entry { readings: smallvec::smallvec![residue], is_exact: true }));
            }
        }
        rows.push(row);
    }
    elimination::reduced(&mut Residues(prime), rows, matrix.width(), test)?
        .map(|entry| Ok((&entry.readings[WRITTEN]).into()))
}
