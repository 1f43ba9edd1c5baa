//! The C ABI. The doc comments in this folder become `include/mathilda.h`.
//!
//! Every `unsafe` here rests on the header's contract: a pointer is NULL or valid for what it is
//! said to hold, and a context serves one thread at a time.

#![allow(unsafe_code, non_camel_case_types)]

#[cfg(test)]
mod header;

mod status;

mod context;

mod text;

mod construct;

mod inspect;

mod operations;

mod callback;

mod compiled;

mod host;

mod pointers;
