//! Generators that satisfy equations: `I`, other algebraic numbers, and radicals of polynomials.

mod cyclotomic;
mod factor;
mod field;
mod gcd;
mod lowest_terms;
mod radicals;
mod relations;

pub(crate) use field::is_algebraic;
pub(super) use gcd::Splitting;
pub(super) use relations::Relation;
