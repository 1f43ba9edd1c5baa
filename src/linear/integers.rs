//! Matrices of rational numbers, as FLINT's matrices of integers.

use super::{Echelon, Matrix};
use crate::expr::Expr;
use crate::flint::matrix::{self, Rows};
use crate::limits::Result;
use crate::number::Number;

/// Each row times its common denominator, and those denominators.
fn cleared(matrix: &Matrix) -> (Rows, Vec<Number>) {
    let clear = |row: &Vec<Expr>| {
        let common =
            row.iter().fold(Number::ONE, |common, entry| common.lcm(&entry.coefficient().denominator()));
        (row.iter().map(|entry| entry.coefficient() * &common).collect::<Vec<_>>(), common)
    };
    matrix.0.iter().map(clear).unzip()
}

pub(super) fn determinant(square: &Matrix) -> Result<Expr> {
    let (rows, denominators) = cleared(square);
    Ok(denominators.iter().fold(matrix::determinant(rows)?, |value, common| &value / common).into())
}

pub(super) fn echelon(any: &Matrix) -> Result<Echelon> {
    let (rows, denominator) = matrix::echelon_form(cleared(any).0)?;
    let pivots: Vec<usize> =
        rows.iter().map_while(|row| row.iter().position(|entry| !entry.is_zero())).collect();
    let divided = |(row, &pivot): (&Vec<Number>, &usize)| {
        let later = row.iter().enumerate().skip(pivot + 1).filter(|(_, entry)| !entry.is_zero());
        later.map(|(column, entry)| (column, (entry / &denominator).into())).collect()
    };
    Ok(Echelon { rows: rows.iter().zip(&pivots).map(divided).collect(), pivots })
}

pub(super) fn product(left: &Matrix, right: &Matrix) -> Result<Matrix> {
    let ((rows, above), (columns, beside)) = (cleared(left), cleared(&right.transposed()?));
    let upright =
        (0..right.height()).map(|i| columns.iter().map(|column| column[i].clone()).collect()).collect();
    let product = matrix::product(rows, upright)?;
    Matrix::from_fn(left.height(), right.width(), |i, j| (&product[i][j] / &(&above[i] * &beside[j])).into())
}
