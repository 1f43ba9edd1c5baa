//! Decides whether two expressions are equal, with evidence.

use super::statements::{self, Values, is_statement};
use super::{Settings, simplify};
use crate::algebra;
use crate::assume::{Facts, holds_at, point_in};
use crate::expr::{B, Expr};
use crate::functions::{Point, compare, enclose_loosely_at, numeric, rationalize};
use crate::limits::{self, Result};
use crate::number::Number;
use crate::ring::Domain;

const POINTS: usize = 40;

/// Whether two expressions are equal wherever both are defined and the assumptions hold.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// Exact algebra shows that they are.
    Proven,
    /// Enclosures show that they differ at this point, a list of rules such as `{x -> -2}`.
    Refuted(Expr),
    /// Neither was found.
    Unknown,
}

fn differ_at(a: &Expr, b: &Expr, point: &Point) -> Result<bool> {
    if a.is(B::List) && b.is(B::List) {
        let mut pairs = a.args().iter().zip(b.args());
        return pairs.try_fold(a.args().len() != b.args().len(), |differ, (a, b)| {
            Ok(differ || limits::nested(|| differ_at(a, b, point))?)
        });
    }
    for bits in [64, 512] {
        if enclose_loosely_at(a, point, bits)?
            .zip(enclose_loosely_at(b, point, bits)?)
            .is_some_and(|(a, b)| a.sub(&b).excludes_zero())
        {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Symbols, and names with indices such as `a[1]` and `Subscript[x, i]`.
fn variables_of(expr: &Expr) -> Vec<Expr> {
    let is_indexed = |part: &Expr| {
        part.is(B::Subscript)
            || part.is_unknown_call() && part.head().is_atom() && part.args().iter().all(Expr::is_integer)
    };
    let mut found = indexmap::IndexSet::<Expr, rustc_hash::FxBuildHasher>::default();
    expr.walk(&mut |part| {
        let is_variable = part.is_user_symbol() || is_indexed(part);
        if is_variable {
            found.insert(part.clone());
        }
        !is_variable
    });
    found.into_iter().collect()
}

fn counterexample(
    a: &Expr,
    b: &Expr,
    assumptions: &Expr,
    facts: &Facts,
    rounds: std::ops::Range<usize>,
) -> Result<Option<Expr>> {
    let all = Expr::list([a.clone(), b.clone(), assumptions.clone()]);
    let (variables, mut propositions) = (variables_of(&all), Vec::new());
    let are_statements = is_statement(a) || is_statement(b);
    all.args()
        .iter()
        .filter(|_| are_statements)
        .for_each(|side| statements::propositions(side, &mut propositions));
    let numbers: Vec<Expr> =
        variables.iter().filter(|variable| !propositions.contains(variable)).cloned().collect();
    for round in rounds.take(if numbers.is_empty() { 1 } else { POINTS }) {
        let Some(point) = limits::attempt(u64::MAX, || point_in(facts, &numbers, round))?.flatten() else {
            continue;
        };
        if !are_statements && !differ_at(a, b, &point)? {
            continue;
        }
        let values: Values = point.iter().map(|(variable, value)| (variable.clone(), value.into())).collect();
        let refuting = || {
            let moved = numbers.get(round % numbers.len().max(1)).filter(|_| are_statements);
            for values in statements::points_near(&values, &all, &propositions, moved)? {
                let truth = |statement: &Expr| statements::truth_at(statement, &values);
                let differs = !are_statements || truth(a)?.zip(truth(b)?).is_some_and(|(a, b)| a != b);
                if differs && holds_at(assumptions, &values)? {
                    return Ok(Some(values));
                }
            }
            Ok(None)
        };
        if let Some(values) = limits::attempt(u64::MAX, refuting)?.flatten() {
            return Ok(Some(Expr::list(
                variables
                    .iter()
                    .map(|variable| Expr::call(B::Rule, [variable.clone(), values[variable].clone()])),
            )));
        }
    }
    Ok(None)
}

fn is_proven(a: &Expr, b: &Expr, facts: &mut Facts) -> Result<bool> {
    if a.is(B::List) || b.is(B::List) {
        let mut pairs = a.args().iter().zip(b.args());
        let alike = a.is(B::List) && b.is(B::List) && a.args().len() == b.args().len();
        return pairs.try_fold(alike, |all, (a, b)| Ok(all && limits::nested(|| is_proven(a, b, facts))?));
    }
    let settings = Settings { thorough: true, ..Settings::default() };
    if is_statement(a) || is_statement(b) {
        let are_equivalent =
            limits::attempt(u64::MAX, || statements::are_equivalent(a, b, facts))? == Some(true);
        return Ok(are_equivalent
            || simplify(a, facts, settings, &mut ())?.0 == simplify(b, facts, settings, &mut ())?.0);
    }
    Ok(a == b && a.is_finite() || simplify(&a.sub(b), facts, settings, &mut ())?.0.is_zero())
}

/// Whether two trees are alike, with their constants equal as `==` has it.
fn is_close(a: &Expr, b: &Expr) -> Result<bool> {
    if a.is_constant() && b.is_constant() {
        return Ok(compare(B::Equal, a, b)? == Some(true));
    }
    if a.is_atom()
        || a.head() != b.head()
        || a.args().len() != b.args().len()
        || a.is_unknown_call()
        || a.jumps()
    {
        return Ok(a == b);
    }
    a.args().iter().zip(b.args()).try_fold(true, |all, (a, b)| Ok(all && limits::nested(|| is_close(a, b))?))
}

/// Whether the two differ only by rounding, term by term once their denominators are cleared.
fn agree_within_precision(a: &Expr, b: &Expr) -> Result<bool> {
    let Some(precision) = a.precision().into_iter().chain(b.precision()).min() else { return Ok(false) };
    if is_close(a, b)? {
        return Ok(true);
    }
    let sides = limits::attempt(u64::MAX, || {
        let [a, b] = [a, b]
            .map(|side| algebra::together(side, &Domain::Rationals).map(|sum| algebra::split_quotient(&sum)));
        let ((p, q), (r, s)) = (a?, b?);
        let [left, right] = [p.mul(&s), r.mul(&q)].map(|side| algebra::expand(&side));
        let rounded = |sum: Expr| -> Result<Vec<Expr>> {
            sum.terms().iter().map(|term| numeric(&term.scale(&1.0.into()), precision)).collect()
        };
        Ok((Expr::list(rounded(left?)?), Expr::list(rounded(right?)?)))
    })?;
    sides.map_or(Ok(false), |(left, right)| is_close(&left, &right))
}

pub(crate) fn check_equal(a: &Expr, b: &Expr, assumptions: &Expr) -> Result<Verdict> {
    let mut facts = Facts::unless_contradictory(assumptions)?;
    if let Some(point) = counterexample(a, b, assumptions, &facts, 0..4)? {
        return Ok(Verdict::Refuted(point));
    }
    let exact = |side: &Expr| rationalize(side, Some(&Number::ZERO));
    if agree_within_precision(a, b)? || is_proven(&exact(a)?, &exact(b)?, &mut facts)? {
        return Ok(Verdict::Proven);
    }
    Ok(counterexample(a, b, assumptions, &facts, 4..POINTS)?.map_or(Verdict::Unknown, Verdict::Refuted))
}
