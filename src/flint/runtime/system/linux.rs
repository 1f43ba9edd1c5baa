//! Linux, with glibc or musl.

use std::ffi::c_void;

/// The lowest and the highest address of this thread's own stack, or two zeros.
pub(crate) fn stack_bounds() -> (usize, usize) {
    let (mut low, mut size) = (std::ptr::null_mut(), 0);
    // SAFETY: the attributes are used only if the first call has initialised them, and then destroyed.
    unsafe {
        let mut attributes = std::mem::zeroed();
        if libc::pthread_getattr_np(libc::pthread_self(), &mut attributes) == 0 {
            libc::pthread_attr_getstack(&attributes, &mut low, &mut size);
            libc::pthread_attr_destroy(&mut attributes);
        }
    }
    (low.addr(), low.addr() + size)
}

/// # Safety
/// The block is live, and is `malloc`'s.
#[inline]
pub(crate) unsafe fn block_size(block: *mut c_void) -> usize {
    // SAFETY: passed on from the caller.
    unsafe { libc::malloc_usable_size(block) }
}

/// Hands the free part of the heap back to the system.
pub(crate) fn trim_heap() {
    #[cfg(target_env = "gnu")]
    // SAFETY: takes no pointer, and may be called at any time.
    unsafe {
        libc::malloc_trim(0);
    }
}

/// A worker that was left behind, and the destructors of thread-local caches, may run after the host has unloaded
/// the library. Here the linker's `-z nodelete` keeps it mapped.
pub(crate) fn stay_loaded() {}

/// `FE_DFL_ENV`.
#[cfg(not(target_arch = "x86_64"))]
pub(super) fn default_environment() -> *const c_void {
    std::ptr::without_provenance(usize::MAX)
}
