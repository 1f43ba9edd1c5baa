//! Expressions from a host's own values.

use super::context::{mathilda_context, produce};
use super::inspect::mathilda_expr;
use super::pointers::{expr, exprs, slice, terminated, utf8};
use super::status::mathilda_status;
use crate::Expr;
use std::ffi::c_char;

/// An integer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mathilda_integer(
    context: *mut mathilda_context,
    value: i64,
    result: Option<&mut *mut mathilda_expr>,
) -> mathilda_status {
    // SAFETY: the header's contract.
    unsafe { produce(context, result, |_| Ok(Expr::from(value))) }
}

/// An integer of any size, from decimal digits after an optional sign. Other text is a bad argument.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mathilda_integer_from_text(
    context: *mut mathilda_context,
    digits: *const c_char,
    result: Option<&mut *mut mathilda_expr>,
) -> mathilda_status {
    // SAFETY: the header's contract.
    unsafe {
        produce(context, result, |engine| engine.integer(utf8(terminated(digits, "digits")?, "digits")?))
    }
}

/// A fraction in lowest terms. A denominator of 0 is a bad argument. For larger parts, use mathilda_divide.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mathilda_rational(
    context: *mut mathilda_context,
    numerator: i64,
    denominator: i64,
    result: Option<&mut *mut mathilda_expr>,
) -> mathilda_status {
    // SAFETY: the header's contract.
    unsafe { produce(context, result, |_| Expr::fraction(numerator, denominator)) }
}

/// A machine real. An infinite double gives `Infinity` or `-Infinity`, and NaN gives `Indeterminate`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mathilda_real(
    context: *mut mathilda_context,
    value: f64,
    result: Option<&mut *mut mathilda_expr>,
) -> mathilda_status {
    // SAFETY: the header's contract.
    unsafe { produce(context, result, |_| Ok(Expr::from(value))) }
}

/// The symbol with a name: a letter or `$`, then letters, digits and `$`. Other text is a bad argument.
/// "I", "Infinity" and "ComplexInfinity" give those values.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mathilda_symbol(
    context: *mut mathilda_context,
    name: *const c_char,
    result: Option<&mut *mut mathilda_expr>,
) -> mathilda_status {
    // SAFETY: the header's contract.
    unsafe { produce(context, result, |_| Expr::symbol(utf8(terminated(name, "name")?, "name")?)) }
}

/// A plain variable for any name in UTF-8, such as "k_on" or "E". Where mathilda_symbol gives one, it is that.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mathilda_variable(
    context: *mut mathilda_context,
    name: *const c_char,
    result: Option<&mut *mut mathilda_expr>,
) -> mathilda_status {
    // SAFETY: the header's contract.
    unsafe { produce(context, result, |_| Ok(Expr::variable(utf8(terminated(name, "name")?, "name")?))) }
}

/// A string of `length` bytes of UTF-8. It is data, and is never read as input.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mathilda_string(
    context: *mut mathilda_context,
    text: *const c_char,
    length: usize,
    result: Option<&mut *mut mathilda_expr>,
) -> mathilda_status {
    // SAFETY: the header's contract.
    unsafe {
        produce(context, result, |_| Ok(Expr::string(utf8(slice(text.cast(), length, "text")?, "text")?)))
    }
}

/// Builds `head[arguments]` and evaluates it. With a count of 0, `arguments` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mathilda_call(
    context: *mut mathilda_context,
    head: Option<&mathilda_expr>,
    arguments: *const *const mathilda_expr,
    count: usize,
    result: Option<&mut *mut mathilda_expr>,
) -> mathilda_status {
    // SAFETY: the header's contract.
    unsafe {
        produce(context, result, |engine| {
            engine.call(expr(head, "head")?, &exprs(arguments, count, "arguments")?)
        })
    }
}

/// Builds `head[arguments]` and evaluates nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mathilda_unevaluated_call(
    context: *mut mathilda_context,
    head: Option<&mathilda_expr>,
    arguments: *const *const mathilda_expr,
    count: usize,
    result: Option<&mut *mut mathilda_expr>,
) -> mathilda_status {
    // SAFETY: the header's contract.
    unsafe {
        produce(context, result, |engine| {
            engine.unevaluated_call(expr(head, "head")?, &exprs(arguments, count, "arguments")?)
        })
    }
}
