//! From formulas to straight-line programs with few operations, and what is made of those.
//!
//! Formulas are read into a graph. A search picks a Horner scheme, sums and products then give up the
//! parts that they share, and the result is lowered to operations on two values.

mod assignments;
mod evaluator;
mod graph;
mod horner;

mod lower;
mod partial_sums;
mod raised_quotients;
mod read;
mod search;
mod sharing;

pub(crate) use assignments::assignments;
pub use evaluator::Compiled;
pub(crate) use evaluator::OnDoubles;
pub(crate) use graph::{Graph, Id, Node, Operation};

pub(crate) use raised_quotients::with_quotient_raised;

use crate::expr::{B, Expr};
use crate::limits::{self, Result};
use read::{Reader, Unknowns};

pub(crate) const DEFAULT_EFFORT: u64 = 1;

/// A graph of inputs, constants and calls alone, with an output for each entry of nested lists.
pub(crate) fn program(formulas: &Expr, variables: &[Expr], foreign: &[Expr], effort: u64) -> Result<Graph> {
    let (graph, _) = Reader::read(formulas, variables, foreign, Unknowns::Refused)?;
    optimised(&graph, effort)
}

fn optimised(graph: &Graph, effort: u64) -> Result<Graph> {
    limits::with_stack(graph::MAX_NESTING as u32, || search::shortest_program(graph, effort))
}

/// The entries of nested lists, row after row.
pub(crate) fn entries(formulas: &Expr) -> Vec<&Expr> {
    formulas.flattened(|part| part.is(B::List))
}
