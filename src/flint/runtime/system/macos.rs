//! macOS. `linux.rs` says what each function is for.

use std::ffi::c_void;

pub(crate) fn stack_bounds() -> (usize, usize) {
    // SAFETY: both only read the description of this thread.
    let (high, size) = unsafe {
        let thread = libc::pthread_self();
        (libc::pthread_get_stackaddr_np(thread).addr(), libc::pthread_get_stacksize_np(thread))
    };
    (high - size, high)
}

/// # Safety
/// The block is live, and is `malloc`'s.
#[inline]
pub(crate) unsafe fn block_size(block: *mut c_void) -> usize {
    // SAFETY: passed on from the caller.
    unsafe { libc::malloc_size(block) }
}

pub(crate) fn trim_heap() {}

pub(crate) fn stay_loaded() {
    // SAFETY: the description is used only if `dladdr` has filled it, and its name outlives the call.
    unsafe {
        let mut image: libc::Dl_info = std::mem::zeroed();
        if libc::dladdr(stay_loaded as *const c_void, &mut image) != 0 {
            libc::dlopen(image.dli_fname, libc::RTLD_LAZY | libc::RTLD_NOLOAD | libc::RTLD_NODELETE);
        }
    }
}

#[cfg(not(target_arch = "x86_64"))]
pub(super) fn default_environment() -> *const c_void {
    unsafe extern "C" {
        static _FE_DFL_ENV: c_void;
    }
    &raw const _FE_DFL_ENV
}
