//! Determinants, linear systems and echelon forms. The method is chosen by the matrix:
//!
//! | Entries | Method |
//! | --- | --- |
//! | rational numbers | FLINT's routines (`integers`) |
//! | inexact numbers | elimination with partial pivoting (`decimals`) |
//! | few variables | values modulo primes, interpolated (`interpolation`) |
//! | many variables, or a sparse pattern | memoised minors (`minors`) |
//! | any other, and any that is singular or not square | elimination on fractions with sparse pivots (`fractions`) |

mod decimals;
mod elimination;
mod fractions;
mod integers;
mod interpolation;
mod minors;
mod solve;
mod tensors;

pub(crate) use solve::solve;
pub(crate) use tensors::{cross, dimensions, dot, trace};

use crate::expr::{B, Expr, ONE, ZERO};
use crate::functions::with_exact_numbers;
use crate::limits::{self, Error, Result};
use crate::syntax::brief;
use fractions::Fractions;

/// Rows of one length. Neither they nor the list is empty.
#[derive(Clone)]
pub(crate) struct Matrix(Vec<Vec<Expr>>);

/// A reduced row echelon form without its zero rows, and the column of each pivot.
struct Echelon<T = Expr> {
    rows: Vec<Vec<T>>,
    pivots: Vec<usize>,
}

impl Matrix {
    pub fn read(list: &Expr) -> Result<Self> {
        let fault = |cause: &str| Err(Error::argument(format!("{} is {cause}", brief(list))));
        let rows = list.args();
        if !list.is(B::List)
            || rows.is_empty()
            || rows.iter().any(|row| !row.is(B::List) || row.args().is_empty())
        {
            return fault("not a matrix, which is a list of rows");
        }
        if rows.iter().any(|row| row.args().len() != rows[0].args().len()) {
            return fault("ragged: its rows differ in length");
        }
        Ok(Self(rows.iter().map(|row| row.args().to_vec()).collect()))
    }

    /// `read`, for entries that arithmetic can take.
    pub fn read_values(list: &Expr) -> Result<Self> {
        let matrix = Self::read(list)?;
        let is_unfit =
            |entry: &&Expr| entry.head_is(B::is_container) || !entry.is_finite() || entry.as_str().is_some();
        if let Some(entry) = matrix.entries().find(is_unfit) {
            return Err(Error::argument(format!("the entry {} is not a finite value", brief(entry))));
        }
        Ok(matrix)
    }

    pub fn read_square(list: &Expr) -> Result<Self> {
        let matrix = Self::read_values(list)?;
        let (height, width) = (matrix.height(), matrix.width());
        if height == width {
            Ok(matrix)
        } else {
            Err(Error::argument(format!("the matrix is {height} by {width}, and not square")))
        }
    }

    pub fn from_fn(height: usize, width: usize, entry: impl Fn(usize, usize) -> Expr) -> Result<Self> {
        limits::check_size(height as f64 * (1.0 + width as f64))?;
        (0..height)
            .map(|i| limits::tick().map(|()| (0..width).map(|j| entry(i, j)).collect()))
            .collect::<Result<_>>()
            .map(Self)
    }

    pub fn identity(order: usize) -> Result<Self> {
        Self::from_fn(order, order, |i, j| if i == j { ONE } else { ZERO })
    }

    pub fn to_expr(&self) -> Expr {
        Expr::list(self.0.iter().map(|row| Expr::list(row.iter().cloned())))
    }

    pub fn height(&self) -> usize {
        self.0.len()
    }

    fn width(&self) -> usize {
        self.0[0].len()
    }

    fn entries(&self) -> impl Iterator<Item = &Expr> {
        self.0.iter().flatten()
    }

    pub fn transposed(&self) -> Result<Self> {
        Self::from_fn(self.width(), self.height(), |i, j| self.0[j][i].clone())
    }

