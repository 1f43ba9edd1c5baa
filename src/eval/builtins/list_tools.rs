//! Lists that are made from other lists.

use super::lists::{positions, rearranged};
use super::{count_of, done, is_not};
use crate::eval::Context;
use crate::eval::iteration::collect_within_limit;
use crate::eval::levels::Levels;
use crate::eval::table::{ANY, Entry, Outcome, builtin};
use crate::expr::{B, Expr, FALSE, ONE, sort};
use crate::limits::{self, Error, Result};
use rustc_hash::FxHashSet;

pub(super) static ENTRIES: &[Entry] = &[
    builtin(B::Append, 2, 2, |_, args| rearranged(&args[0], |items| items.push(args[1].clone()))),
    builtin(B::Prepend, 2, 2, |_, args| rearranged(&args[0], |items| items.insert(0, args[1].clone()))),
    builtin(B::Take, 2, ANY, |_, args| selected(&args[0], &args[1..], true).map(Some)),
    builtin(B::Drop, 2, ANY, |_, args| selected(&args[0], &args[1..], false).map(Some)),
    builtin(B::Union, 1, ANY, |_, args| as_set(args, args, &[])),
    builtin(B::Complement, 1, ANY, |_, args| as_set(args, &args[..1], &args[1..])),
    builtin(B::DeleteDuplicates, 1, 1, |_, args| {
        let mut seen = FxHashSet::default();
        rearranged(&args[0], |items| items.retain(|item| seen.insert(item.clone())))
    }),
    builtin(B::DeleteCases, 2, 3, |context, args| {
        without_cases(context, &args[0], &args[1], Levels::read(args.get(2), 1)?, 1).map(Some)
    }),
    builtin(B::Position, 2, 3, position),
    builtin(B::Partition, 2, 3, partition),
    builtin(B::Thread, 1, 2, |_, args| {
        threaded(&args[0].head(), args[0].args(), args.get(1).unwrap_or(&B::List.into()))
            .map(|found| found.or(Some(args[0].clone())))
    }),
    builtin(B::MapThread, 2, 2, map_thread),
    builtin(B::Array, 2, 3, array),
    builtin(B::ConstantArray, 2, 2, |_, args| {
        let repeated = |inner: Expr, length: &Expr| Ok(Expr::list(vec![inner; count_of(length)? as usize]));
        args[1].operands(B::List).iter().try_rfold(args[0].clone(), repeated).map(Some)
    }),
    builtin(B::Sort, 1, 2, sorted),
    builtin(B::SortBy, 2, 2, sorted_by),
    builtin(B::Flatten, 1, 2, flatten),
];

/// The positions that `n`, `-n`, `{n}`, `{m, n}`, `{m, n, step}`, `All` or `None` stand for.
fn span_of(expr: &Expr, spec: &Expr) -> Result<Vec<usize>> {
    let span = |ends: &[Expr]| positions(expr, &Expr::call(B::Span, ends.iter().cloned()));
    match (spec.as_i64(), spec.args()) {
        _ if spec.is_zero() || spec.is_symbol(B::None) => Ok(Vec::new()),
        _ if spec.is_symbol(B::All) || spec.is(B::Span) => positions(expr, spec),
        (Some(1..), _) => span(&[ONE, spec.clone()]),
        (Some(_), _) => span(&[spec.clone(), (-1).into()]),
        (_, [only]) if spec.is(B::List) => positions(expr, only),
        (_, ends) if spec.is(B::List) => span(ends),
        _ => Err(is_not(spec, "a count or a range of parts")),
    }
}

