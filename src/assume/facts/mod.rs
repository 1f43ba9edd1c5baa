//! How the facts are kept: each case with its atoms, intervals and polyhedron, and points that lie in them.

pub(super) mod case;
mod consequences;
pub(super) mod interval;
pub(super) mod polyhedron;
mod recording;
pub(super) mod samples;
