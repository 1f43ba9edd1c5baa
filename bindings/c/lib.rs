//! `libmathilda.so` and `libmathilda.a`. Their functions are in the engine's `src/capi`.

extern crate engine;

#[global_allocator]
static ALLOCATOR: engine::CountingAllocator = engine::CountingAllocator::new(std::alloc::System);
