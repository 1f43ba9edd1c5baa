//! The one home of "is this zero?", under the facts and at the precision of the input.
//!
//! A value with variables is zero if it is so wherever the facts hold, and is not zero if it differs from zero at
//! one such point. A value that comes from decimals is zero if changing those in their last 7 bits could make it so.

mod coprime;
mod decimals;
mod exact;
mod noise;

pub(crate) use coprime::{CoprimePieces, with_common_factors_shown};
pub(crate) use decimals::{Decimals, READINGS, WRITTEN, shaken};
pub(crate) use exact::{ZERO_TEST_SIZE, vanishes};

use crate::assume::{Facts, Reach, Samples, Signs};
use crate::expr::{B, Expr, TRUE};
use crate::functions::{Point, enclose_generically_at, is_shown_nonzero, is_shown_nonzero_with};
use crate::limits::Result;
use exact::Direct;
use std::cell::RefCell;

/// Enough for the cancellation in a long pivot.
const MANY_BITS: u32 = 1024;
const FEW_BITS: u32 = 128;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Zero {
    Yes,
    No,
    Unknown,
}

impl From<bool> for Zero {
    fn from(is_zero: bool) -> Self {
        if is_zero { Self::Yes } else { Self::No }
    }
}

pub(crate) struct ZeroTest {
    assumptions: Expr,
    facts: RefCell<Facts>,
    samples: RefCell<Samples>,
}

impl ZeroTest {
    pub fn new(assumptions: &Expr) -> Result<Self> {
        let facts = Facts::unless_contradictory(assumptions)?;
        let assumptions = if facts.is_empty() { TRUE } else { assumptions.clone() };
        Ok(Self { samples: RefCell::new(Samples::new(&assumptions)), facts: facts.into(), assumptions })
    }

    /// The facts, with further ones.
    pub fn facts_given(&self, statements: &[Expr]) -> Result<Facts> {
        self.facts.borrow().given(statements, true)
    }

    /// The test under further facts.
    pub fn assuming(&self, statements: &[Expr]) -> Result<Self> {
        Self::new(&Expr::call(B::And, statements.iter().chain([&self.assumptions]).cloned()))
    }

    pub fn refined(&self, expr: &Expr) -> Result<Expr> {
        if self.may_know_about(expr) {
            self.facts.borrow_mut().refine(expr, Reach::Refine)
        } else {
            Ok(expr.clone())
        }
    }

    /// False only if the facts say nothing about the expression's variables.
    pub fn may_know_about(&self, expr: &Expr) -> bool {
        self.assumptions.symbol_filter() & expr.symbol_filter() != 0
    }

    /// For a value with no decimals left in it. See `decide_readings` for one that comes from them.
    pub fn decide(&self, value: &Expr) -> Result<Zero> {
        if value.is_number() {
            Ok(value.is_zero().into())
        } else if self.may_know_about(value) {
            self.decide_under_facts(value)
        } else {
            decide_without_facts(value)
        }
    }

    /// The only integer that a value can be equal to, if it has a value at a point.
    pub fn nearest_integer(&self, value: &Expr) -> Result<Option<i64>> {
        let Some(point) = self.points_for(value)?.pop() else { return Ok(None) };
        let ball = enclose_generically_at(value, &point, FEW_BITS)?.filter(|ball| ball.is_finite());
        Ok(ball.map(|ball| ball.midpoint().round() as i64))
    }

    fn points_for(&self, value: &Expr) -> Result<Vec<Point>> {
        if value.is_constant() {
            Ok(vec![Point::default()])
        } else {
            self.samples.borrow_mut().points_for(value)
        }
    }

    fn decide_under_facts(&self, value: &Expr) -> Result<Zero> {
        let points = self.points_for(value)?;
        let differs_at_a_point = |bits: u32| -> Result<bool> {
            for point in &points {
                if enclose_generically_at(value, point, bits)?.is_some_and(|ball| ball.excludes_zero()) {
                    return Ok(true);
                }
            }
            Ok(false)
        };
        if differs_at_a_point(FEW_BITS)? {
            return Ok(Zero::No);
        }
        let facts = &mut *self.facts.borrow_mut();
        if Direct(facts).vanishes_by_equations(value)? {
            return Ok(Zero::Yes);
        }
        let differs = facts.proves(value, Signs::NON_ZERO)? || differs_at_a_point(MANY_BITS)?;
        Ok(if differs { Zero::No } else { Zero::Unknown })
    }
}

fn decide_without_facts(value: &Expr) -> Result<Zero> {
    // Enclosures widen with each level of a long formula.
    Ok(if is_shown_nonzero(value)? || !value.is_small_tree() && is_shown_nonzero_with(value, MANY_BITS)? {
        Zero::No
    } else if Direct(&mut Facts::new(&TRUE)?).vanishes(value)? {
        Zero::Yes
    } else if is_shown_nonzero_with(value, MANY_BITS)? {
        Zero::No
    } else {
        Zero::Unknown
    })
}
