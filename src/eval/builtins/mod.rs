//! The builtins, in groups.

mod algebra;
mod assignment;
#[cfg(test)]
mod bindings;
mod code;
mod control;
mod equations;
mod list_tools;
mod lists;
mod locals;
mod logic;
mod matching;
mod matrices;
mod numbers;
mod piecewise;
mod sequences;
pub(super) mod series;
mod simplification;

pub(super) use algebra::advise_on_patterns;
pub(super) use numbers::{divide, subtract};

use super::table::{Entry, Outcome};
use crate::expr::Expr;
use crate::limits::{Error, Result};
use crate::syntax::brief;

pub(super) static GROUPS: &[&[Entry]] = &[
    assignment::ENTRIES,
    code::ENTRIES,
    control::ENTRIES,
    lists::ENTRIES,
    list_tools::ENTRIES,
    sequences::ENTRIES,
    locals::ENTRIES,
    logic::ENTRIES,
    matching::ENTRIES,
    numbers::ENTRIES,
    piecewise::ENTRIES,
    series::CONSTRUCTORS,
];

/// These unfold their arguments and refuse a series, unless an entry says otherwise.
pub(super) static ALGEBRAIC_GROUPS: &[&[Entry]] =
    &[algebra::ENTRIES, equations::ENTRIES, matrices::ENTRIES, series::ENTRIES, simplification::ENTRIES];

fn done(value: impl Into<Expr>) -> Outcome {
    Ok(Some(value.into()))
}

fn is_not(found: &Expr, wanted: &str) -> Error {
    Error::argument(format!("{} is not {wanted}", brief(found)))
}

/// A count of steps, which must be within the size limit.
fn count_of(expr: &Expr) -> Result<u64> {
    let count = expr
        .number()
        .filter(|n| n.is_integer() && !n.is_negative())
        .ok_or_else(|| is_not(expr, "a non-negative integer"))?;
    crate::limits::check_size(count.to_f64()).map(|()| count.to_f64() as u64)
}
