//! One conjunction of facts, with what follows from it directly.

use super::interval::Interval;
use super::polyhedron::Polyhedron;
use crate::algebra;
use crate::assume::Signs;
use crate::expr::{B, Expr, plus};
use crate::limits::{self, Result};
use crate::ring::Domain;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

/// The questions about sums that one query may ask in turn, and how deeply.
const FUEL: u32 = 150;
const DEPTH: u32 = 4;
/// A derived fact can narrow the ranges, and so allow another. Later rounds seldom find any.
const DERIVATIONS: usize = 3;
pub(crate) const SMALL: u64 = 2000;

#[derive(Clone)]
pub(crate) enum Statement {
    Comparison { head: B, left: Expr, right: Expr, assumed: bool },
    Other(Expr, bool),
}

/// What the provers have found.
#[derive(Default)]
pub(crate) struct Answers {
    /// With the depth that was left when they were found.
    pub signs: FxHashMap<Expr, (Signs, u32)>,
    pub ranges: FxHashMap<Expr, Interval>,
    pub real: FxHashMap<Expr, bool>,
}

#[derive(Default)]
pub(crate) struct Case {
    /// Expanded expressions with the signs that they have.
    pub atoms: Vec<(Expr, Signs)>,
    /// How many of those were given. The others are derived.
    pub stated: usize,
    pub zeros: Vec<Expr>,
    /// In the form that `without_shift` gives.
    pub real: FxHashSet<Expr>,
    pub integers: Vec<Expr>,
    pub rationals: FxHashSet<Expr>,
    pub literals: FxHashMap<Expr, bool>,
    pub solutions: FxHashMap<Expr, Expr>,
    /// The polyhedron constrains the real parts of these monomials.
    pub monomials: IndexSet<Expr, FxBuildHasher>,
    pub polyhedron: Polyhedron,
    pub known: Answers,

    pub fuel: u32,
    pub depth: u32,
}

pub(crate) fn expanded(expr: &Expr) -> Result<Expr> {
    Ok(limits::attempt(SMALL + 4 * expr.size(), || algebra::expand(expr))?.unwrap_or_else(|| expr.clone()))
}

pub(crate) fn factored(expr: &Expr) -> Result<Expr> {
    Ok(limits::attempt(SMALL + 4 * expr.size(), || algebra::factor(expr, &Domain::Rationals))?
        .unwrap_or_else(|| expr.clone()))
}

/// Removes real constant terms and a real factor, which do not affect whether a value is real.
pub(crate) fn without_shift(expr: &Expr) -> Expr {
    let varying = plus(expr.terms().iter().filter(|term| !crate::functions::shown_real(term)).cloned());
    let lead = varying.terms()[0].coefficient();
    if lead.is_real() && !lead.is_zero() { varying.distribute(&lead.recip().into()) } else { varying }
}

impl Case {
    /// `None` if the statements are shown to contradict each other.
    pub fn new(statements: &[Statement]) -> Result<Option<Self>> {
        let mut case = Self::default();
        for statement in statements {
            limits::tick()?;
            if !case.record(statement)? {
                return Ok(None);
            }
        }
        if statements.is_empty() {
            return Ok(Some(case));
        }
        let given = case.atoms.len();
        case.stated = given;
        for _ in 0..DERIVATIONS {
            if !case.build_polyhedron()? {
                return Ok(None);
            }
            let count = case.atoms.len();
            if !case.derive(given)? {
                return Ok(None);
            }
            if case.atoms.len() == count {
                break;
            }
        }
        Ok(case.is_consistent(given)?.then_some(case))
    }

    pub fn refuelled(&mut self) -> &mut Self {
        (self.fuel, self.depth) = (FUEL, DEPTH);
        self
    }

    pub fn solved(&self, expr: &Expr) -> Result<Expr> {
        if self.solutions.is_empty() {
            return Ok(expr.clone());
        }
        Ok(limits::attempt(SMALL + 8 * expr.size(), || expr.substitute(&self.solutions))?
            .unwrap_or_else(|| expr.clone()))
    }
}
