//! Determinants, linear systems and echelon forms. The method is chosen by the matrix:
//!
//! | Entries | Method |
//! | --- | --- |
//! | rational numbers | FLINT's routines (`integers`) |
//! | rationals modulo a prime | elimination (`residues`) |
//! | inexact numbers | elimination with partial pivoting (`numbers`) |
//! | few variables | values modulo primes, interpolated (`interpolation`) |
//! | many variables, or a sparse pattern | memoised minors (`minors`) |
//! | any other, and any that is singular or not square | elimination on fractions with sparse pivots (`fractions`) |

mod eigen;
mod elimination;
mod exponential;
mod fractions;
mod integers;
mod interpolation;
mod minors;
mod norms;
mod numbers;
mod residues;
mod spectral_numbers;
mod system;
mod tensors;
mod unexpanded;

pub(crate) use norms::norm;
pub(crate) use system::{Echelon, Row, System};
pub(crate) use tensors::{cross, dimensions, dot, trace};

use crate::expr::{B, Expr, ONE, ZERO};
use crate::flint::modular::Prime;
use crate::functions::Rounding;
use crate::limits::{self, Error, Result};
use crate::number::Number;
use crate::syntax::brief;
use crate::zero::{Decimals, WRITTEN, ZeroTest};
use fractions::Fractions;
use numbers::InexactMatrix;
use system::dense;

/// What elimination computes with.
#[derive(Clone, Copy)]
pub(crate) struct Scalars<'a> {
    pub test: &'a ZeroTest,
    /// The entries of a result are then right modulo this, and may be negative.
    pub modulus: Option<&'a Prime>,
}

impl<'a> From<&'a ZeroTest> for Scalars<'a> {
    fn from(test: &'a ZeroTest) -> Self {
        Self { test, modulus: None }
    }
}

/// Rows of one length. Neither they nor the list is empty.
#[derive(Clone)]
pub(crate) struct Matrix(Vec<Vec<Expr>>);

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

    fn is_exact(&self) -> bool {
        self.entries().all(Expr::is_exact)
    }

    fn is_rational(&self) -> bool {
        self.entries().all(|entry| entry.rational().is_some())
    }

    /// Runs a method on the rows, with their decimals masked.
    fn as_system<T>(&self, method: impl FnOnce(&System) -> Result<T>) -> Result<T> {
        let (mut decimals, mut rows) = (Decimals::default(), Vec::new());
        for row in &self.0 {
            let entries = row.iter().enumerate().filter(|(_, entry)| !entry.is_zero());
            rows.push(
                entries
                    .map(|(column, entry)| Ok((column, decimals.masked(entry)?)))
                    .collect::<Result<_>>()?,
            );
        }
        method(&System { rows, width: self.width(), decimals: &decimals })
    }

    fn rounding(&self) -> Rounding {
        Rounding::of(&if self.is_exact() { ZERO } else { self.to_expr() })
    }

    pub fn determinant(&self, test: &ZeroTest) -> Result<Expr> {
        if self.is_rational() {
            return integers::determinant(self);
        }
        match InexactMatrix::of(self)? {
            Some(inexact) => inexact.determinant(test),
            None => self.rounding().restore(&self.as_system(|square| fractions::determinant(square, test))?),
        }
    }

    fn echelon(&self, Scalars { test, modulus }: Scalars) -> Result<Echelon> {
        if let Some(prime) = modulus {
            return residues::echelon(self, prime, test);
        }
        if self.is_rational() {
            return integers::echelon(self);
        }
        match InexactMatrix::of(self)? {
            Some(inexact) => inexact.echelon(test),
            None => self.as_system(|system| fractions::echelon(system, &self.rounding(), test)),
        }
    }

    /// What stands for an entry that elimination leaves zero.
    fn computed_zero(&self) -> Expr {
        self.decimal_precision().map_or(ZERO, |precision| Number::ZERO.inexact(precision).into())
    }

    pub fn row_reduced(&self, scalars: Scalars) -> Result<Self> {
        let (form, zero) = (self.echelon(scalars)?, self.computed_zero());
        Self::from_fn(self.height(), self.width(), |i, j| match form.pivots.binary_search(&j) {
            Ok(row) if row == i => ONE,
            Err(_) if i < form.rows.len() => form.entry(i, j).unwrap_or(&zero).clone(),
            _ => ZERO,
        })
    }

    pub fn rank(&self, scalars: Scalars) -> Result<usize> {
        if self.is_rational() || scalars.modulus.is_some() || self.decimal_precision().is_some() {
            return Ok(self.echelon(scalars)?.pivots.len());
        }
        self.as_system(|system| fractions::rank(system, scalars.test))
    }

    /// One vector for each free column, from the last.
    pub fn null_space(&self, scalars: Scalars) -> Result<Expr> {
        let (form, zero) = (self.echelon(scalars)?, self.computed_zero());
        limits::check_size((self.width() - form.pivots.len()) as f64 * self.width() as f64)?;
        let vector = |free: usize| {
            let entry = |at: usize| match form.pivots.binary_search(&at) {
                Ok(row) => form.entry(row, free).unwrap_or(&zero).neg(),
                Err(_) => i64::from(at == free).into(),
            };
            Expr::list((0..self.width()).map(entry))
        };
        Ok(Expr::list(
            (0..self.width()).rev().filter(|at| form.pivots.binary_search(at).is_err()).map(vector),
        ))
    }

    /// A solution of `self . x = right`, with its free unknowns zero. `None` if there is none.
    pub fn solution(&self, right: &Self, scalars: Scalars) -> Result<Option<Self>> {
        if right.height() != self.height() {
            return Err(Error::argument(format!(
                "the matrix has {} rows, and the right side {}",
                self.height(),
                right.height()
            )));
        }
        let (both, count) = (self.beside(right), self.width());
        let (form, zero) = (both.echelon(scalars)?, both.computed_zero());
        if form.pivots.last().is_some_and(|&last| last >= count) {
            return Ok(None);
        }
        let entry = |i: usize, j: usize| {
            form.pivots
                .binary_search(&i)
                .map_or(ZERO, |row| form.entry(row, count + j).unwrap_or(&zero).clone())
        };
        Self::from_fn(count, right.width(), entry).map(Some)
    }

    pub fn inverse(&self, scalars: Scalars) -> Result<Self> {
        self.solution(&Self::identity(self.height())?, scalars)?
            .ok_or_else(|| Error::argument("the matrix is singular"))
    }

    pub fn power(&self, exponent: i64, test: &ZeroTest) -> Result<Expr> {
        let base = if exponent < 0 { self.inverse(test.into())? } else { self.clone() };
        if base.entries().all(Expr::is_number) {
            return by_squaring(base.to_expr(), exponent.unsigned_abs(), dot)
                .transpose()
                .unwrap_or_else(|| Ok(Self::identity(self.height())?.to_expr()));
        }
        let power =
            base.as_system(|square| Fractions::new(square, WRITTEN, test)?.power(exponent.unsigned_abs()))?;
        base.rounding().restore(&power.to_expr())
    }

    /// With a value taken from the diagonal.
    fn shifted(&self, value: &Expr) -> Result<Self> {
        let entry = |i: usize, j: usize| if i == j { self.0[i][j].sub(value) } else { self.0[i][j].clone() };
        Self::from_fn(self.height(), self.width(), entry)
    }

    pub fn characteristic_polynomial(&self, x: &Expr, test: &ZeroTest) -> Result<Expr> {
        self.shifted(x)?.determinant(test)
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
