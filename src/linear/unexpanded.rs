//! Elimination that multiplies nothing out, so that the solution is a graph of about `n^3/3` products.

use super::Matrix;
use crate::expr::{B, Expr};
use crate::functions::call;
use crate::limits::{self, Error, Result, warn};
use crate::syntax::brief;
use crate::zero::{Decimals, Zero, ZeroTest};

/// `start - Σ a b`.
fn reduced<'a>(start: &Expr, pairs: impl Iterator<Item = (&'a Expr, &'a Expr)>) -> Result<Expr> {
    let mut terms = vec![start.clone()];
    for (a, b) in pairs {
        limits::tick()?;
        terms.push(call(B::Times, [(-1).into(), a.clone(), b.clone()]));
    }
    Ok(call(B::Plus, terms))
}

/// The first row from the diagonal whose entry in a column is not zero.
fn pivot_row(rows: &[Vec<Expr>], column: usize, test: &ZeroTest) -> Result<usize> {
    let mut unknown = None;
    for (at, row) in rows.iter().enumerate().skip(column) {
        let mut decimals = Decimals::default();
        let masked = decimals.masked(&row[column])?;
        match test.decide_readings(&decimals.read_all(&masked)?)? {
            Zero::No => return Ok(at),
            Zero::Unknown => unknown = unknown.or(Some(at)),
            Zero::Yes => {}
        }
    }
    let at = unknown
        .ok_or_else(|| Error::argument("the matrix is singular, which the method \"LU\" does not take"))?;
    warn(format!("the pivot {} is not shown to differ from zero, and is taken to", brief(&rows[at][column])));
    Ok(at)
}

impl Matrix {
    /// The solution of `self . x = right` for a square matrix, by Crout's scheme. It holds where no pivot is zero.
    pub fn unexpanded_solution(&self, right: &Self, test: &ZeroTest) -> Result<Option<Self>> {
        // Among numbers, the size of a pivot matters and nothing can grow.
        if self.entries().all(Expr::is_number) && right.entries().all(Expr::is_number)
            || right.height() != self.height()
        {
            return self.solution(right, test.into());
        }
        let (order, Self(mut rows)) = (self.height(), self.beside(right));
        let above = |rows: &[Vec<Expr>], i: usize, j: usize, count: usize| {
            reduced(&rows[i][j], (0..count).map(|k| (&rows[i][k], &rows[k][j])))
        };
        for step in 0..order {
            for i in step..order {
                rows[i][step] = above(&rows, i, step, step)?;
            }
            let pivot = pivot_row(&rows, step, test)?;
            rows.swap(step, pivot);
            let inverse = call(B::Power, [rows[step][step].clone(), (-1).into()]);
            for j in step + 1..rows[step].len() {
                rows[step][j] = call(B::Times, [above(&rows, step, j, step)?, inverse.clone()]);
            }
        }
        for j in order..order + right.width() {
            for i in (0..order).rev() {
                rows[i][j] = reduced(&rows[i][j], (i + 1..order).map(|k| (&rows[i][k], &rows[k][j])))?;
            }
        }
        Ok(Some(Self(rows.into_iter().map(|row| row[order..].to_vec()).collect())))
    }
}
