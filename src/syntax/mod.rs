//! Reading and writing text.

mod c_form;
mod characters;
mod fraction;
mod habits;
mod input_form;
mod lexer;
mod operators;
mod parser;
mod source;
mod tex_form;

pub(crate) use characters::canonical_name;
pub(crate) use habits::function_spelling;
pub(crate) use parser::{Parser, parse};
pub(crate) use source::Source;

use crate::expr::{B, Expr};
use crate::limits::{Result, with_stack};

/// A way to write an expression as text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// Linear input syntax, which reads back as the same expression.
    Input,
    /// Heads and brackets only, which also reads back.
    Full,
    /// LaTeX, for math mode.
    TeX,
    /// A C99 expression over doubles.
    C,
}

/// An outermost `FullForm[...]`, or the like, chooses the form in place of the input form.
pub(crate) fn print(expr: &Expr, form: Form) -> Result<String> {
    let (form, expr) = match (form, expr.unary()) {
        (Form::Input, Some((B::InputForm, inner))) => (Form::Input, inner),
        (Form::Input, Some((B::FullForm, inner))) => (Form::Full, inner),
        (Form::Input | Form::TeX, Some((B::TeXForm, inner))) => (Form::TeX, inner),
        (Form::Input | Form::C, Some((B::CForm, inner))) => (Form::C, inner),
        _ => (form, expr),
    };
    with_stack(expr.depth(), || match form {
        Form::Input => Ok(input_form::print(expr, false)),
        Form::Full => Ok(input_form::print(expr, true)),
        Form::TeX => Ok(tex_form::print(expr)),
        Form::C => c_form::print(expr),
    })
}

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
