//! Rational functions over kernels.
//!
//! Every operation takes one route: `kernels` chooses the variables, `conversion` gives a `Fraction` of FLINT
//! polynomials, and `emit` writes the result.

mod conversion;
mod emit;
mod emit_as_written;
mod extension;
mod factoring;
mod fraction;
mod kernels;
mod pool;
mod sum;
mod symbolic_powers;
mod univariate;

pub(crate) use conversion::Ring;
pub(crate) use emit::product_of_powers;
pub(crate) use extension::is_algebraic;
pub(crate) use fraction::Fraction;
pub(crate) use kernels::{Aliases, Generator, Style};
pub(crate) use univariate::Univariate;

use crate::expr::Expr;
use crate::flint::modular::Prime;

/// Where coefficients live.
#[derive(Clone, Default)]
pub(crate) enum Domain {
    /// The rationals, or the Gaussian rationals if `I` occurs. Other algebraic numbers are opaque.
    #[default]
    Rationals,
    /// The field of all algebraic numbers in the input and in this list.
    Extension(Vec<Expr>),
    Modular(Prime),
}

impl Domain {
    pub const AUTOMATIC: Self = Self::Extension(Vec::new());
}
