//! Each prover answers one kind of question in a case. `signs` is where a proof starts, and asks the others.

mod calculus;
mod cells;
pub(super) mod defined;
pub(super) mod domains;
mod monotone;
mod ranges;
pub(super) mod signs;
mod statements;
mod sums;
pub(super) mod univariate;
