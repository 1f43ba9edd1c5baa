//! The memoised search over an expression and its parts, and the effort that it may spend.

use super::already_simple::is_plain;
use super::bounds::{self, Bounds};
use super::candidates::Candidate;
use super::moves::{self, NormalForms};
use super::schedule::Schedule;
use super::{Hooks, Settings, Step};
use crate::algebra::{self, Frozen};
use crate::assume::{Facts, Reach};
use crate::expr::{B, Expr};
use crate::functions::{is_shown_nonzero, with_exact_numbers};
use crate::identities::Prover;
use crate::limits::{self, Result};
use crate::number::Precision;
use crate::zero;
use rustc_hash::FxHashMap;
use std::time::Instant;

pub(super) struct Search<'a> {
    pub facts: &'a mut Facts,
    pub settings: Settings,
    pub bounds: &'static Bounds,
    pub normal_forms: NormalForms,
    /// The whole expression, as it came.
    pub input: Expr,
    hooks: &'a mut dyn Hooks,
    frozen: &'a Frozen,
    memo: FxHashMap<Expr, Candidate>,
    zeros: FxHashMap<Expr, bool>,
    effort: i64,
    /// The count of steps from which the search winds down.
    last_step: u64,
    /// How many regroupings enclose the expression at hand. Deeper ones try fewer alternatives.
    pub level: u32,
    /// How many parts enclose it, groups or not. The whole has depth 1.
    pub depth: u32,
    /// The steps on parts that belong to the next form offered.
    pub trail: Vec<Step>,
}

impl<'a> Search<'a> {
    pub fn new(
        facts: &'a mut Facts,
        settings: Settings,
        hooks: &'a mut dyn Hooks,
        frozen: &'a Frozen,
    ) -> Self {
        let (memo, zeros, trail, normal_forms) = Default::default();
        let bounds = if settings.thorough { &bounds::THOROUGH } else { &bounds::PLAIN };
        Self {
            facts,
            settings,
            bounds,
            normal_forms,
            input: 0.into(),
            hooks,
            frozen,
            memo,
            zeros,
            effort: 0,
            last_step: u64::MAX,
            level: 0,
            depth: 0,
            trail,
        }
    }

    /// Searches under other facts, with this search's effort.
    pub fn under(&mut self, facts: &mut Facts, expr: &Expr) -> Result<Expr> {
        let mut inner = Search {
            effort: self.effort,
            last_step: self.last_step,
            level: self.level,
            ..Search::new(facts, self.settings, self.hooks, self.frozen)
        };
        let result = inner.certain(expr).and_then(|certain| inner.part(&certain));
        self.effort = inner.effort - expr.size() as i64;
        self.trail.append(&mut inner.trail);
        result
    }

    pub fn whole(&mut self, expr: &Expr) -> Result<Expr> {
        let bounds = self.bounds;
        self.input = expr.clone();
        self.effort =
            bounds.base_effort + bounds.effort_per_node * expr.size().min(bounds.largest_input) as i64;
        self.last_step = limits::steps_taken() + bounds.base_steps + bounds.steps_per_node * expr.size();
        let mut start = expr.clone();
        if self.settings.automatic {
            let resolved = algebra::resolve_poles(expr, &mut |divisor: &Expr| self.is_zero(divisor))?;
            self.record("ZeroDenominator", expr, &resolved);
            start = self.certain(&resolved)?;
        }
        let recorded = self.trail.len();
        let result = with_exact_numbers(&start, |exact, precision| {
            let before = self.trail.len();
            let sharpened = self.without_blurred_factors(exact, precision)?;
            let simplified = self.fixed_point(&sharpened)?;
            let closed = Schedule::new(self, moves::CLOSING, &simplified)?.best_form()?;
            self.trail.extend(closed.steps);
            // The exact terms are simplified alone only to learn which terms of the result are theirs.
            if precision.is_none() && *exact != start {
                self.trail.truncate(before);
            }
            Ok(closed.form)
        })?;
        if self.score(&result)? > self.score(&start)? {
            self.trail.truncate(recorded);
            return Ok(start);
        }
        Ok(result)
    }

    fn without_blurred_factors(&mut self, exact: &Expr, precision: Option<Precision>) -> Result<Expr> {
        let divides =
            |part: &Expr| part.base_exponent().0.is(B::Plus) && part.base_exponent().1.is_negative_number();
        let precision = precision
            .filter(|_| self.settings.automatic && exact.head_is(B::is_arithmetic) && exact.any(&divides));
        let Some(precision) = precision else { return Ok(exact.clone()) };
        let cancelled = self
            .attempt(exact, |_| algebra::with_blurred_cancelled(exact, precision))?
            .flatten()
            .unwrap_or_else(|| exact.clone());
        self.record("Cancel", exact, &cancelled);
        Ok(cancelled)
    }

    fn fixed_point(&mut self, expr: &Expr) -> Result<Expr> {
        let (mut current, refill) = (expr.clone(), self.effort / 4);
        for _ in 0..self.bounds.passes {
            let next = self.part(&current)?;
            let is_settled = self.effort > 0
                && self.memo.get(&current).is_some_and(|best| best.is_start && best.is_reshaped);
            if next == current || is_settled || is_plain(&next) || next.size() >= self.bounds.huge_form {
                return Ok(next);
            }
            // What was remembered once the effort had run out is unfinished.
            if self.effort <= 0 {
                self.memo.clear();
            }
            self.memo.remove(&next);
            self.effort = self.effort.max(0) + refill;
            current = next;
        }
        Ok(current)
    }

