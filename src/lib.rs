//! An algebra engine that other programs link. It reads Wolfram-style syntax, never changes a value,
//! and never takes its host down.
//!
//! ```
//! use mathilda::{Context, Expr};
//!
//! let mut context = Context::new();
//! assert_eq!(context.eval("Simplify[2 Tan[x]/(1 + Tan[x]^2)]")?.to_string(), "Sin[2 x]");
//!
//! let x = Expr::symbol("x")?;
//! let square = context.power(&x, &2.into())?;
//! let difference = context.subtract(&square, &1.into())?;
//! assert_eq!(context.factor(&difference)?.to_string(), "(-1 + x) (1 + x)");
//! # Ok::<(), mathilda::Error>(())
//! ```
//!
//! A [`Context`] holds definitions and [`Limits`], and does all computing. An [`Expr`] is an
//! immutable value that outlives its context and can cross threads.

#![deny(unsafe_code)]
#![warn(missing_docs, clippy::undocumented_unsafe_blocks)]

mod algebra;
mod api;
mod assume;
mod capi;
mod code;
mod eval;
mod expr;
mod flint;
mod functions;
mod identities;
mod infix;
mod limits;
mod linear;
mod number;
#[cfg(oracle)]
#[doc(hidden)]
pub mod oracle;
mod output;
mod ring;
mod series;
mod simplify;
mod solve;
mod syntax;
mod tower;
mod trig;
mod zero;

pub use api::Kind;
pub use code::Compiled;
pub use eval::{Context, FunctionDescription, Statement};
pub use expr::Expr;
pub use flint::runtime::CountingAllocator;
pub use limits::{CancelHandle, Error, ErrorKind, Limits, Result};
pub use output::Form;
pub use simplify::Verdict;

/// The version of the library.
pub const VERSION: &str = env!("CARGO_PKG_VERSION");
