//! `libmathilda.so` and `libmathilda.a`. Their functions are in the engine's `src/capi`.

extern crate engine;
