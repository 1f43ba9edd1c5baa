//! Simplify: exact normal forms first, then a bounded search for the smallest way to write the result.

mod already_simple;
mod bounds;
mod candidates;
mod check;
mod coefficients;
mod moves;
mod schedule;
mod search;
mod statements;

pub use check::Verdict;
pub(crate) use check::check_equal;

pub(crate) use moves::piecewise_expand;

use crate::algebra::Frozen;
use crate::assume::Facts;
use crate::expr::{B, Expr, TRUE};
use crate::limits::{self, Result};
use search::Search;
use std::time::Instant;

/// The user's own functions.
pub(crate) trait Hooks {
    /// The score of a form, unless the default measure applies.
    fn score(&mut self, _form: &Expr) -> Result<Option<f64>> {
        Ok(None)
    }

    fn transformations(&mut self, _form: &Expr) -> Result<Vec<Expr>> {
        Ok(Vec::new())
    }

    fn is_excluded(&mut self, _part: &Expr) -> Result<bool> {
        Ok(false)
    }
}

impl Hooks for () {}

#[derive(Clone, Copy)]
pub(crate) struct Settings {
    /// The larger search of FullSimplify.
    pub thorough: bool,
    /// Whether the built-in transformations are used.
    pub automatic: bool,
    pub trig: bool,
    /// Whether hooks score or transform, so that no form can be ruled out by its looks.
    pub customized: bool,
    pub records_steps: bool,
    /// After this, the best form so far is returned.
    pub deadline: Option<Instant>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            thorough: false,
            automatic: true,
            trig: true,
            customized: false,
            records_steps: false,
            deadline: None,
        }
    }
}

#[derive(Clone)]
pub(crate) struct Step {
    pub name: &'static str,
    pub before: Expr,
    pub after: Expr,
}

pub(crate) fn simplify(
    expr: &Expr,
    facts: &mut Facts,
    settings: Settings,
    hooks: &mut dyn Hooks,
) -> Result<(Expr, Vec<Step>)> {
    let mut steps = Vec::new();
    if expr.is(B::List) {
        let mut member = |member: &Expr| {
            simplify(member, facts, settings, hooks).map(|(result, made)| {
                steps.extend(made);
                result
            })
        };
        return Ok((expr.map(&mut member)?, steps));
    }
    let mut frozen = Frozen::default();
    let masked = expr.replace(&mut |part| Ok(hooks.is_excluded(part)?.then(|| frozen.freeze(part))))?;
    let (mut current, mut trail) = (masked, Vec::new());
    let may_split = settings.automatic && !settings.customized;
    let split = if may_split { coefficients::one_by_one(&current, facts, settings)? } else { None };
    let is_finished = split.as_ref().is_some_and(|sum| sum.size() >= bounds::PLAIN.huge_form);
    if let Some(sum) = split.filter(|sum| *sum != current) {
        if settings.records_steps {
            trail.push(Step { name: "Coefficients", before: current, after: sum.clone() });
        }
        current = sum;
    }
    if !is_finished {
        let mut search = Search::new(facts, settings, hooks, &frozen);
        current = limits::on_this_thread(|| search.whole(&current))?;
        trail.append(&mut search.trail);
    }
    let result = frozen.thaw(&current)?;
    for step in trail {
        steps.push(Step {
            name: step.name,
            before: frozen.thaw(&step.before)?,
            after: frozen.thaw(&step.after)?,
        });
    }
    Ok((result, steps))
}

/// Simplify with no function of the user's, which lets the members of a list use several threads.
pub(crate) fn simplify_plainly(expr: &Expr, assumptions: &Expr, settings: Settings) -> Result<Expr> {
    if expr.is(B::List) && *assumptions == TRUE {
        return limits::map_items(expr.args(), expr.depth(), |member| {
            simplify_plainly(member, assumptions, settings)
        })
        .map(Expr::list);
    }
    Ok(simplify(expr, &mut Facts::unless_contradictory(assumptions)?, settings, &mut ())?.0)
}
