//! The structure of expressions.

use super::{done, is_not};
use crate::eval::Context;
use crate::eval::attributes::Attributes as A;
use crate::eval::iteration::{Progression, collect_within_limit};
use crate::eval::levels::{Levels, depth};
use crate::eval::table::{ANY, Entry, Outcome, builtin};
use crate::expr::{B, Expr};
use crate::limits::{self, Error, Result};
use crate::syntax::brief;

pub(super) static ENTRIES: &[Entry] = &[
    builtin(B::Head, 1, 1, |_, args| done(args[0].head())),
    builtin(B::Length, 1, 1, |_, args| done(args[0].args().len() as i64)),
    builtin(B::OperationCount, 1, 1, |_, args| done(crate::simplify::operation_count(&args[0]) as i64))
        .unfolding(),
    builtin(B::LeafCount, 1, 1, |_, args| done(args[0].leaf_count() as i64)).unfolding(),
    builtin(B::Depth, 1, 1, |_, args| done(depth(&args[0]))),
    builtin(B::AtomQ, 1, 1, |_, args| done(args[0].is_atom())),
    builtin(B::ListQ, 1, 1, |_, args| done(args[0].is(B::List))),
    builtin(B::Part, 1, ANY, |_, args| part(&args[0], &args[1..]).map(Some)),
    builtin(B::First, 1, 1, |_, args| part(&args[0], &[1.into()]).map(Some)),
    builtin(B::Last, 1, 1, |_, args| part(&args[0], &[(-1).into()]).map(Some)),
    builtin(B::Rest, 1, 1, |_, args| {
        part(&args[0], &[1.into()]).and_then(|_| rearranged(&args[0], |items| _ = items.remove(0)))
    }),
    builtin(B::Most, 1, 1, |_, args| {
        part(&args[0], &[1.into()]).and_then(|_| rearranged(&args[0], |items| _ = items.pop()))
    }),
    builtin(B::Reverse, 1, 1, |_, args| rearranged(&args[0], |items| items.reverse())),
    builtin(B::Join, 1, ANY, join),
    builtin(B::Select, 2, 2, select),
    builtin(B::Range, 1, 3, |_, args| {
        done(Expr::list(collect_within_limit(Progression::new(args)?.values().map(Ok))?))
    })
    .with(A::LISTABLE),
    builtin(B::Total, 1, 1, |_, args| {
        if args[0].is(B::List) {
            done(Expr::call(B::Plus, args[0].args().iter().cloned()))
        } else {
            Err(is_not(&args[0], "a list"))
        }
    }),
    builtin(B::Map, 2, 3, |_, args| {
        Levels::read(args.get(2), 1)?
            .map(&args[1], &mut |part| Ok(Expr::call(args[0].clone(), [part])))
            .map(Some)
    }),
    builtin(B::Apply, 2, 3, apply),
];

pub(super) fn rearranged(expr: &Expr, change: impl FnOnce(&mut Vec<Expr>)) -> Outcome {
    let head = expr.call_head().ok_or_else(|| is_not(expr, "an expression with parts"))?;
    let mut items = expr.args().to_vec();
    change(&mut items);
    done(Expr::call(head.clone(), items))
}

fn part(expr: &Expr, indices: &[Expr]) -> Result<Expr> {
    let Some((index, deeper)) = indices.split_first() else { return Ok(expr.clone()) };
    let missing = |index: &Expr| Error::argument(format!("{} has no part {}", brief(expr), brief(index)));
    let one = |index: &Expr| {
        let found = match index.as_i64().ok_or_else(|| missing(index))? {
            0 => Some(expr.head()),
            n @ 1.. => expr.args().get(n as usize - 1).cloned(),
            n => expr.args().iter().rev().nth(n.unsigned_abs() as usize - 1).cloned(),
        };
        limits::nested(|| part(&found.ok_or_else(|| missing(index))?, deeper))
    };
    match expr.call_head() {
        Some(_) if index.is_symbol(B::All) => expr.map_raw(|item| part(item, deeper)),
        Some(head) if index.is(B::Span) => {
            let items = positions(expr, index)?
                .into_iter()
                .map(|at| limits::nested(|| part(&expr.args()[at], deeper)));
            Ok(Expr::call(head.clone(), collect_within_limit(items)?))
        }
        Some(head) if index.is(B::List) => {
            Ok(Expr::call(head.clone(), collect_within_limit(index.args().iter().map(one))?))
        }
        _ => one(index),
    }
}

