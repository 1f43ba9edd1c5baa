//! Reads the caller's pointers, and writes its outputs.

use super::inspect::mathilda_expr;
use crate::eval::Operand;
use crate::{Error, Expr, Result};
use std::ffi::{CStr, CString, c_char};
use std::ptr;

pub(super) fn required<T>(pointer: Option<T>, name: &str) -> Result<T> {
    pointer.ok_or_else(|| Error::argument(format!("the argument `{name}` is NULL")))
}

pub(super) fn expr<'a>(handle: Option<&'a mathilda_expr>, name: &str) -> Result<&'a Expr> {
    required(handle, name).map(|handle| handle.0.value())
}

/// Sets a pointer output to NULL, which is what it holds if the call fails.
pub(super) fn cleared<T>(output: Option<&mut *mut T>) -> Option<&mut *mut T> {
    output.map(|slot| {
        *slot = ptr::null_mut();
        slot
    })
}

pub(super) fn new_handle(value: impl Into<Operand>) -> *mut mathilda_expr {
    Box::into_raw(Box::new(mathilda_expr(value.into())))
}

fn check_extent<T>(start: *const T, count: usize, name: &str) -> Result<()> {
    required((!start.is_null()).then_some(()), name)?;
    if !start.is_aligned() || count > isize::MAX as usize / size_of::<T>() {
        return Err(Error::argument(format!("the argument `{name}` is misaligned or impossibly long")));
    }
    Ok(())
}

/// # Safety
/// `start` is NULL or points to `count` values. It may be anything if the count is 0.
pub(super) unsafe fn slice<'a, T>(start: *const T, count: usize, name: &str) -> Result<&'a [T]> {
    if count == 0 {
        return Ok(&[]);
    }
    // SAFETY: the extent is checked, and the caller vouches for the contents.
    check_extent(start, count, name).map(|()| unsafe { std::slice::from_raw_parts(start, count) })
}

/// # Safety
/// As for `slice`, and nothing else refers to the values.
pub(super) unsafe fn slice_mut<'a, T>(start: *mut T, count: usize, name: &str) -> Result<&'a mut [T]> {
    if count == 0 {
        return Ok(&mut []);
    }
    // SAFETY: the extent is checked, and the caller vouches for the contents.
    check_extent(start, count, name).map(|()| unsafe { std::slice::from_raw_parts_mut(start, count) })
}

/// # Safety
/// As for `slice`, and each value is NULL or a live handle.
pub(super) unsafe fn exprs(
    start: *const *const mathilda_expr,
    count: usize,
    name: &str,
) -> Result<Vec<Expr>> {
    // SAFETY: passed on from the caller.
    unsafe { slice(start, count, name)?.iter().map(|handle| expr(handle.as_ref(), name).cloned()).collect() }
}

/// # Safety
/// `text` is NULL or ends in a zero byte.
pub(super) unsafe fn terminated<'a>(text: *const c_char, name: &str) -> Result<&'a [u8]> {
    // SAFETY: the pointer is not NULL, and the caller vouches for the terminator.
    required((!text.is_null()).then(|| unsafe { CStr::from_ptr(text) }.to_bytes()), name)
}

pub(super) fn utf8<'a>(bytes: &'a [u8], name: &str) -> Result<&'a str> {
    str::from_utf8(bytes).map_err(|why| Error::argument(format!("the argument `{name}` is not UTF-8: {why}")))
}

pub(super) fn message(text: &str) -> CString {
    CString::new(text.replace('\0', "\\:0000")).unwrap_or_default()
}

/// A copy with a terminator. It comes from `malloc`, which needs no length back, since a string
/// may have zero bytes inside.
pub(super) fn new_string(text: &str) -> Result<*mut c_char> {
    // SAFETY: the block has room for the bytes and the terminator.
    unsafe {
        let copy = libc::malloc(text.len() + 1).cast::<u8>();
        if copy.is_null() {
            return Err(Error::limit("the system's limit on memory is reached"));
        }
        copy.copy_from_nonoverlapping(text.as_ptr(), text.len());
        copy.add(text.len()).write(0);
        Ok(copy.cast())
    }
}
