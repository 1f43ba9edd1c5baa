//! The allocation functions of FLINT, GMP and MPFR. Their blocks are `malloc`'s, so any code may free them, and outside
//! a job they only count.

use super::allocator::BLOCK_OVERHEAD;
use super::jobs::with_job;
use crate::limits::count_bytes;
use std::ffi::{c_int, c_void};
use std::ptr::null_mut;

/// `struct engine_hooks` of jump.c.
///
/// cbindgen:ignore
#[repr(C)]
struct Hooks {
    allocate: extern "C" fn(usize) -> *mut c_void,
    allocate_zeroed: extern "C" fn(usize, usize) -> *mut c_void,
    reallocate: unsafe extern "C" fn(*mut c_void, usize) -> *mut c_void,
    release: unsafe extern "C" fn(*mut c_void),
    note_release: extern "C" fn(*mut c_void) -> bool,
    note_error: extern "C" fn(c_int),
    base: extern "C" fn() -> *mut c_void,
}

/// cbindgen:ignore
#[expect(unused_doc_comments, reason = "it keeps the declarations out of the header")]
unsafe extern "C" {
    fn engine_install(hooks: &Hooks);
}

pub(super) fn install() {
    let hooks = Hooks { allocate, allocate_zeroed, reallocate, release, note_release, note_error, base };
    // SAFETY: the struct has the layout that jump.c declares, and is copied there.
    unsafe { engine_install(&hooks) }
}

/// # Safety
/// The block is live.
#[inline]
unsafe fn size_of_block(block: *mut c_void) -> isize {
    // SAFETY: passed on from the caller.
    unsafe { super::system::block_size(block) as isize + BLOCK_OVERHEAD }
}

/// Asks the job, takes a block from the system, and records it. NULL leaves the running call.
#[inline]
fn obtain(size: usize, is_resized: bool, from_system: impl FnOnce() -> *mut c_void) -> *mut c_void {
    with_job(|job| {
        if job.is_some_and(|job| !job.may_allocate(size, is_resized)) {
            return null_mut();
        }
        let block = from_system();
        if !block.is_null() {
            // SAFETY: the system has just handed it out.
            count_bytes(unsafe { size_of_block(block) });
        }
        if let Some(job) = job {
            job.note_allocation(block);
        }
        block
    })
}

extern "C" fn allocate(size: usize) -> *mut c_void {
    // SAFETY: any size may be asked for.
    obtain(size, false, || unsafe { libc::malloc(size.max(1)) })
}

extern "C" fn allocate_zeroed(count: usize, size: usize) -> *mut c_void {
    // SAFETY: any size may be asked for.
    obtain(count.saturating_mul(size), false, || unsafe { libc::calloc(count.max(1), size.max(1)) })
}

/// # Safety
/// The block is live.
unsafe extern "C" fn reallocate(block: *mut c_void, size: usize) -> *mut c_void {
    // SAFETY: passed on from the caller. If `realloc` fails, the block stays live.
    obtain(size, true, || unsafe {
        let (address, old_size) = (block.addr(), size_of_block(block));
        let resized = libc::realloc(block, size.max(1));
        if !resized.is_null() {
            count_bytes(-old_size);
            with_job(|job| job.map(|job| job.note_release(address)));
        }
        resized
    })
}

/// # Safety
/// The block is NULL or live, or is one that a stopped call had freed.
pub(super) unsafe extern "C" fn release(block: *mut c_void) {
    if note_release(block) {
        // SAFETY: passed on from the caller.
        unsafe {
            #[cfg(test)]
            super::stops::spoil(block);
            count_bytes(-size_of_block(block));
            libc::free(block);
        }
    }
}

/// Whether there is a block to free.
#[inline]
extern "C" fn note_release(block: *mut c_void) -> bool {
    !block.is_null() && with_job(|job| job.is_none_or(|job| job.note_release(block.addr())))
}

extern "C" fn note_error(kind: c_int) {
    with_job(|job| job.map(|job| job.note_error(kind)));
}

extern "C" fn base() -> *mut c_void {
    with_job(|job| job.map_or(null_mut(), |job| job.base.get()))
}
