//! What runs beneath FLINT, GMP and MPFR: their memory is counted, and a call into them can be stopped.
//!
//! This is the bottom of the crate. The gate runs each piece of work as a [`job`], and that work makes its calls with
//! [`stoppable!`]. `docs/architecture.md` says why leaving such a call is sound.

mod allocation;
mod allocator;
mod blocks;
mod foreign;
pub(crate) mod gmp;
mod jobs;
#[cfg(test)]
mod stops;
pub(crate) mod system;

pub use allocator::CountingAllocator;
pub(super) use foreign::{Foreign, stoppable};
pub(crate) use jobs::{
    Place, empty_pool, free_caches_at_thread_exit, is_in_job, job, prepare, return_memory,
};
pub(super) use jobs::{free_caches, is_stopped};
