//! Identities of functions, each under the condition that makes it true.

pub(crate) mod algebraic_numbers;
mod binomials;
pub(crate) mod closed_forms;
mod conjugates;
mod equal_arguments;
pub(crate) mod gamma;
mod hypergeometric;
pub(crate) mod inverses;
pub(crate) mod logarithms;
mod powers;
pub(crate) mod recurrences;
mod rewrites;
mod roots;

pub(crate) use rewrites::{REWRITES, has_inverses, has_logarithms};

use crate::assume::Facts;
use crate::expr::Expr;
use crate::limits::Result;

/// What an identity may ask of the work that uses it.
pub(crate) trait Prover {
    fn facts(&mut self) -> &mut Facts;

    /// Whether identities of the trigonometric functions are allowed.
    fn uses_trig(&self) -> bool;

    /// False if it is not known.
    fn is_zero(&mut self, expr: &Expr) -> Result<bool>;

    /// The size that work on an expression may reach. `None` if no more work is to be done.
    fn allowance(&self, expr: &Expr) -> Option<u64>;
}