fn selected(expr: &Expr, specs: &[Expr], keeps: bool) -> Result<Expr> {
    let Some((spec, deeper)) = specs.split_first() else { return Ok(expr.clone()) };
    let head = expr.call_head().ok_or_else(|| is_not(expr, "an expression with parts"))?;
    let mut chosen = span_of(expr, spec)?;
    if !keeps {
        let dropped: FxHashSet<usize> = chosen.into_iter().collect();
        chosen = (0..expr.args().len()).filter(|at| !dropped.contains(at)).collect();
    }
    let items = chosen.into_iter().map(|at| limits::nested(|| selected(&expr.args()[at], deeper, keeps)));
    Ok(Expr::call(head.clone(), collect_within_limit(items)?))
}

/// The members of some lists that others lack, sorted.
fn as_set(all: &[Expr], included: &[Expr], excluded: &[Expr]) -> Outcome {
    if let Some(other) = all.iter().find(|list| list.call_head() != all[0].call_head()) {
        return Err(is_not(other, "of the same head as the first argument"));
    }
    let mut seen: FxHashSet<&Expr> = excluded.iter().flat_map(Expr::args).collect();
    let mut members: Vec<Expr> =
        included.iter().flat_map(Expr::args).filter(|item| seen.insert(item)).cloned().collect();
    sort(&mut members);
    rearranged(&all[0], |items| *items = members)
}

fn without_cases(
    context: &mut Context,
    expr: &Expr,
    pattern: &Expr,
    levels: Levels,
    level: i64,
) -> Result<Expr> {
    if expr.is_atom() || !levels.reaches(level) {
        return Ok(expr.clone());
    }
    let mut kept = Vec::new();
    for item in expr.args() {
        let inner = limits::nested(|| without_cases(context, item, pattern, levels, level + 1))?;
        if !levels.has(level, item) || !context.matches(pattern, &inner)? {
            kept.push(inner);
        }
    }
    Ok(Expr::call(expr.head(), kept))
}

fn position(context: &mut Context, args: &[Expr]) -> Outcome {
    fn search(
        context: &mut Context,
        expr: &Expr,
        wanted: (&Expr, Levels),
        path: &mut Vec<Expr>,
        found: &mut Vec<Expr>,
    ) -> Result<()> {
        let ((pattern, levels), level) = (wanted, path.len() as i64);
        for (at, part) in (0..).zip(expr.parts()).filter(|_| levels.reaches(level + 1)) {
            path.push(Expr::int(at));
            limits::nested(|| search(context, part, wanted, path, found))?;
            path.pop();
        }
        if levels.has(level, expr) && context.matches(pattern, expr)? {
            found.push(Expr::list(path.iter().cloned()));
        }
        limits::check_size(found.len() as f64)
    }
    let (levels, mut found) = (Levels::read(args.get(2).or(Some(&B::All.into())), 0)?, Vec::new());
    search(context, &args[0], (&args[1], levels), &mut Vec::new(), &mut found)?;
    done(Expr::list(found))
}

fn partition(_: &mut Context, args: &[Expr]) -> Outcome {
    let positive =
        |arg: &Expr| count_of(arg).ok().filter(|&n| n > 0).ok_or_else(|| is_not(arg, "a positive integer"));
    let (length, offset) =
        (positive(&args[1])? as usize, positive(args.get(2).unwrap_or(&args[1]))? as usize);
    let windows = args[0].args().windows(length).step_by(offset);
    let pieces =
        collect_within_limit(windows.map(|window| Ok(Expr::call(args[0].head(), window.iter().cloned()))))?;
    rearranged(&args[0], |items| *items = pieces)
}

/// `None` if no argument has the head that is threaded over.
fn threaded(function: &Expr, args: &[Expr], over: &Expr) -> Outcome {
    let is_threaded = |arg: &Expr| arg.call_head() == Some(over);
    let Some(length) = args.iter().find(|arg| is_threaded(arg)).map(|list| list.args().len()) else {
        return Ok(None);
    };
    if args.iter().any(|arg| is_threaded(arg) && arg.args().len() != length) {
        return Err(Error::argument("lists of unequal length cannot be combined"));
    }
    let row =
        |at: usize| args.iter().map(move |arg| if is_threaded(arg) { &arg.args()[at] } else { arg }).cloned();
    done(Expr::call(
        over.clone(),
        collect_within_limit((0..length).map(|at| Ok(Expr::call(function.clone(), row(at)))))?,
    ))
}

