//! Contexts, and the evaluator that applies definitions and builtins.

mod attributes;
mod builtins;
mod context;
mod deferred;
mod definitions;
mod described;
mod evaluator;
mod infix_text;
mod iteration;
mod levels;
mod operations;
mod options;
mod pattern;
mod pure_functions;
mod rules;
mod scope;
mod shared_values;
mod spread;
mod table;

pub use context::{Context, Statement};
pub(crate) use deferred::Operand;
pub use described::FunctionDescription;