/// The positions from 0 that an index selects.
pub(super) fn positions(expr: &Expr, index: &Expr) -> Result<Vec<usize>> {
    let length = expr.args().len() as i64;
    let missing = || Error::argument(format!("{} has no part {}", brief(expr), brief(index)));
    let from_one = |position: &Expr, all: i64| {
        position
            .as_i64()
            .map(|n| if n < 0 { n + length + 1 } else { n })
            .or(position.is_symbol(B::All).then_some(all))
    };
    let chosen: Option<Vec<i64>> = match index.args() {
        _ if index.is_symbol(B::All) => Some((1..=length).collect()),
        [first, last, step @ ..] if index.is(B::Span) && step.len() <= 1 => {
            let step = step
                .first()
                .filter(|step| !step.is_symbol(B::All))
                .map_or(Some(1), Expr::as_i64)
                .filter(|&step| step != 0)
                .ok_or_else(missing)?;
            let (start, end) = if step > 0 { (1, length) } else { (length, 1) };
            let is_near = |&(first, last): &(i64, i64)| {
                (0..=length + 1).contains(&first)
                    && (0..=length + 1).contains(&last)
                    && (last - first) * step.signum() >= -1
            };
            let ends = from_one(first, start).zip(from_one(last, end)).filter(is_near);
            ends.map(|(first, last)| {
                (0..=(last - first) * step.signum())
                    .step_by(step.unsigned_abs() as usize)
                    .map(|k| first + k * step.signum())
                    .collect()
            })
        }
        _ => index.operands(B::List).iter().map(|position| from_one(position, 0)).collect(),
    };
    let inside = |n: i64| (1..=length).contains(&n).then(|| n as usize - 1);
    chosen.and_then(|all| all.into_iter().map(inside).collect()).ok_or_else(missing)
}

/// The expression with new parts. Several parts share a list of their count among them, and otherwise each gets the value.
pub(super) fn with_part(expr: &Expr, indices: &[Expr], value: &Expr) -> Result<Expr> {
    let Some((index, deeper)) = indices.split_first() else { return Ok(value.clone()) };
    let head = expr.call_head().ok_or_else(|| is_not(expr, "an expression with parts"))?;
    let (chosen, mut items) = (positions(expr, index)?, expr.args().to_vec());
    let is_shared = !index.is_integer() && value.is(B::List) && value.args().len() == chosen.len();
    for (count, at) in chosen.into_iter().enumerate() {
        items[at] = limits::nested(|| {
            with_part(&items[at], deeper, if is_shared { &value.args()[count] } else { value })
        })?;
    }
    Ok(Expr::node(head.clone(), items.into(), expr.is(B::List)))
}

fn join(_: &mut Context, args: &[Expr]) -> Outcome {
    if let Some(other) = args.iter().find(|arg| arg.call_head() != args[0].call_head()) {
        return Err(is_not(other, "of the same head as the first argument"));
    }
    rearranged(&args[0], |items| items.extend(args[1..].iter().flat_map(Expr::args).cloned()))
}

fn select(context: &mut Context, args: &[Expr]) -> Outcome {
    let mut kept = Vec::new();
    for item in args[0].args() {
        if context.holds_for(&args[1], item)? {
            kept.push(item.clone());
        }
    }
    rearranged(&args[0], |items| *items = kept)
}

fn apply(_: &mut Context, args: &[Expr]) -> Outcome {
    let mut with_head = |part: Expr| {
        Ok(if part.is_atom() { part } else { Expr::call(args[0].clone(), part.args().iter().cloned()) })
    };
    Levels::read(args.get(2), 0)?.map(&args[1], &mut with_head).map(Some)
}
