//! From text to expressions, and back.

use super::context::{mathilda_context, produce, run};
use super::inspect::mathilda_expr;
use super::pointers::{self, cleared, new_string, required, slice, terminated};
use super::status::{guarded, mathilda_status};
use crate::{Error, Form, Result};
use std::borrow::Cow;
use std::ffi::c_char;

/// A way to write an expression.
pub type mathilda_form = i32;

/// Linear input syntax, which reads back as the same expression.
pub const MATHILDA_FORM_INPUT: mathilda_form = 0;
/// Heads and brackets only, which also reads back.
pub const MATHILDA_FORM_FULL: mathilda_form = 1;
/// LaTeX, for math mode with amsmath and amssymb.
pub const MATHILDA_FORM_TEX: mathilda_form = 2;
/// A C99 expression over doubles. What C has no form for is a bad argument.
pub const MATHILDA_FORM_C: mathilda_form = 3;

/// Text that mathilda_parse_infix and SymPy read. What it has no form for is a bad argument.
pub const MATHILDA_FORM_INFIX: mathilda_form = 4;

fn form_of(form: mathilda_form) -> Result<Form> {
    Ok(match form {
        MATHILDA_FORM_INPUT => Form::Input,
        MATHILDA_FORM_FULL => Form::Full,
        MATHILDA_FORM_TEX => Form::TeX,
        MATHILDA_FORM_C => Form::C,
        MATHILDA_FORM_INFIX => Form::Infix,
        _ => return Err(Error::argument(format!("{form} is not a mathilda_form"))),
    })
}

/// A stray byte becomes U+FFFD, which the lexer refuses with its position, except in a comment.
fn decoded(source: &[u8]) -> Cow<'_, str> {
    str::from_utf8(source).map_or_else(|_| String::from_utf8_lossy(source), Cow::Borrowed)
}

/// Reads and evaluates text that ends in a zero byte. With several top-level expressions, the result
/// is the value of the last. On MATHILDA_SYNTAX nothing has been evaluated; bytes that are not UTF-8
/// give that status anywhere but in a comment.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mathilda_eval(
    context: *mut mathilda_context,
    source: *const c_char,
    result: Option<&mut *mut mathilda_expr>,
) -> mathilda_status {
    // SAFETY: the header's contract.
    unsafe { produce(context, result, |engine| engine.eval(&decoded(terminated(source, "source")?))) }
}

/// mathilda_eval for `length` bytes that need no terminator.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mathilda_eval_n(
    context: *mut mathilda_context,
    source: *const c_char,
    length: usize,
    result: Option<&mut *mut mathilda_expr>,
) -> mathilda_status {
    // SAFETY: the header's contract.
    unsafe {
        produce(context, result, |engine| engine.eval(&decoded(slice(source.cast(), length, "source")?)))
    }
}

/// Reads text as mathilda_eval does, and evaluates nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mathilda_parse(
    context: *mut mathilda_context,
    source: *const c_char,
    result: Option<&mut *mut mathilda_expr>,
) -> mathilda_status {
    // SAFETY: the header's contract.
    unsafe { produce(context, result, |engine| engine.parse(&decoded(terminated(source, "source")?))) }
}

/// mathilda_parse for `length` bytes that need no terminator.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mathilda_parse_n(
    context: *mut mathilda_context,
    source: *const c_char,
    length: usize,
    result: Option<&mut *mut mathilda_expr>,
) -> mathilda_status {
    // SAFETY: the header's contract.
    unsafe {
        produce(context, result, |engine| engine.parse(&decoded(slice(source.cast(), length, "source")?)))
    }
}

/// Reads and evaluates `length` bytes such as `k_on*exp(-1e-3*t)`. The text can assign nothing. Unless `names` is NULL,
/// a variable or an unknown function that is not among those `count` is a syntax error, and "E", "I" and "pi" are
/// variables if they are among them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mathilda_parse_infix(
    context: *mut mathilda_context,
    source: *const c_char,
    length: usize,
    names: *const *const c_char,
    count: usize,
    result: Option<&mut *mut mathilda_expr>,
) -> mathilda_status {
    // SAFETY: the header's contract.
    unsafe {
        produce(context, result, |engine| {
            let name = |&name: &*const c_char| pointers::utf8(terminated(name, "names")?, "names");
            let listed = slice(names, count, "names")?.iter().map(name).collect::<Result<Vec<_>>>()?;
            engine.parse_infix(
                &decoded(slice(source.cast(), length, "source")?),
                Some(&listed[..]).filter(|_| !names.is_null()),
            )
        })
    }
}

/// Writes an expression as text, to be freed with mathilda_string_free.
#[unsafe(no_mangle)]
pub extern "C" fn mathilda_to_string(
    expr: Option<&mathilda_expr>,
    form: mathilda_form,
    text: Option<&mut *mut c_char>,
) -> mathilda_status {
    guarded(|| {
        let slot = required(cleared(text), "text")?;
        *slot = new_string(&pointers::expr(expr, "expr")?.to_text(form_of(form)?)?)?;
        Ok(())
    })
}

/// mathilda_to_string under a context's limits, with an error message.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mathilda_format(
    context: *mut mathilda_context,
    expr: Option<&mathilda_expr>,
    form: mathilda_form,
    text: Option<&mut *mut c_char>,
) -> mathilda_status {
    let text = cleared(text);
    let write = |engine: &mut crate::Context| {
        let slot = required(text, "text")?;
        *slot = new_string(&engine.format(pointers::expr(expr, "expr")?, form_of(form)?)?)?;
        Ok(())
    };
    // SAFETY: the header's contract.
    unsafe { run(context, write) }
}

/// Frees text that this library wrote to an output.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mathilda_string_free(text: *mut c_char) {
    // SAFETY: the text is NULL or comes from `new_string`.
    unsafe { libc::free(text.cast()) }
}
