//! Counts what Rust code allocates.

use crate::limits::count_bytes;
use std::alloc::{GlobalAlloc, Layout, System};

/// What an allocator adds to a block, about.
pub(super) const BLOCK_OVERHEAD: isize = 16;

/// A global allocator that counts expressions and caches against [`Limits::memory`](crate::Limits::memory). It wraps
/// any other. Without it, a Rust host has only the memory of FLINT, GMP and MPFR counted.
///
/// ```
/// #[global_allocator]
/// static ALLOCATOR: mathilda::CountingAllocator = mathilda::CountingAllocator::new(std::alloc::System);
/// # fn main() {}
/// ```
#[derive(Debug)]
pub struct CountingAllocator<A = System>(A);

impl<A> CountingAllocator<A> {
    /// Leaves the allocating to `inner`.
    pub const fn new(inner: A) -> Self {
        Self(inner)
    }
}

// SAFETY: each request goes to the inner allocator as it is, and counting neither allocates nor unwinds.
unsafe impl<A: GlobalAlloc> GlobalAlloc for CountingAllocator<A> {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count_bytes(layout.size() as isize + BLOCK_OVERHEAD);
        // SAFETY: passed on from the caller.
        unsafe { self.0.alloc(layout) }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count_bytes(layout.size() as isize + BLOCK_OVERHEAD);
        // SAFETY: passed on from the caller.
        unsafe { self.0.alloc_zeroed(layout) }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count_bytes(size as isize - layout.size() as isize);
        // SAFETY: passed on from the caller.
        unsafe { self.0.realloc(block, layout, size) }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count_bytes(-(layout.size() as isize + BLOCK_OVERHEAD));
        // SAFETY: passed on from the caller.
        unsafe { self.0.dealloc(block, layout) }
    }
}
