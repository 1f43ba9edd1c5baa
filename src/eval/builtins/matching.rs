//! Patterns and rules.

use super::done;
use crate::eval::Context;
use crate::eval::attributes::Attributes as A;
use crate::eval::evaluator::iteration_limit;
use crate::eval::levels::Levels;
use crate::eval::rules::Rule;
use crate::eval::table::{Entry, Outcome, builtin, inert};
use crate::expr::{B, Expr, Memo};
use crate::limits::{self, Result};

pub(super) static ENTRIES: &[Entry] = &[
    inert(B::RuleDelayed).with(A::HOLD_REST),
    inert(B::Pattern).with(A::HOLD_FIRST),
    inert(B::Condition).with(A::HOLD_ALL),
    inert(B::PatternTest).with(A::HOLD_REST),
    inert(B::HoldPattern).with(A::HOLD_ALL),
    builtin(B::MatchQ, 2, 2, |context, args| done(context.matches(&args[1], &args[0])?)),
    builtin(B::FreeQ, 2, 2, |context, args| {
        done(!occurs(
            context,
            &args[0],
            &Rule::new(&args[1], &true.into()),
            &mut Memo::for_reading(&args[0]),
        )?)
    }),
    builtin(B::MemberQ, 2, 3, |context, args| done(!cases(context, args, None)?.is_empty())),
    builtin(B::Count, 2, 3, |context, args| done(cases(context, args, None)?.len() as i64)),
    builtin(B::Cases, 2, 3, |context, args| {
        done(Expr::call(B::List, cases(context, args, Rule::of(&args[1]))?))
    }),
    builtin(B::ReplaceAll, 2, 2, |context, args| {
        with_rules(context, &args[1], &|context, rules| context.replace_all(&args[0], rules))
    }),
    builtin(B::ReplaceRepeated, 2, 2, |context, args| {
        with_rules(context, &args[1], &|context, rules| repeat(context, &args[0], rules))
    }),
    builtin(B::Replace, 2, 3, replace),
];

/// A list of lists of rules gives a list of results.
fn with_rules(
    context: &mut Context,
    rules: &Expr,
    work: &dyn Fn(&mut Context, &[Rule]) -> Result<Expr>,
) -> Outcome {
    if rules.is(B::List) && !rules.args().is_empty() && rules.args().iter().all(|set| set.is(B::List)) {
        return rules.map_raw(|set| work(context, &Rule::list(set)?)).map(Some);
    }
    work(context, &Rule::list(rules)?).map(Some)
}

fn repeat(context: &mut Context, start: &Expr, rules: &[Rule]) -> Result<Expr> {
    let mut current = start.clone();
    // Rounds on a growing expression count for more, so that endless growth is refused quickly.
    let mut rounds = 0;
    while rounds <= limits::current().iterations {
        let replaced = limits::with_stack(current.depth(), || context.replace_all(&current, rules))?;
        let next = context.value(&replaced)?;
        if next == current {
            return Ok(next);
        }
        rounds += 1 + (next.size().min(limits::current().size) / start.size()) / 4;
        current = next;
    }
    Err(iteration_limit(start))
}

fn replace(context: &mut Context, args: &[Expr]) -> Outcome {
    let levels = Levels::read(args.get(2), 0)?;
    with_rules(context, &args[1], &|context, rules| {
        levels.map(&args[0], &mut |part| {
            let mut results = rules.iter().map(|rule| context.apply_rule(rule, &part));
            results.find_map(Result::transpose).unwrap_or_else(|| Ok(part.clone()))
        })
    })
}

fn occurs(context: &mut Context, expr: &Expr, rule: &Rule, memo: &mut Memo<Result<bool>>) -> Result<bool> {
    if rule.pattern.is_atom() {
        return Ok(expr.contains(&rule.pattern));
    }
    if context.first_match(std::slice::from_ref(rule), expr)?.is_some() {
        return Ok(true);
    }
    for part in expr.parts() {
        if memo.of(part, |memo| limits::nested(|| occurs(context, part, rule, memo)))? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The parts that match, or what a rule makes of them.
fn cases(context: &mut Context, args: &[Expr], rule: Option<Rule>) -> Result<Vec<Expr>> {
    let (mut found, mut tally) = (Vec::new(), limits::Tally::new());
    Levels::read(args.get(2), 1)?.map(&args[0], &mut |part| {
        let result = match &rule {
            Some(rule) => context.apply_rule(rule, &part)?,
            None => context.matches(&args[1], &part)?.then(|| part.clone()),
        };
        if let Some(result) = result {
            result.count_in(&mut tally)?;
            found.push(result);
        }
        Ok(part)
    })?;
    Ok(found)
}
