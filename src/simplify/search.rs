//! The memoised search. Its effort is counted in nodes and never in time, so results repeat exactly.

use super::{Hooks, Settings, Step};
use crate::algebra::{self, Frozen};
use crate::assume::{Facts, Reach};
use crate::expr::{B, Expr};
use crate::functions::{is_shown_nonzero, with_exact_numbers};
use crate::limits::{self, Result};
use rustc_hash::FxHashMap;
use std::time::Instant;

/// The effort for any input, and that for each of its nodes.
const BASE_EFFORT: i64 = 5000;
const EFFORT_PER_NODE: i64 = 12;
const THOROUGH_FACTOR: i64 = 8;
/// The steps of all transformations together, for any input and for each of its nodes.
const BASE_STEPS: u64 = 10_000_000;
const STEPS_PER_NODE: u64 = 1000;
/// The size of the intermediate results in a test for zero.
const ZERO_TEST_SIZE: u64 = 4_000_000;

#[derive(Clone)]
pub(super) struct Candidate {
    pub form: Expr,
    pub score: f64,
    steps: Vec<Step>,
    explored: bool,
}

/// Equal forms of one expression. Among those that score alike, the earlier wins.
pub(super) struct Candidates(Vec<Candidate>);

impl Candidates {
    pub fn best(&self) -> usize {
        (0..self.0.len()).min_by(|&a, &b| self.0[a].score.total_cmp(&self.0[b].score)).unwrap_or(0)
    }

    pub fn form(&self, at: usize) -> Expr {
        self.0[at].form.clone()
    }

    pub fn score(&self, at: usize) -> f64 {
        self.0[at].score
    }

    /// Lets a form win a tie.
    pub fn favour(&mut self, at: usize) {
        self.0[at].score -= 0.25;
    }
}

pub(super) struct Search<'a> {
    pub facts: &'a mut Facts,
    pub settings: Settings,
    hooks: &'a mut dyn Hooks,
    frozen: &'a Frozen,
    memo: FxHashMap<Expr, Candidate>,
    zeros: FxHashMap<Expr, bool>,
    effort: i64,
    /// The count of steps from which the search winds down.
    last_step: u64,
    /// How many regroupings enclose the expression at hand. Deeper ones try fewer alternatives.
    pub level: u32,
    /// The steps on parts that belong to the next form offered.
    pub trail: Vec<Step>,
}

/// Whether no transformation can make the form smaller, given that its kernels are simplified.
pub(super) fn is_plain(form: &Expr) -> bool {
    let is_power = |factor: &Expr| {
        factor.is_atom()
            || factor.binary(B::Power).is_some_and(|(base, n)| base.is_user_symbol() && n.is_number())
    };
    let is_call = |factor: &Expr| {
        let (base, exponent) = factor.base_exponent();
        exponent.is_integer()
            && !exponent.is_negative_number()
            && base.head_is(B::is_trigonometric)
            && is_plain(&base.args()[0])
    };
    match form.terms() {
        [term] => {
            matches!(term.factors().iter().filter(|factor| !is_power(factor)).collect::<Vec<_>>()[..], [] | [_] if term.factors().iter().all(|f| is_power(f) || is_call(f)))
        }
        terms => terms.iter().all(|term| {
            term.is_atom()
                || term.binary(B::Times).is_some_and(|(sign, x)| sign.as_i64() == Some(-1) && x.is_atom())
        }),
    }
}

impl<'a> Search<'a> {
    pub fn new(
        facts: &'a mut Facts,
        settings: Settings,
        hooks: &'a mut dyn Hooks,
        frozen: &'a Frozen,
    ) -> Self {
        let (memo, zeros, trail) = Default::default();
        Self { facts, settings, hooks, frozen, memo, zeros, effort: 0, last_step: u64::MAX, level: 0, trail }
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
        let effort = BASE_EFFORT + EFFORT_PER_NODE * expr.size().min(50_000) as i64;
        let factor = if self.settings.thorough { THOROUGH_FACTOR } else { 1 };
        self.effort = effort * factor;
        self.last_step =
            limits::steps_taken() + (BASE_STEPS + STEPS_PER_NODE * expr.size()) * factor.min(3) as u64;
        let mut start = expr.clone();
        if self.settings.automatic {
            let mut is_zero = |divisor: &Expr| self.is_zero(divisor);
            let resolved = algebra::resolve_poles(expr, &mut is_zero)?;
            self.record("ZeroDenominator", expr, &resolved);
            start = self.certain(&resolved)?;
        }
        let recorded = self.trail.len();
        let result = with_exact_numbers(&start, |exact| {
            let mut found = self.candidates(exact)?;
            let mut simplified = self.part(exact)?;
            // The result has new kernels and groups, which its own normal forms may use.
            let mut previous = exact.clone();
            for _ in 0..2 {
                if simplified == previous || is_plain(&simplified) {
                    break;
                }
                if self.effort <= 0 {
                    self.memo.clear()
                } else {
                    _ = self.memo.remove(&simplified)
                }
                self.effort = self.effort.max(0) + effort / 4;
                previous = simplified;
                simplified = self.part(&previous)?;
            }
            // It may have won a tie, as a rewrite by assumptions does.
            let at = self.offer(&mut found, 0, "", simplified)?;
            found.favour(at);
            self.by_cases(&mut found)?;
            Ok(self.take_best(found))
        })?;
        if !start.is_exact() && self.score(&result)? > self.score(&start)? {
            self.trail.truncate(recorded);
            return Ok(start);
        }
        Ok(result)
    }

