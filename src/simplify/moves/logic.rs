//! Logical combinations.

use super::relations::balanced;
use super::{Turn, truth_table};
use crate::algebra::expand;
use crate::assume::{Signs, negation};
use crate::expr::{B, Expr, FALSE, TRUE, plus};
use crate::functions::{comparisons, is_real_by_form};
use crate::limits::Result;
use crate::number::Number;
use crate::simplify::search::Search;

/// With more operands than this, they do not serve as facts for each other.
const MAX_OPERANDS: usize = 16;

/// `And` or `Or`, flattened and without constants or repetitions.
pub(super) fn connect(head: B, operands: impl IntoIterator<Item = Expr>) -> Expr {
    let (neutral, decisive) = if head == B::And { (TRUE, FALSE) } else { (FALSE, TRUE) };
    let mut kept = indexmap::IndexSet::<Expr, rustc_hash::FxBuildHasher>::default();
    operands.into_iter().for_each(|operand| {
        kept.extend(operand.operands(head).iter().filter(|part| **part != neutral).cloned())
    });
    match kept.len() {
        _ if kept.contains(&decisive) => decisive,
        0 | 1 => kept.pop().unwrap_or(neutral),
        _ => Expr::call(head, kept),
    }
}

pub(super) fn not(statement: &Expr) -> Expr {
    negation(statement).unwrap_or_else(|| Expr::call(B::Not, [statement.clone()]))
}

/// A chain as a conjunction of binary comparisons.
pub(super) fn unchained(statement: &Expr) -> Expr {
    let binary = |(head, a, b): (B, &Expr, &Expr)| Expr::call(head, [a.clone(), b.clone()]);
    comparisons(statement)
        .filter(|_| statement.args().len() > 2)
        .map_or_else(|| statement.clone(), |links| connect(B::And, links.into_iter().map(binary)))
}

fn chain(low: &Expr, first: B, middle: &Expr, second: B, high: &Expr) -> Expr {
    match first == second {
        true => Expr::call(first, [low.clone(), middle.clone(), high.clone()]),
        false => Expr::call(
            B::Inequality,
            [low.clone(), first.into(), middle.clone(), second.into(), high.clone()],
        ),
    }
}

/// Joins `a < x` and `x < b` in a conjunction.
fn chained(conjunction: &Expr) -> Expr {
    let ascending = |statement: &Expr| match (statement.builtin_head()?, statement.args()) {
        (head @ (B::Less | B::LessEqual), [a, b]) => Some((a.clone(), head, b.clone())),
        (B::Greater, [a, b]) => Some((b.clone(), B::Less, a.clone())),
        (B::GreaterEqual, [a, b]) => Some((b.clone(), B::LessEqual, a.clone())),
        _ => None,
    };
    let mut operands = conjunction.operands(B::And).to_vec();
    for (i, j) in (0..operands.len().min(MAX_OPERANDS)).flat_map(|i| (0..MAX_OPERANDS).map(move |j| (i, j))) {
        if let Some(((a, first, b), (c, second, d))) =
            ascending(&operands[i]).zip(operands.get(j).and_then(ascending))
            && b == c
            && !b.is_constant()
        {
            (operands[i.min(j)], operands[i.max(j)]) = (chain(&a, first, &b, second, &d), TRUE);
        }
    }
    connect(B::And, operands)
}

/// A statement about how one subject compares with rational numbers.
enum Bounds {
    Compare(Number, Signs),
    Join(B, Vec<Bounds>),
}

impl Bounds {
    fn read(statement: &Expr, subject: &mut Option<Expr>) -> Result<Option<Self>> {
        let statement = unchained(statement);
        match (statement.builtin_head(), statement.args()) {
            (Some(head @ (B::And | B::Or)), parts) => {
                let parts = parts.iter().map(|part| crate::limits::nested(|| Self::read(part, subject)));
                Ok(parts.collect::<Result<Option<_>>>()?.map(|parts| Self::Join(head, parts)))
            }
            (Some(head), [left, right])
                if head.is_comparison()
                    && statement.is_finite()
                    && !left.is(B::List)
                    && !right.is(B::List) =>
            {
                let difference = expand(&left.sub(right))?;
                let varying = plus(difference.terms().iter().filter(|term| !term.is_number()).cloned());
                let (lead, constant) = (varying.terms()[0].coefficient(), difference.sub(&varying));
                let Some(constant) = constant.rational().filter(|_| lead.is_rational() && !lead.is_zero())
                else {
                    return Ok(None);
                };
                let monic = varying.distribute(&lead.recip().into());
                let signs = if lead.is_negative() {
                    Signs::of_comparison(head).negated()
                } else {
                    Signs::of_comparison(head)
                };
                Ok((*subject.get_or_insert(monic.clone()) == monic)
                    .then(|| Self::Compare(&-constant / lead, signs)))
            }
            _ => Ok(None),
        }
    }

