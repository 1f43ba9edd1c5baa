//! Simplify: exact normal forms first, then a bounded search for the smallest way to write the result.

mod already_simple;
mod bounds;
mod candidates;
mod check;
mod coefficients;
mod moves;
mod operation_count;
mod schedule;
mod search;
mod shared_parts;
mod statements;

pub use check::Verdict;
pub(crate) use check::check_equal;

pub(crate) use moves::piecewise_expand;
pub(crate) use operation_count::{operation_count, with_fewest_operations};

use crate::algebra::Frozen;
use crate::assume::Facts;
use crate::expr::{B, Expr, TRUE};
use crate::functions::{Point, enclose_generically_at, is_shown_nonzero_with};
use crate::limits::Counting;
use crate::limits::{self, Result};
use search::Search;
use std::time::Instant;

/// Enough for the enclosure of a deep formula.
const MANY_BITS: u32 = 1024;

/// The user's own functions.
pub(crate) trait Hooks {
    /// The score of a form, unless the default measure applies.
    fn score(&mut self, _form: &Expr) -> Result<Option<f64>> {
        Ok(None)
    }

    fn transformations(&mut self, _form: &Expr) -> Result<Vec<Expr>> {
        Ok(Vec::new())
    }

    fn has_exclusions(&self) -> bool {
        false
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
    if expr.is(B::List) {
        let mut steps = Vec::new();
        let mut member = |member: &Expr| {
            let (result, made) = simplify(member, facts, settings, hooks)?;
            steps.extend(made);
            Ok(result)
        };
        return Ok((expr.map(&mut member)?, steps));
    }
    if !settings.customized
        && !settings.records_steps
        && !hooks.has_exclusions()
        && is_better_in_pieces(expr)?
    {
        return Ok((shared_parts::piece_by_piece(expr, facts, settings)?, Vec::new()));
    }
    limits::check_unfolded(expr.size())?;
    limits::counting(Counting::Trees, || as_tree(expr, facts, settings, hooks))
}

/// What may be zero gets the whole search, if that can take it.
fn is_better_in_pieces(expr: &Expr) -> Result<bool> {
    let is_shared = expr.size() >= bounds::SHARED_FORMULA && expr.is_mostly_shared();
    Ok(is_shared && (expr.size() > limits::current().size || is_shown_nonzero_with(expr, MANY_BITS)?))
}

/// Logarithms are kernels of a large sum, though identities relate them.
fn may_vanish_by_identities(sum: &Expr) -> Result<bool> {
    let is_small =
        || Ok(enclose_generically_at(sum, &Point::default(), 64)?.is_some_and(|ball| !ball.excludes_zero()));
    Ok(sum.has_call(|head| head == B::Log) && limits::attempt(u64::MAX, is_small)? == Some(true))
}

fn search_whole(expr: &Expr, facts: &mut Facts, settings: Settings) -> Result<Expr> {
    Ok(as_tree(expr, facts, settings, &mut ())?.0)
}

fn as_tree(
    expr: &Expr,
    facts: &mut Facts,
    settings: Settings,
    hooks: &mut dyn Hooks,
) -> Result<(Expr, Vec<Step>)> {
    let mut steps = Vec::new();
    let mut frozen = Frozen::default();
    let masked = if hooks.has_exclusions() {
        expr.replace(&mut |part| Ok(hooks.is_excluded(part)?.then(|| frozen.freeze(part))))?
    } else {
        expr.clone()
    };
    let (mut current, mut trail) = (masked, Vec::new());
    let may_split = settings.automatic && !settings.customized;
    let split = if may_split { coefficients::one_by_one(&current, facts, settings)? } else { None };
    let is_finished = match &split {
        Some(sum) => sum.size() >= bounds::PLAIN.huge_form && !may_vanish_by_identities(sum)?,
        None => false,
    };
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
    if expr.is(B::List) && *assumptions == TRUE && expr.size() <= limits::current().size {
        return limits::map_items(expr.args(), expr.depth(), |member| {
            simplify_plainly(member, assumptions, settings)
        })
        .map(Expr::list);
    }
    Ok(simplify(expr, &mut Facts::unless_contradictory(assumptions)?, settings, &mut ())?.0)
}
