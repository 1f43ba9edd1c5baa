//! Expression handles, and what can be read from them without a context.

use super::pointers::{self, cleared, new_handle, new_string, required};
use super::status::{guarded, mathilda_status, release};
use crate::eval::Operand;
use crate::{Error, Expr, Kind};
use std::ffi::c_char;

/// An immutable expression.
#[derive(Clone)]
pub struct mathilda_expr(pub(super) Operand);

/// Writes a property of an expression to an output. One that it does not have is a bad argument.
fn read<T>(
    expr: Option<&mathilda_expr>,
    output: Option<&mut T>,
    property: impl FnOnce(&Expr) -> Option<T>,
) -> mathilda_status {
    guarded(|| {
        let slot = required(output, "output")?;
        *slot = property(pointers::expr(expr, "expr")?).ok_or_else(|| Error::argument("no such property"))?;
        Ok(())
    })
}

/// Frees a handle.
#[unsafe(no_mangle)]
pub extern "C" fn mathilda_expr_free(expr: Option<Box<mathilda_expr>>) {
    release(expr);
}

/// Another handle on the same expression, in constant time.
#[unsafe(no_mangle)]
pub extern "C" fn mathilda_expr_clone(
    expr: Option<&mathilda_expr>,
    result: Option<&mut *mut mathilda_expr>,
) -> mathilda_status {
    let result = cleared(result);
    guarded(|| {
        let result = required(result, "output")?;
        *result = Box::into_raw(Box::new(required(expr, "expr")?.clone()));
        Ok(())
    })
}

/// Whether two expressions have the same structure. For equal values, see mathilda_check_equal.
#[unsafe(no_mangle)]
pub extern "C" fn mathilda_expr_equal(
    a: Option<&mathilda_expr>,
    b: Option<&mathilda_expr>,
    equal: Option<&mut bool>,
) -> mathilda_status {
    read(a, equal, |a| Some(a == b?.0.value()))
}

/// Gives -1, 0 or 1 by the canonical order, which is total and the same in every process.
#[unsafe(no_mangle)]
pub extern "C" fn mathilda_expr_compare(
    a: Option<&mathilda_expr>,
    b: Option<&mathilda_expr>,
    order: Option<&mut i32>,
) -> mathilda_status {
    read(a, order, |a| Some(a.cmp(b?.0.value()) as i32))
}

/// A hash of the structure, in constant time. It is the same in every process of one library version.
#[unsafe(no_mangle)]
pub extern "C" fn mathilda_expr_hash(
    expr: Option<&mathilda_expr>,
    hash: Option<&mut u64>,
) -> mathilda_status {
    read(expr, hash, |expr| Some(expr.hash_code()))
}

/// The nodes of the expression written out as a tree, up to 2^32 - 1, and its distinct nodes. Either output may be
/// NULL. The first takes constant time.
#[unsafe(no_mangle)]
pub extern "C" fn mathilda_expr_sizes(
    expr: Option<&mathilda_expr>,
    tree: Option<&mut u64>,
    distinct: Option<&mut u64>,
) -> mathilda_status {
    guarded(|| {
        let expr = pointers::expr(expr, "expr")?;
        if let Some(slot) = tree {
            *slot = expr.size();
        }
        if let Some(slot) = distinct {
            *slot = expr.graph_size();
        }
        Ok(())
    })
}

/// What an expression is.
pub type mathilda_kind = i32;

/// An integer of any size.
pub const MATHILDA_KIND_INTEGER: mathilda_kind = 0;
/// A fraction of integers that is not an integer.
pub const MATHILDA_KIND_RATIONAL: mathilda_kind = 1;
/// A machine or arbitrary-precision real.
pub const MATHILDA_KIND_REAL: mathilda_kind = 2;
/// A complex number, exact or not.
pub const MATHILDA_KIND_COMPLEX: mathilda_kind = 3;
/// A symbol.
pub const MATHILDA_KIND_SYMBOL: mathilda_kind = 4;
/// A string.
pub const MATHILDA_KIND_STRING: mathilda_kind = 5;
/// A head with arguments, such as a sum or a list.
pub const MATHILDA_KIND_CALL: mathilda_kind = 6;

