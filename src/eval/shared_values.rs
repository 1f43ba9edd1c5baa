//! Evaluates each shared part of a large formula once.

use super::Context;
use crate::expr::{B, Expr, Memo};
use crate::limits::Result;

/// Changes whenever evaluation does something other than to give a value.
type Stamp = (u64, u64, u64);

/// The values of parts, which hold for as long as the stamp stays.
pub(super) struct SharedValues {
    values: Memo<Expr>,
    stamp: Stamp,
}

fn is_formula(expr: &Expr) -> bool {
    expr.is_unknown_call()
        || expr.head_is(|head| head.is_mathematical() || head.is_container() || head == B::Piecewise)
}

impl Context {
    pub(super) fn stamp(&self) -> Stamp {
        (self.definitions.clock(), self.module_count, self.effects)
    }

    /// Runs a step of evaluation, during which the values of a large formula's parts are kept.
    #[inline]
    pub(super) fn sharing_values<T>(&mut self, expr: &Expr, step: fn(&mut Self, &Expr) -> T) -> T {
        let starts_sharing = !expr.is_small_tree() && self.shared_values.is_none() && is_formula(expr);
        if starts_sharing {
            self.shared_values = Some(SharedValues { values: Memo::for_building(expr), stamp: self.stamp() });
        }
        let outcome = step(self, expr);
        if starts_sharing {
            self.shared_values = None;
        }
        outcome
    }

    /// `evaluate` of the expression, unless its value is known.
    #[inline]
    pub(super) fn once(
        &mut self,
        expr: &Expr,
        evaluate: fn(&mut Self, &Expr) -> Result<Expr>,
    ) -> Result<Expr> {
        if self.shared_values.is_some() && is_formula(expr) {
            self.remembered(expr, evaluate)
        } else {
            evaluate(self, expr)
        }
    }

    fn remembered(&mut self, expr: &Expr, evaluate: fn(&mut Self, &Expr) -> Result<Expr>) -> Result<Expr> {
        let stamp = self.stamp();
        let Some(shared) = &mut self.shared_values else { return evaluate(self, expr) };
        if shared.stamp != stamp {
            shared.values.clear();
            shared.stamp = stamp;
        }
        if let Some(value) = shared.values.get(expr) {
            return Ok(value.clone());
        }
        let value = evaluate(self, expr)?;
        if self.stamp() == stamp
            && let Some(shared) = &mut self.shared_values
        {
            shared.values.insert(expr, &value);
        }
        Ok(value)
    }
}
