//! Norm and ConjugateTranspose.

use super::{Matrix, dot};
use crate::expr::{B, Expr};
use crate::functions::{call, compare};
use crate::limits::{Error, Result};
use crate::syntax::brief;
use crate::zero::ZeroTest;

fn of_entries<'a>(entries: impl Iterator<Item = &'a Expr>, order: &Expr) -> Expr {
    let sizes = entries.map(|entry| entry.apply(B::Abs));
    if order.real_infinity() == Some(1) {
        return call(B::Max, sizes);
    }
    let power = |base: Expr, exponent: Expr| call(B::Power, [base, exponent]);
    power(call(B::Plus, sizes.map(|size| power(size, order.clone()))), order.recip())
}

impl Matrix {
    pub fn conjugate_transposed(&self) -> Result<Self> {
        Self::from_fn(self.width(), self.height(), |i, j| self.0[j][i].apply(B::Conjugate))
    }

    /// The largest singular value.
    fn spectral_norm(&self, test: &ZeroTest) -> Result<Expr> {
        let (given, adjoint) = (self.to_expr(), self.conjugate_transposed()?.to_expr());
        let product =
            if self.height() < self.width() { dot(&given, &adjoint)? } else { dot(&adjoint, &given)? };
        let system = Self::read(&crate::algebra::expand(&product)?)?.eigensystem(false, test)?;
        let squares = system.args()[0].args();
        Ok(match &squares[0] {
            // Constants are in descending order.
            largest if squares.iter().all(Expr::is_constant) && !largest.is_exact() => {
                largest.apply(B::Abs).sqrt()
            }
            _ => call(B::Max, squares.iter().cloned()).sqrt(),
        })
    }
}

/// Of a vector or a matrix.
pub(crate) fn norm(list: &Expr, order: &Expr, test: &ZeroTest) -> Result<Expr> {
    let unfit = |wanted: &str| Err(Error::argument(format!("the order {} is not {wanted}", brief(order))));
    let (two, is_frobenius) = (Expr::int(2), order.as_str() == Some("Frobenius"));
    if list.args().is_empty() {
        return Err(Error::argument("the list is empty"));
    }
    if !list.args().iter().any(|entry| entry.is(B::List)) {
        let vector = Matrix::read_values(&Expr::list([list.clone()]))?;
        let order = if is_frobenius { &two } else { order };
        let is_symbolic = order.is_user_symbol() || order.is_unknown_call();
        if !is_symbolic && compare(B::GreaterEqual, order, &1.into())? != Some(true) {
            return unfit("at least 1");
        }
        return Ok(of_entries(vector.entries(), order));
    }
    let matrix = Matrix::read_values(list)?;
    let largest_row_sum =
        |rows: &Matrix| call(B::Max, rows.0.iter().map(|row| of_entries(row.iter(), &1.into())));
    match order.as_i64() {
        Some(1) => Ok(largest_row_sum(&matrix.transposed()?)),
        Some(2) => matrix.spectral_norm(test),
        _ if is_frobenius => Ok(of_entries(matrix.entries(), &two)),
        _ if order.real_infinity() == Some(1) => Ok(largest_row_sum(&matrix)),
        _ => unfit("1, 2, Infinity or \"Frobenius\""),
    }
}