/// What the expression is.
#[unsafe(no_mangle)]
pub extern "C" fn mathilda_expr_kind(
    expr: Option<&mathilda_expr>,
    kind: Option<&mut mathilda_kind>,
) -> mathilda_status {
    read(expr, kind, |expr| {
        Some(match expr.kind() {
            Kind::Integer => MATHILDA_KIND_INTEGER,
            Kind::Rational => MATHILDA_KIND_RATIONAL,
            Kind::Real => MATHILDA_KIND_REAL,
            Kind::Complex => MATHILDA_KIND_COMPLEX,
            Kind::Symbol => MATHILDA_KIND_SYMBOL,
            Kind::String => MATHILDA_KIND_STRING,
            Kind::Call => MATHILDA_KIND_CALL,
        })
    })
}

/// The list of the variables in an expression, in canonical order. Heads and constants are none.
#[unsafe(no_mangle)]
pub extern "C" fn mathilda_expr_free_symbols(
    expr: Option<&mathilda_expr>,
    result: Option<&mut *mut mathilda_expr>,
) -> mathilda_status {
    read(expr, cleared(result), |expr| Some(new_handle(Expr::list(expr.free_symbols()))))
}

/// The head of a call, such as `Plus`, or the type of an atom, such as `Integer`.
#[unsafe(no_mangle)]
pub extern "C" fn mathilda_expr_head(
    expr: Option<&mathilda_expr>,
    result: Option<&mut *mut mathilda_expr>,
) -> mathilda_status {
    read(expr, cleared(result), |expr| Some(new_handle(expr.head())))
}

/// How many arguments a call has; 0 for an atom.
#[unsafe(no_mangle)]
pub extern "C" fn mathilda_expr_argument_count(
    expr: Option<&mathilda_expr>,
    count: Option<&mut usize>,
) -> mathilda_status {
    read(expr, count, |expr| Some(expr.args().len()))
}

/// An argument of a call, counted from 0.
#[unsafe(no_mangle)]
pub extern "C" fn mathilda_expr_argument(
    expr: Option<&mathilda_expr>,
    index: usize,
    result: Option<&mut *mut mathilda_expr>,
) -> mathilda_status {
    read(expr, cleared(result), |expr| expr.args().get(index).cloned().map(new_handle))
}

/// The numerator (index 0) or denominator (1) of an integer or rational, or the real (0) or
/// imaginary part (1) of a complex number. Anything else is a bad argument.
#[unsafe(no_mangle)]
pub extern "C" fn mathilda_expr_number_part(
    expr: Option<&mathilda_expr>,
    index: usize,
    result: Option<&mut *mut mathilda_expr>,
) -> mathilda_status {
    read(expr, cleared(result), |expr| {
        <[Expr; 2]>::from(expr.number_parts()?).get(index).cloned().map(new_handle)
    })
}

/// The value of an integer that fits. Anything else is a bad argument; mathilda_to_string gives the
/// digits of a larger one.
#[unsafe(no_mangle)]
pub extern "C" fn mathilda_expr_to_int64(
    expr: Option<&mathilda_expr>,
    value: Option<&mut i64>,
) -> mathilda_status {
    read(expr, value, Expr::as_i64)
}

/// The nearest double to a real number, `Infinity` or `-Infinity`. Anything else is a bad argument;
/// mathilda_approximate makes a number of a constant such as `Sqrt[2]`.
#[unsafe(no_mangle)]
pub extern "C" fn mathilda_expr_to_double(
    expr: Option<&mathilda_expr>,
    value: Option<&mut f64>,
) -> mathilda_status {
    read(expr, value, Expr::to_f64)
}

/// mathilda_expr_to_double for a number that may be complex.
#[unsafe(no_mangle)]
pub extern "C" fn mathilda_expr_to_complex(
    expr: Option<&mathilda_expr>,
    re: Option<&mut f64>,
    im: Option<&mut f64>,
) -> mathilda_status {
    read(expr, re, |expr| {
        let parts = expr.to_complex()?;
        *im? = parts.1;
        Some(parts.0)
    })
}

/// The name of a symbol or the contents of a string, to be freed with mathilda_string_free. Anything
/// else is a bad argument. The text ends in a zero byte, and a string may have more inside, so
/// `length`, unless it is NULL, gets the count of bytes.
#[unsafe(no_mangle)]
pub extern "C" fn mathilda_expr_text(
    expr: Option<&mathilda_expr>,
    text: Option<&mut *mut c_char>,
    length: Option<&mut usize>,
) -> mathilda_status {
    guarded(|| {
        let (slot, expr) = (required(cleared(text), "text")?, pointers::expr(expr, "expr")?);
        let content = expr
            .symbol_name()
            .or(expr.as_str())
            .ok_or_else(|| Error::argument("not a symbol or a string"))?;
        *slot = new_string(content)?;
        if let Some(length) = length {
            *length = content.len();
        }
        Ok(())
    })
}
