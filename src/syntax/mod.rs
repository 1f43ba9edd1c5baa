//! Reading and writing the language's own text.

pub(crate) mod characters;
pub(crate) mod fraction;
mod habits;
pub(crate) mod input_form;
mod lexer;
mod missing;
pub(crate) mod operators;
mod parser;
mod source;
pub(crate) mod spelling;

pub(crate) use characters::canonical_name;
pub(crate) use habits::{advice_on_unknown_function, function_spelling};
pub(crate) use parser::{Parser, parse};
pub(crate) use source::{Source, line_ends};

use crate::expr::Expr;

/// The expression as a message can quote it.
pub(crate) fn brief(expr: &Expr) -> String {
    const LENGTH: usize = 80;
    if expr.size() > 200 {
        let head = expr.head();
        return format!("{}[...]", head.symbol_name().unwrap_or("..."));
    }
    let mut text = input_form::print(expr, false);
    if let Some((cut, _)) = text.char_indices().nth(LENGTH) {
        text.replace_range(cut.., "...");
    }
    text
}
