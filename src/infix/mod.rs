//! Formulas as SymPy, SymEngine, GiNaC, Maple, FORM, Maxima and C write them.

mod functions;
mod lexer;
mod printer;
mod reader;

pub(crate) use printer::print;
pub(crate) use reader::{Vocabulary, read, read_lines};