fn map_thread(_: &mut Context, args: &[Expr]) -> Outcome {
    if !args[1].is(B::List) || !args[1].args().iter().all(|list| list.is(B::List)) {
        return Err(is_not(&args[1], "a list of lists"));
    }
    done(threaded(&args[0], args[1].args(), &B::List.into())?.unwrap_or_else(|| args[1].clone()))
}

fn array(_: &mut Context, args: &[Expr]) -> Outcome {
    let (lengths, origins) = (args[1].operands(B::List), args.get(2).unwrap_or(&ONE).operands(B::List));
    if origins.len() != 1 && origins.len() != lengths.len() {
        return Err(is_not(&args[2], "an origin for each level"));
    }
    let counts = lengths.iter().map(count_of).collect::<Result<Vec<_>>>()?;
    limits::check_size(counts.iter().map(|&count| count as f64).product())?;
    let range =
        |(&count, origin): (&u64, &Expr)| Expr::list((0..count as i64).map(|k| origin.add(&k.into())));
    let ranges: Vec<Expr> = counts.iter().zip(origins.iter().cycle()).map(range).collect();
    match ranges.split_first() {
        Some((first, later)) => super::matrices::outer(&args[0], &mut Vec::new(), first, later).map(Some),
        None => done(Expr::call(args[0].clone(), [])),
    }
}

/// A merge sort, which unlike the standard one takes any function of the user's for an order.
fn merged(context: &mut Context, order: &Expr, items: &[Expr]) -> Result<Vec<Expr>> {
    if items.len() < 2 {
        return Ok(items.to_vec());
    }
    let (left, right) = items.split_at(items.len() / 2);
    let (left, right) = (merged(context, order, left)?, merged(context, order, right)?);
    let (mut left, mut right, mut all) = (&left[..], &right[..], Vec::new());
    while let ([a, ..], [b, ..]) = (left, right) {
        let verdict = context.call_value(order, [a.clone(), b.clone()])?;
        let side = if verdict == FALSE || verdict.as_i64() == Some(-1) { &mut right } else { &mut left };
        all.extend(side.split_off_first().cloned());
    }
    Ok([&all[..], left, right].concat())
}

fn sorted(context: &mut Context, args: &[Expr]) -> Outcome {
    let Some(order) = args.get(1) else { return rearranged(&args[0], |items| sort(items)) };
    let ordered = merged(context, order, args[0].args())?;
    rearranged(&args[0], |items| *items = ordered)
}

/// Equal keys leave the items in canonical order.
fn sorted_by(context: &mut Context, args: &[Expr]) -> Outcome {
    let keyed = |item: &Expr| Ok(Expr::list([context.call_value(&args[1], [item.clone()])?, item.clone()]));
    let mut pairs = collect_within_limit(args[0].args().iter().map(keyed))?;
    sort(&mut pairs);
    rearranged(&args[0], |items| *items = pairs.iter().map(|pair| pair.args()[1].clone()).collect())
}

fn flatten(_: &mut Context, args: &[Expr]) -> Outcome {
    let is_opened = |part: &Expr| part.call_head() == args[0].call_head();
    let Some(levels) = args.get(1).filter(|levels| levels.real_infinity() != Some(1)) else {
        return rearranged(&args[0], |items| {
            *items = args[0].flattened(is_opened).into_iter().cloned().collect()
        });
    };
    let mut flat = args[0].args().to_vec();
    for _ in 0..count_of(levels)?.min(args[0].depth().into()) {
        let members = flat
            .iter()
            .flat_map(|item| if is_opened(item) { item.args() } else { std::slice::from_ref(item) });
        flat = collect_within_limit(members.cloned().map(Ok))?;
    }
    rearranged(&args[0], |items| *items = flat)
}
