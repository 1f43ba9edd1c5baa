//! Rational functions over kernels, and the operations on them.
//!
//! Every operation takes one route: `kernels` chooses the variables, `ring` converts to a `Fraction`
//! of FLINT polynomials, and `emit` or `present` writes the result.

mod apart;
mod cyclotomic;
mod decimals;
mod division;
mod emit;
mod expand;
mod factor;
mod field;
mod field_factor;
mod field_gcd;
mod fraction;
mod groebner;
mod horner;
mod kernels;
mod lowest_terms;
mod many_kernels;
mod polynomials;
mod pool;
mod present;
mod radicals;
mod relations;
mod ring;
mod roots;
mod shifts;
mod structure;
mod sum;
mod together;
mod truncated;

pub(crate) use apart::{apart, multivariate_apart};
pub(crate) use decimals::with_blurred_cancelled;
pub(crate) use expand::{
    expand, expand_all, expand_in, expand_part, power_expand, split_fraction, split_quotient,
};
pub(crate) use factor::{factor, factor_list, factor_square_free, factor_terms};
pub(crate) use field::is_algebraic;
pub(crate) use fraction::Fraction;
pub(crate) use groebner::reductions;
pub(crate) use kernels::{Aliases, Generator, Style};
pub(crate) use many_kernels::by_kernels;
pub(crate) use polynomials::{
    discriminant, extended_gcd, polynomial_gcd, polynomial_lcm, quotient_remainder, resultant,
};
pub(crate) use ring::Ring;
pub(crate) use roots::roots;

pub(crate) use structure::{
    Frozen, coefficient, coefficient_list, collect, exponent, has_free_kernels, is_polynomial, powers_of,
    variables,
};
pub(crate) use together::{as_one_quotient, cancel, has_infinite_part, is_zero, resolve_poles, together};
pub(crate) use truncated::extreme_exponents;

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
