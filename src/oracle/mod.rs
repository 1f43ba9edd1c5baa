//! What `tests/properties` needs beyond the public API: values by enclosures, and the list of functions.
//!
//! Only a build in this checkout has it (see `build.rs`). So those tests link the library that is shipped, and the
//! crate is not optimised a second time for them.

mod enclosure;
mod place;

pub use enclosure::{Enclosure, enclose, enclose_loosely_at};
pub use place::{NoValue, Place, Value};

use crate::expr::{B, Expr};
use crate::functions::{Machine, Row, all_rows, rationalize, row_of};
use crate::number::Number;

/// Symbols and their numbers. A decimal counts as the exact value that it stores.
pub type Point = rustc_hash::FxHashMap<Expr, Expr>;

/// A row of the function table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Function {
    pub name: &'static str,
    /// Of its arguments.
    pub count: usize,
    /// Off its cuts.
    pub is_analytic: bool,
    /// Whether even its value on doubles comes from an enclosure.
    pub is_always_enclosed: bool,
}

impl Function {
    pub fn all() -> Vec<Self> {
        all_rows().map(Self::in_row).collect()
    }

    pub fn of(call: &Expr) -> Option<Self> {
        row_of(call).map(Self::in_row)
    }

    fn in_row(row: &Row) -> Self {
        Self {
            name: row.head.name(),
            count: row.count,
            is_analytic: row.cuts.is_some(),
            is_always_enclosed: matches!(row.machine, Machine::Enclosed),
        }
    }
}

pub fn builtin_names() -> Vec<&'static str> {
    B::ALL.iter().map(|builtin| builtin.name()).collect()
}

/// What Simplify makes small.
pub fn complexity(expr: &Expr) -> u64 {
    expr.complexity()
}

/// `Rationalize[expr, 0]`, with no evaluation of the rest.
pub fn rationalized(expr: &Expr) -> Expr {
    rationalize(expr, Some(&Number::ZERO)).expect("tests give it small formulas")
}