    /// Resolves `Abs`, `Sign` and roots of squares whose sign is known, whatever that does to the score.
    fn certain(&mut self, expr: &Expr) -> Result<Expr> {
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

    fn score(&mut self, form: &Expr) -> Result<f64> {
        let form = self.frozen.thaw(form)?;
        Ok(self.hooks.score(&form)?.unwrap_or_else(|| form.complexity() as f64))
    }

    /// Runs optional work within the time constraint, with results of at most `size` nodes.
    pub fn bounded<T>(&mut self, size: u64, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<Option<T>> {
        let Some(deadline) = self.settings.deadline else { return limits::attempt(size, || work(self)) };
        let left = deadline.saturating_duration_since(Instant::now());
        let outcome = if left.is_zero() {
            None
        } else {
            limits::within_time(left.as_secs_f64(), || limits::attempt(size, || work(self)))?
        };
        if outcome.is_none() {
            self.effort = i64::MIN / 2;
        }
        Ok(outcome.flatten())
    }

    /// Runs a transformation, unless it leads through forms far larger than the expression.
    pub fn attempt<T>(
        &mut self,
        expr: &Expr,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<Option<T>> {
        if limits::steps_taken() > self.last_step.saturating_add(BASE_STEPS / 2) {
            return Ok(None);
        }
        self.bounded((4000 + 100 * expr.size()) * if self.settings.thorough { 8 } else { 1 }, work)
    }

    pub fn is_zero(&mut self, expr: &Expr) -> Result<bool> {
        if let Some(&known) = self.zeros.get(expr) {
            return Ok(known);
        }
        let zero = !expr.is_atom()
            && !is_shown_nonzero(expr)?
            && self.bounded(ZERO_TEST_SIZE, |search| search.vanishes(expr))? == Some(true);
        self.zeros.insert(expr.clone(), zero);
        Ok(zero || expr.is_zero())
    }

    pub fn candidates(&mut self, expr: &Expr) -> Result<Candidates> {
        Ok(Candidates(vec![Candidate {
            form: expr.clone(),
            score: self.score(expr)?,
            steps: Vec::new(),
            explored: false,
        }]))
    }

    /// Adds a form that was derived from another, and returns its position.
    pub fn offer(
        &mut self,
        found: &mut Candidates,
        parent: usize,
        name: &'static str,
        form: Expr,
    ) -> Result<usize> {
        let inner = std::mem::take(&mut self.trail);
        if let Some(at) = found.0.iter().position(|known| known.form == form) {
            return Ok(at);
        }
        // A transformation that meets a pole has not kept the value.
        if !form.is_finite()
            && found.0[parent].form.is_finite()
            && name != "TransformationFunctions"
            && !name.is_empty()
        {
            return Ok(parent);
        }
        if !self.facts.keeps_zeros_of_gamma(&found.form(0), &form)? {
            return Ok(parent);
        }
        let mut steps = [&found.0[parent].steps[..], &inner].concat();
        if self.settings.records_steps && steps.last().is_none_or(|last| last.after != form) {
            steps.push(Step { name, before: found.form(parent), after: form.clone() });
        }
        found.0.push(Candidate { score: self.score(&form)?, form, steps, explored: false });
        Ok(found.0.len() - 1)
    }

    /// Offers the result of a transformation, if it has one.
    pub fn transform(
        &mut self,
        found: &mut Candidates,
        parent: usize,
        name: &'static str,
        work: impl FnOnce(&mut Self, &Expr) -> Result<Option<Expr>>,
    ) -> Result<usize> {
        let form = found.form(parent);
        let result = self.attempt(&form, |search| work(search, &form))?.flatten();
        result.map_or(Ok(parent), |result| self.offer(found, parent, name, result))
    }

    fn take_best(&mut self, mut found: Candidates) -> Expr {
        let best = found.0.swap_remove(found.best());
        self.trail.extend(best.steps);
        best.form
    }

    /// Whether the search on these forms can stop.
    pub fn is_done(&self, found: &Candidates) -> bool {
        !self.settings.customized
            && is_plain(&found.0[found.best()].form)
            && (self.facts.zeros().is_empty() || found.form(found.best()).is_number())
    }

    pub fn has_effort(&self) -> bool {
        self.effort > 0 && limits::steps_taken() < self.last_step
    }

    /// The best form of a subexpression. Its steps are added to the trail.
    pub fn part(&mut self, expr: &Expr) -> Result<Expr> {
        let is_trivial = !self.settings.customized
            && (expr.is_number() || self.facts.is_empty() && is_plain(expr) && expr.depth() <= 2);
        if is_trivial || !self.has_effort() && !self.memo.contains_key(expr) {
            return Ok(expr.clone());
        }
        if !self.memo.contains_key(expr) {
            self.effort -= 8 + expr.size().min(2000) as i64;
            let outer = std::mem::take(&mut self.trail);
            let mut found = self.candidates(expr)?;
            // A form that leads back to itself gets itself.
            self.memo.insert(expr.clone(), found.0[0].clone());
            let outcome = limits::nested(|| limits::with_stack(expr.depth(), || self.explore(&mut found)));
            self.trail = outer;
            outcome?;
            let best = found.0.swap_remove(found.best());
            self.memo
                .entry(best.form.clone())
                .or_insert_with(|| Candidate { steps: Vec::new(), ..best.clone() });
            self.memo.insert(expr.clone(), best);
        }
        let best = &self.memo[expr];
        self.trail.extend_from_slice(&best.steps);
        Ok(best.form.clone())
    }

    /// Simplifies the arguments of the kernels of a rational function, or of any other call.
    fn kernels(&mut self, expr: &Expr, outermost: bool) -> Result<Expr> {
        let is_rational = |e: &Expr| {
            e.is(B::Plus) || e.is(B::Times) || e.binary(B::Power).is_some_and(|(_, n)| n.is_integer())
        };
        match () {
            () if !expr.is_exact() && expr.jumps() => Ok(expr.clone()),
            () if is_rational(expr) => expr.map(|arg| self.kernels(arg, false)),
            () if outermost => expr.map(|arg| self.part(arg)),
            () => self.part(expr),
        }
    }

    fn explore(&mut self, found: &mut Candidates) -> Result<()> {
        let expr = found.form(0);
        let mut starts = Vec::new();
        for form in self.hooks.transformations(&self.frozen.thaw(&expr)?)? {
            starts.push(self.offer(found, 0, "TransformationFunctions", form)?);
        }
        if !self.settings.automatic || algebra::has_infinite_part(&expr) {
            let inner = expr.map(|arg| self.part(arg))?;
            starts.push(self.offer(found, 0, "Parts", inner)?);
        } else if expr.head_is(|head| head != B::List && head.is_container() || head == B::Element) {
            self.statement(found)?;
        } else {
            self.value(found)?;
        }
        // What a user's function gives is a new problem.
        for start in starts.into_iter().filter(|&start| start != 0) {
            if found.score(start) <= found.score(0) || self.level == 0 {
                self.level += 1;
                let further = self.part(&found.form(start));
                self.level -= 1;
                self.offer(found, start, "Parts", further?)?;
            }
        }
        Ok(())
    }

    fn value(&mut self, found: &mut Candidates) -> Result<()> {
        let expr = found.form(0);
        if expr.is(B::Plus) && self.is_zero(&expr)? {
            return self.offer(found, 0, "ZeroTest", 0.into()).map(drop);
        }
        let inner = self.kernels(&expr, true)?;
        let inner = if inner == expr { inner } else { self.certain(&inner)? };
        if algebra::has_infinite_part(&inner) {
            return self.offer(found, 0, "", inner).map(drop);
        }
        let start = self.offer(found, 0, "Parts", inner)?;
        for start in self.rewrites(found, start)? {
            if !self.is_done(found) {
                self.normal_forms(found, start)?;
            }
        }
        let rounds = if self.settings.thorough { 6 } else { [4, 2, 1][self.level.min(2) as usize] };
        for round in 0..rounds + 3 {
            let best = found.score(found.best());
            let is_open = |at: &usize| {
                !found.0[*at].explored
                    && (found.score(*at) == best
                        || *at == start && self.level == 0 && !found.form(start).is(B::Plus)
                        || round < rounds && found.score(*at) <= 2.0 * best + 8.0)
            };
            let Some(next) =
                (0..found.0.len()).filter(is_open).min_by(|&a, &b| found.score(a).total_cmp(&found.score(b)))
            else {
                break;
            };
            found.0[next].explored = true;
            let form = found.form(next);
            if next != start && next != 0 {
                let inner = if form.head_is(B::is_arithmetic) {
                    self.kernels(&form, false)?
                } else {
                    self.part(&form)?
                };
                self.offer(found, next, "Parts", inner)?;
            }
            if self.is_done(found) || !self.has_effort() {
                break;
            }
            if form.is(B::Plus) { self.regroup(found, next)? } else { self.rearrange_product(found, next)? }
        }
        Ok(())
    }
}
