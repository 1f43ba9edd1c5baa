//! The operations on polynomials and rational functions that a user calls.

mod apart;
mod coefficient;
mod collect;
mod decimals;
mod expand;
mod expand_denominator;
mod extreme_terms;
mod factor;
mod frozen;
mod gcd_lcm;
mod groebner;
mod horner;
mod many_kernels;
mod numerator_denominator;
mod power_expand;
mod quotient_resultant;
mod roots;
mod together_cancel;
mod variables;

pub(crate) use apart::{apart, multivariate_apart};
pub(crate) use coefficient::{coefficient, coefficient_list, exponent, powers_of};
pub(crate) use collect::collect;
pub(crate) use decimals::with_blurred_cancelled;
pub(crate) use expand::{coefficients_modulo, expand, expand_in};
pub(crate) use expand_denominator::{expand_all, expand_part};
pub(crate) use extreme_terms::extreme_exponents;
pub(crate) use factor::{factor, factor_list, factor_square_free, factor_terms};
pub(crate) use frozen::Frozen;
pub(crate) use gcd_lcm::{polynomial_gcd, polynomial_lcm};
pub(crate) use groebner::{Ideal, Order, Parameters, Terms, groebner_basis, reductions};
pub(crate) use horner::{horner_form, nested_greedily};
pub(crate) use many_kernels::by_kernels;
pub(crate) use numerator_denominator::{split_fraction, split_quotient};
pub(crate) use power_expand::power_expand;
pub(crate) use quotient_resultant::{discriminant, extended_gcd, quotient_remainder, resultant};
pub(crate) use roots::{
    CanonicalNumbers, canonical_number, irreducible_factors, minimal_polynomial, root_at, root_reduce, roots,
    roots_of_factor,
};
pub(crate) use together_cancel::{
    as_one_quotient, cancel, has_infinite_part, is_zero, resolve_poles, together,
};
pub(crate) use variables::{has_free_kernels, is_polynomial, is_rational, is_ring_operation, variables};
