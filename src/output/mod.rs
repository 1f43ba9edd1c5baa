//! The output forms.

mod c_form;
pub(crate) mod c_function;
pub(crate) mod c_names;
mod tex_form;

use crate::expr::{B, Expr, Memo};
use crate::limits::{self, Result, with_stack};
use crate::syntax::input_form;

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
    /// Text that [`Context::parse_infix`](crate::Context::parse_infix) and SymPy read.
    Infix,
}

/// An outermost `FullForm[...]`, or the like, chooses the form in place of the input form.
pub(crate) fn print(expr: &Expr, form: Form) -> Result<String> {
    print_with(expr, form, &|expr, _| Ok(expr.clone()))
}

/// A head that C and TeX write as it is given.
pub(crate) fn verbatim(text: &str) -> Expr {
    Expr::named(&format!("`{text}"))
}

fn as_verbatim(name: &str) -> Option<&str> {
    name.strip_prefix('`')
}

/// `print`, after `renamed` has given functions the names that they have in the form.
pub(crate) fn print_with(
    expr: &Expr,
    form: Form,
    renamed: &dyn Fn(&Expr, Form) -> Result<Expr>,
) -> Result<String> {
    if let (Form::Input | Form::C, Some(source)) = (form, c_source(expr)) {
        return Ok(source.into());
    }
    let (form, expr) = match (form, expr.unary()) {
        (Form::Input, Some((B::InputForm, inner))) => (Form::Input, inner),
        (Form::Input, Some((B::FullForm, inner))) => (Form::Full, inner),
        (Form::Input | Form::TeX, Some((B::TeXForm, inner))) => (Form::TeX, inner),
        (Form::Input | Form::C, Some((B::CForm, inner))) => (Form::C, inner),
        (Form::Input | Form::Infix, Some((B::InfixForm, inner))) => (Form::Infix, inner),
        _ => (form, expr),
    };
    limits::check_unfolded(expr.size())?;
    let expr = &renamed(expr, form)?;
    check_names(expr)?;
    with_stack(expr.depth(), || match form {
        Form::Input => Ok(input_form::print(expr, false)),
        Form::Full => Ok(input_form::print(expr, true)),
        Form::TeX => Ok(tex_form::print(expr)),
        Form::C => c_form::print(expr),
        Form::Infix => crate::infix::print(expr),
    })
}

/// The text in the value of a `CFunction`.
pub(crate) fn c_source(expr: &Expr) -> Option<&str> {
    expr.argument_of(B::CFunction)?.as_str().filter(|text| text.starts_with(c_function::OPENING))
}

/// A name counts as one node however long it is, so the size of an expression does not bound its text.
fn check_names(expr: &Expr) -> Result<()> {
    fn bytes(expr: &Expr, memo: &mut Memo<usize>) -> usize {
        if expr.is_atom() {
            return expr.symbol_name().map_or(0, str::len);
        }
        memo.of(expr, |memo| {
            expr.descend(|| expr.parts().map(|part| bytes(part, memo)).fold(0, usize::saturating_add))
        })
    }
    limits::check_text(bytes(expr, &mut Memo::for_reading(expr)))
}
/// A `#k` or an `@k` in a template.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Placeholder {
    mark: char,
    /// From 0.
    position: usize,
    /// Whether it is all that stands between two commas or parentheses.
    stands_alone: bool,
}

/// Replaces each placeholder of a template by what `argument` makes of it.
fn fill(template: &str, mut argument: impl FnMut(Placeholder) -> Result<String>) -> Result<String> {
    /// A template can repeat an argument, and so multiply the length at each level of nesting.
    const GROWTH: usize = 8;
    let mut written: Vec<(Placeholder, String)> = Vec::new();
    let (mut text, mut rest) = (String::new(), template);
    while let Some(at) = rest.find(['#', '@']) {
        let (before, after) = (&rest[..at], &rest[at + 2..]);
        let placeholder = Placeholder {
            mark: rest.as_bytes()[at].into(),
            position: usize::from(rest.as_bytes()[at + 1] - b'1'),
            stands_alone: before.trim_end().ends_with(['(', ',']) && after.starts_with([')', ',']),
        };
        if written.iter().all(|(known, _)| *known != placeholder) {
            written.push((placeholder, argument(placeholder)?));
        }
        text += before;
        text.extend(
            written.iter().filter(|(known, _)| *known == placeholder).map(|(_, operand)| operand.as_str()),
        );
        limits::check_text(GROWTH * text.len())?;
        rest = after;
    }
    Ok(text + rest)
}

fn is_template(notation: &str) -> bool {
    notation.contains(['#', '@'])
}