    /// Resolves `Abs`, `Sign` and roots of squares whose sign is known, whatever that does to the score.
    pub fn certain(&mut self, expr: &Expr) -> Result<Expr> {
        let may_apply = |part: &Expr| {
            part.is(B::Abs)
                || part.is(B::Sign)
                || part.base_exponent().1.rational().is_some_and(|n| !n.is_integer())
        };
        if !self.settings.automatic || !expr.any(&may_apply) {
            return Ok(expr.clone());
        }
        let resolved = self
            .attempt(expr, |search| search.facts.refine(expr, Reach::Certain))?
            .unwrap_or_else(|| expr.clone());
        self.record("KnownSign", expr, &resolved);
        Ok(resolved)
    }

    fn record(&mut self, name: &'static str, before: &Expr, after: &Expr) {
        if self.settings.records_steps && before != after {
            self.trail.push(Step { name, before: before.clone(), after: after.clone() });
        }
    }

    pub fn score(&mut self, form: &Expr) -> Result<f64> {
        let form = self.frozen.thaw(form)?;
        Ok(self.hooks.score(&form)?.unwrap_or_else(|| form.complexity() as f64))
    }

    pub fn users_forms(&mut self, form: &Expr) -> Result<Vec<Expr>> {
        self.hooks.transformations(&self.frozen.thaw(form)?)
    }

    /// Runs optional work within the time constraint, with results of at most `size` nodes.
    pub fn bounded<T>(&mut self, size: u64, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<Option<T>> {
        Ok(self.within_time(|search| limits::attempt(size, || work(search)))?.flatten())
    }

    pub fn within_time<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<Option<T>> {
        let Some(deadline) = self.settings.deadline else { return work(self).map(Some) };
        let left = deadline.saturating_duration_since(Instant::now());
        let outcome =
            if left.is_zero() { None } else { limits::within_time(left.as_secs_f64(), || work(self))? };
        if outcome.is_none() {
            self.effort = i64::MIN / 2;
        }
        Ok(outcome)
    }

    /// Runs a transformation, unless it leads through forms far larger than the expression.
    pub fn attempt<T>(
        &mut self,
        expr: &Expr,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<Option<T>> {
        match self.allowance(expr) {
            Some(size) => self.bounded(size, work),
            None => Ok(None),
        }
    }

    pub fn is_zero(&mut self, expr: &Expr) -> Result<bool> {
        if expr.is_atom() {
            return Ok(expr.is_zero());
        }
        if let Some(&known) = self.zeros.get(expr) {
            return Ok(known);
        }
        let is_zero =
            limits::unless_too_large(|| is_shown_nonzero(expr))? == Some(false) && self.vanishes(expr)?;
        self.zeros.insert(expr.clone(), is_zero);
        Ok(is_zero)
    }

    fn vanishes(&mut self, expr: &Expr) -> Result<bool> {
        Ok(self.bounded(zero::ZERO_TEST_SIZE, |search| zero::vanishes(search, expr))? == Some(true))
    }

    /// Whether the search can stop at this form.
    pub fn is_final(&self, form: &Expr) -> bool {
        !self.settings.customized && is_plain(form) && (self.facts.zeros().is_empty() || form.is_number())
    }

    pub fn has_effort(&self) -> bool {
        self.effort > 0 && limits::steps_taken() < self.last_step
    }

    /// The best form of a subexpression. Its steps are added to the trail.
    pub fn part(&mut self, expr: &Expr) -> Result<Expr> {
        let is_trivial =
            !self.settings.customized && (expr.is_number() || self.facts.is_empty() && is_plain(expr));
        if is_trivial || !self.has_effort() && !self.memo.contains_key(expr) {
            return Ok(expr.clone());
        }
        if !self.memo.contains_key(expr) {
            self.explore(expr)?;
        }
        let best = &self.memo[expr];
        self.trail.extend_from_slice(&best.steps);
        Ok(best.form.clone())
    }

    /// `part` for a group that a move has made up, which deserves fewer alternatives.
    pub fn group(&mut self, expr: &Expr) -> Result<Expr> {
        self.level += 1;
        let result = self.part(expr);
        self.level -= 1;
        result
    }

    fn explore(&mut self, expr: &Expr) -> Result<()> {
        self.effort -= self.bounds.effort_per_part + expr.size().min(self.bounds.largest_part) as i64;
        // A form that leads back to itself gets itself.
        self.memo.insert(expr.clone(), Candidate::new(expr.clone(), 0.0, Vec::new()));
        let (outer, table) = (std::mem::take(&mut self.trail), moves::table_for(self, expr));
        self.depth += 1;
        let best = limits::nested(|| {
            limits::with_stack(expr.depth(), || Schedule::new(self, table, expr)?.best_form())
        });
        self.depth -= 1;
        self.trail = outer;
        let best = best?;
        self.memo
            .entry(best.form.clone())
            .or_insert_with(|| Candidate::new(best.form.clone(), best.score, Vec::new()));
        self.memo.insert(expr.clone(), best);
        Ok(())
    }
}

impl Prover for Search<'_> {
    fn facts(&mut self) -> &mut Facts {
        self.facts
    }

    fn uses_trig(&self) -> bool {
        self.settings.trig
    }

    fn is_zero(&mut self, expr: &Expr) -> Result<bool> {
        Search::is_zero(self, expr)
    }

    fn allowance(&self, expr: &Expr) -> Option<u64> {
        let is_spent = limits::steps_taken() > self.last_step.saturating_add(bounds::PLAIN.base_steps / 2);
        if is_spent { None } else { Some(self.bounds.base_size + self.bounds.size_per_node * expr.size()) }
    }
}
