//! Windows 8 and later. `linux.rs` says what each function is for.

use std::ffi::c_void;
use windows_sys::Win32::System::LibraryLoader::{
    GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS, GET_MODULE_HANDLE_EX_FLAG_PIN, GetModuleHandleExW,
};
use windows_sys::Win32::System::Threading::GetCurrentThreadStackLimits;

/// On a fiber these are the fiber's. `stacker` reads them at the same time, so it agrees.
pub(crate) fn stack_bounds() -> (usize, usize) {
    let (mut low, mut high) = (0, 0);
    // SAFETY: writes the two variables.
    unsafe { GetCurrentThreadStackLimits(&mut low, &mut high) };
    (low, high)
}

/// # Safety
/// The block is live, and is `malloc`'s.
#[inline]
pub(crate) unsafe fn block_size(block: *mut c_void) -> usize {
    // SAFETY: passed on from the caller.
    unsafe { libc::_msize(block) }
}

pub(crate) fn trim_heap() {}

pub(crate) fn stay_loaded() {
    let flags = GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN;
    // SAFETY: with the first flag the name is any address in the module, and is not read.
    unsafe { GetModuleHandleExW(flags, stay_loaded as *const u16, &mut std::ptr::null_mut()) };
}
