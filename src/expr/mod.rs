//! Immutable shared expressions, their order, and the canonical constructors.

mod builtin;
mod infinity;
mod node;
mod operators;
mod order;
mod plus;
mod power;
mod radicals;
mod root;
mod sharing;
mod symbol;
mod times;
mod views;

pub(crate) use builtin::B;
pub use node::Expr;
pub(crate) use node::{Args, E, FALSE, HALF, INDETERMINATE, MINUS_ONE, NULL, ONE, PI, TRUE, View, ZERO};
pub(crate) use order::sort;
pub(crate) use plus::{plus, plus_all};
pub(crate) use power::power;
pub(crate) use sharing::Memo;
pub(crate) use times::times;