    fn collect(&self, found: &mut Vec<(Number, Signs)>) {
        match self {
            Self::Compare(point, signs) => found.push((point.clone(), *signs)),
            Self::Join(_, parts) => parts.iter().for_each(|part| part.collect(found)),
        }
    }

    fn holds_at(&self, value: &Number) -> bool {
        match self {
            Self::Compare(point, signs) => signs.allows(Signs::of_number(&(value - point))),
            Self::Join(B::And, parts) => parts.iter().all(|part| part.holds_at(value)),
            Self::Join(_, parts) => parts.iter().any(|part| part.holds_at(value)),
        }
    }

    /// The truth for a subject that is not real, if the equations alone decide it.
    fn truth_off_the_axis(&self) -> Option<bool> {
        match self {
            Self::Compare(_, signs) => (signs.negated() == *signs).then(|| signs.allows(Signs::NON_REAL)),
            Self::Join(head, parts) => {
                let (decisive, truths) =
                    (*head == B::Or, parts.iter().map(Self::truth_off_the_axis).collect::<Vec<_>>());
                if truths.contains(&Some(decisive)) {
                    Some(decisive)
                } else {
                    (!truths.contains(&None)).then_some(!decisive)
                }
            }
        }
    }

    /// The union of the intervals on which the statement holds, if it makes the subject real.
    fn intervals(&self, subject: &Expr) -> Option<Expr> {
        let mut comparisons = Vec::new();
        self.collect(&mut comparisons);
        comparisons.iter().find(|comparison| comparison.1.negated() != comparison.1)?;
        let points: Vec<Number> = comparisons
            .into_iter()
            .map(|comparison| comparison.0)
            .collect::<std::collections::BTreeSet<_>>()
            .into_iter()
            .collect();
        // Even cells are the open intervals, and odd ones the points between them.
        let sample = |cell: usize| match (
            cell % 2,
            cell.checked_sub(1).map(|before| &points[before / 2]),
            points.get(cell / 2),
        ) {
            (0, Some(low), Some(high)) => &(low + high) / &2.into(),
            (0, Some(low), None) => low + &Number::ONE,
            (parity, ..) => &points[cell / 2] - &(1 - parity as i64).into(),
        };
        let truth: Vec<(usize, bool)> =
            (0..=2 * points.len()).map(|cell| (cell, self.holds_at(&sample(cell)))).collect();
        // A real sum need not have real terms, and then it must stay on one side.
        let may_be_split = !subject.is(B::Plus) || subject.terms().iter().all(is_real_by_form);
        let relation = |cell: usize, signs: Signs| {
            let point = Expr::from(&points[cell / 2]);
            if let Some(head) = signs.comparison().filter(|_| !may_be_split) {
                return Expr::call(head, [subject.clone(), point]);
            }
            balanced(&subject.sub(&point), signs).into_iter().min_by_key(Expr::complexity).unwrap_or(TRUE)
        };
        if let [(cell, _)] = truth.iter().filter(|cell| !cell.1).collect::<Vec<_>>()[..]
            && cell % 2 == 1
        {
            return Some(relation(*cell, Signs::NON_ZERO));
        }
        let interval = |run: &[(usize, bool)]| {
            let (first, last) = (run[0].0, run[run.len() - 1].0);
            let low =
                (first > 0).then(|| relation(first - 1, Signs::POSITIVE | Signs::ZERO.when(first % 2 == 1)));
            let high = (last < 2 * points.len())
                .then(|| relation(last, Signs::NEGATIVE | Signs::ZERO.when(last % 2 == 1)));
            if first == last && first % 2 == 1 {
                relation(first, Signs::ZERO)
            } else {
                chained(&connect(B::And, low.into_iter().chain(high)))
            }
        };
        Some(connect(B::Or, truth.chunk_by(|a, b| a.1 == b.1).filter(|run| run[0].1).map(interval)))
    }
}