    fn beside(&self, other: &Self) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(left, right)| [&left[..], right].concat()).collect())
    }

    fn is_rational(&self) -> bool {
        self.entries().all(|entry| entry.rational().is_some())
    }

    /// Runs an exact method on a matrix that may have decimals beside its symbols.
    fn exactly(&self, method: impl FnOnce(&Self) -> Result<Expr>) -> Result<Expr> {
        if self.entries().all(Expr::is_exact) {
            return method(self);
        }
        with_exact_numbers(&self.to_expr(), |exact| method(&Self::read(exact)?))
    }

    pub fn determinant(&self) -> Result<Expr> {
        if let Some(value) = decimals::determinant(self)? {
            return Ok(value);
        }
        self.exactly(|exact| {
            if exact.is_rational() {
                integers::determinant(exact)
            } else {
                Fractions::new(exact)?.determinant()
            }
        })
    }

    fn echelon(&self) -> Result<Echelon> {
        if let Some(echelon) = decimals::echelon(self)? {
            return Ok(echelon);
        }
        let mut pivots = Vec::new();
        let rows = self.exactly(|exact| {
            let echelon = if exact.is_rational() {
                integers::echelon(exact)?
            } else {
                Fractions::new(exact)?.echelon()?
            };
            pivots = echelon.pivots;
            Ok(Self(echelon.rows).to_expr())
        })?;
        let with_exact_units = |(row, &pivot): (&Expr, &usize)| {
            let entry = |(at, own): (usize, &Expr)| {
                if at == pivot {
                    ONE
                } else if own.is_zero() {
                    ZERO
                } else {
                    own.clone()
                }
            };
            row.args().iter().enumerate().map(entry).collect()
        };
        Ok(Echelon { rows: rows.args().iter().zip(&pivots).map(with_exact_units).collect(), pivots })
    }

    pub fn row_reduced(&self) -> Result<Self> {
        let mut rows = self.echelon()?.rows;
        rows.resize(self.height(), vec![ZERO; self.width()]);
        Ok(Self(rows))
    }

    pub fn rank(&self) -> Result<usize> {
        if !self.is_rational() && self.entries().all(Expr::is_exact) {
            return Fractions::new(self)?.rank();
        }
        Ok(self.echelon()?.pivots.len())
    }

    /// One vector for each free column, from the last.
    pub fn null_space(&self) -> Result<Expr> {
        let Echelon { rows, pivots } = self.echelon()?;
        limits::check_size((self.width() - pivots.len()) as f64 * self.width() as f64)?;
        let vector = |free: usize| {
            let entry = |at: usize| {
                pivots
                    .binary_search(&at)
                    .map_or_else(|_| i64::from(at == free).into(), |row| rows[row][free].neg())
            };
            Expr::list((0..self.width()).map(entry))
        };
        Ok(Expr::list((0..self.width()).rev().filter(|at| pivots.binary_search(at).is_err()).map(vector)))
    }

    /// A solution of `self . x = right`, with its free unknowns zero. `None` if there is none.
    pub fn solution(&self, right: &Self) -> Result<Option<Self>> {
        if right.height() != self.height() {
            return Err(Error::argument(format!(
                "the matrix has {} rows, and the right side {}",
                self.height(),
                right.height()
            )));
        }
        let (Echelon { rows, pivots }, count) = (self.beside(right).echelon()?, self.width());
        if pivots.last().is_some_and(|&last| last >= count) {
            return Ok(None);
        }
        Self::from_fn(count, right.width(), |i, j| {
            pivots.binary_search(&i).map_or(ZERO, |row| rows[row][count + j].clone())
        })
        .map(Some)
    }

    pub fn inverse(&self) -> Result<Self> {
        self.solution(&Self::identity(self.height())?)?
            .ok_or_else(|| Error::argument("the matrix is singular"))
    }

    pub fn power(&self, exponent: i64) -> Result<Expr> {
        let base = if exponent < 0 { self.inverse()? } else { self.clone() };
        if base.entries().all(Expr::is_number) {
            return by_squaring(base.to_expr(), exponent.unsigned_abs(), dot)
                .transpose()
                .unwrap_or_else(|| Ok(Self::identity(self.height())?.to_expr()));
        }
        base.exactly(|exact| Ok(Fractions::new(exact)?.power(exponent.unsigned_abs())?.to_expr()))
    }

    pub fn characteristic_polynomial(&self, x: &Expr) -> Result<Expr> {
        Self::from_fn(self.height(), self.width(), |i, j| {
            if i == j { self.0[i][j].sub(x) } else { self.0[i][j].clone() }
        })?
        .determinant()
    }
}

/// `None` for the exponent 0.
fn by_squaring<T: Clone>(
    base: T,
    exponent: u64,
    mut multiply: impl FnMut(&T, &T) -> Result<T>,
) -> Result<Option<T>> {
    let Some(bits) = exponent.checked_ilog2() else { return Ok(None) };
    let mut power = base.clone();
    for bit in (0..bits).rev() {
        power = multiply(&power, &power)?;
        if exponent >> bit & 1 == 1 {
            power = multiply(&power, &base)?;
        }
    }
    Ok(Some(power))
}
