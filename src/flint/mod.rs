//! Owning wrappers around FLINT.
//!
//! Each wrapper checks its arguments, and `sys` makes it state its cost to the gate. FLINT's plain-data structs start
//! out zeroed (`Default`) and are initialised at once. After a call was left, `runtime` frees what the job has made,
//! so no wrapper is cleared then.
#![allow(unsafe_code)]

mod algebraic;
mod ball;
pub(crate) mod ball_matrix;
mod cost;
mod dense;
mod easy_factors;
mod integer;
mod irreducible;
pub(crate) mod matrix;
pub(crate) mod modular;
mod poly;
mod poly_algorithms;
mod root_order;
pub(crate) mod runtime;
pub(crate) mod series;
mod special;
mod sys;

pub(crate) use algebraic::{Algebraic, cyclotomic_order};
pub(crate) use ball::{Ball, BallFunction, Constant};
pub(crate) use poly::{Exponents, Poly, PolyBuilder, Variables};
pub(crate) use poly_algorithms::Factorization;
pub(crate) use root_order::{enclosed_roots, ordered_roots};
pub(crate) use special::Special;

use runtime::free_caches_at_thread_exit;