/// Merges the operands that bound the same subject.
fn merged_bounds(statement: &Expr) -> Result<Option<Expr>> {
    let Some(head @ (B::And | B::Or)) = statement.builtin_head().filter(|_| statement.args().len() <= 200)
    else {
        return Ok(None);
    };
    let mut groups: Vec<(Option<Expr>, Vec<Bounds>, Vec<Expr>)> = Vec::new();
    for operand in statement.args() {
        let mut subject = None;
        let bounds = Bounds::read(operand, &mut subject)?;
        let subject = subject.filter(|_| bounds.is_some());
        let at =
            groups.iter().position(|group| subject.is_some() && group.0 == subject).unwrap_or_else(|| {
                groups.push((subject, Vec::new(), Vec::new()));
                groups.len() - 1
            });
        groups[at].1.extend(bounds);
        groups[at].2.push(operand.clone());
    }
    let merge = |(subject, bounds, operands): (Option<Expr>, Vec<Bounds>, Vec<Expr>)| {
        let written = connect(head, operands);
        let joined = Bounds::Join(head, bounds);
        let keeps_guards = |merged: &Expr| {
            joined.truth_off_the_axis().is_none_or(|truth| {
                let again = Bounds::read(merged, &mut None).ok().flatten();
                *merged == truth.into()
                    || again.is_some_and(|again| again.truth_off_the_axis() == Some(truth))
            })
        };
        let merged = subject.and_then(|subject| joined.intervals(&subject));
        merged
            .filter(|merged| merged.complexity() < written.complexity() && keeps_guards(merged))
            .unwrap_or(written)
    };
    Ok(Some(connect(head, groups.into_iter().map(merge))))
}

/// Simplifies each operand where the others leave the outcome open.
fn in_context(search: &mut Search, head: B, operands: &[Expr]) -> Result<Expr> {
    let mut operands: Vec<Expr> =
        operands.iter().map(|operand| search.part(operand)).collect::<Result<_>>()?;
    operands = connect(head, operands.iter().map(unchained)).operands(head).to_vec();
    if !(2..=MAX_OPERANDS).contains(&operands.len()) {
        return Ok(connect(head, operands));
    }
    for at in (0..operands.len()).rev() {
        // An operand that may be undefined where this one decides is guarded by it, and is no fact for it.
        let (whole, mut others) = (Expr::call(head, operands.clone()), Vec::new());
        for other in operands[..at].iter().chain(&operands[at + 1..]) {
            if search.facts.is_defined_beside(&whole, &operands[at], other)? {
                others.push(other);
            }
        }
        let Some(mut facts) =
            search.bounded(u64::MAX, |search| search.facts.given(others, head == B::And))?
        else {
            continue;
        };
        if facts.is_contradictory() {
            return Ok((head == B::Or).into());
        }
        operands[at] = search.under(&mut facts, &operands[at])?;
    }
    Ok(connect(head, operands))
}

pub(super) fn decided(turn: &mut Turn, statement: &Expr) -> Result<()> {
    turn.offer_all_with(|facts| Ok(facts.decide_thoroughly(statement)?.map(Expr::from)))
}

pub(super) fn operands(turn: &mut Turn, statement: &Expr) -> Result<()> {
    let open = unchained(statement);
    let parts = match (open.builtin_head(), open.args()) {
        (Some(head), [left, right]) if head.is_comparison() => {
            Expr::call(head, [turn.part(left)?, turn.part(right)?])
        }
        (Some(head @ (B::And | B::Or)), operands) => in_context(turn, head, operands)?,
        (Some(B::Not), [inner]) => not(&turn.part(inner)?),
        (Some(B::Implies), [a, b]) => turn.part(&connect(B::Or, [not(a), b.clone()]))?,
        _ => open.map(|operand| turn.part(operand))?,
    };
    turn.offer(parts)
}

pub(super) fn is_compound(_: &Search, statement: &Expr) -> bool {
    !(statement.head_is(B::is_comparison) && statement.args().len() == 2)
}

pub(super) fn merged(turn: &mut Turn, statement: &Expr) -> Result<()> {
    turn.offer_all(merged_bounds(statement)?)
}

pub(super) fn minimal(turn: &mut Turn, statement: &Expr) -> Result<()> {
    turn.offer_all_with(|facts| truth_table::minimal_forms(statement, facts))
}

pub(super) fn merged_and_chained(turn: &mut Turn, statement: &Expr) -> Result<()> {
    let merged = merged_bounds(statement)?.unwrap_or_else(|| statement.clone());
    turn.offer(merged.clone())?;
    turn.then("MergeBounds", merged.rewrite(&mut |part| Ok(part.is(B::And).then(|| chained(part))))?)
}
