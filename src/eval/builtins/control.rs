//! The order of evaluation, scoping and repetition.

use super::{count_of, done, is_not};
use crate::eval::Context;
use crate::eval::attributes::Attributes as A;

use crate::eval::iteration::collect_within_limit;
use crate::eval::table::{ANY, Entry, Outcome, builtin, inert};
use crate::expr::{B, Expr, NULL, TRUE};
use crate::limits::{self, Error, Result};
use crate::output::Form;

pub(super) static ENTRIES: &[Entry] = &[
    inert(B::Hold).with(A::HOLD_ALL),
    inert(B::Function).with(A::HOLD_ALL),
    builtin(B::Evaluate, 1, 1, |_, args| done(args[0].clone())),
    builtin(B::Identity, 1, 1, |_, args| done(args[0].clone())),
    builtin(B::ReleaseHold, 1, 1, |_, args| release(&args[0]).map(Some)),
    builtin(B::CompoundExpression, 0, ANY, compound).with(A::HOLD_ALL),
    builtin(B::If, 2, 4, branch).with(A::HOLD_REST),
    builtin(B::Which, 0, ANY, which).with(A::HOLD_ALL),
    builtin(B::Switch, 3, ANY, switch).with(A::HOLD_REST),
    builtin(B::Print, 0, ANY, print),
    builtin(B::Table, 2, ANY, |context, args| context.iterate_all(B::List, &args[0], &args[1..]).map(Some))
        .with(A::HOLD_ALL),
    builtin(B::Sum, 2, ANY, |context, args| context.iterate_all(B::Plus, &args[0], &args[1..]).map(Some))
        .with(A::HOLD_ALL),
    builtin(B::Product, 2, ANY, |context, args| {
        context.iterate_all(B::Times, &args[0], &args[1..]).map(Some)
    })
    .with(A::HOLD_ALL),
    builtin(B::Do, 2, ANY, |context, args| context.iterate_all(B::Do, &args[0], &args[1..]).map(Some))
        .with(A::HOLD_ALL),
    builtin(B::Nest, 3, 3, nest),
    builtin(B::Fold, 2, 3, fold),
    builtin(B::TimeConstrained, 2, 3, time_constrained).with(A::HOLD_ALL),
    builtin(B::Out, 1, 1, history),
    builtin(B::ToString, 1, 2, to_string),
    builtin(B::CForm, 1, 1, |context, args| context.printed(&args[0], Form::C).map(|_| None)),
    builtin(B::InfixForm, 1, 1, |context, args| context.printed(&args[0], Form::Infix).map(|_| None)),
    builtin(B::ToExpression, 1, 2, to_expression).with(A::LISTABLE),
    builtin(B::StringJoin, 0, ANY, string_join),
    builtin(B::While, 1, 2, |context, args| repeat(context, &args[0], &args[1..], &NULL)).with(A::HOLD_ALL),
    builtin(B::For, 3, 4, |context, args| {
        context.value(&args[0]).and_then(|_| repeat(context, &args[1], &args[3..], &args[2]))
    })
    .with(A::HOLD_ALL),
    builtin(B::Quiet, 1, 2, |context, args| limits::quietly(|| context.value(&args[0])).map(Some))
        .with(A::HOLD_ALL),
    builtin(B::NestList, 3, 3, nest_list),
    builtin(B::FixedPoint, 2, 3, fixed_point),
    builtin(B::Dispatch, 1, 1, |_, args| done(args[0].clone())),
];

fn release(expr: &Expr) -> Result<Expr> {
    expr.argument_of(B::Hold).map_or_else(|| expr.map_raw(release), |held| Ok(held.clone()))
}

fn compound(context: &mut Context, args: &[Expr]) -> Outcome {
    let Some((last, earlier)) = args.split_last() else { return done(NULL) };
    for step in earlier {
        let value = context.value(step)?;
        if value.head_is(|head| matches!(head, B::Return | B::Break | B::Continue)) {
            return done(value);
        }
    }
    done(last.clone())
}

fn branch(_: &mut Context, args: &[Expr]) -> Outcome {
    Ok(match args[0].as_builtin() {
        Some(B::True) => Some(args[1].clone()),
        Some(B::False) => Some(args.get(2).cloned().unwrap_or(NULL)),
        _ => args.get(3).cloned(),
    })
}

/// A test that is not decided leaves the call, without the tests that have failed.
fn which(context: &mut Context, args: &[Expr]) -> Outcome {
    if !args.len().is_multiple_of(2) {
        return Err(Error::argument("each test must be followed by a value"));
    }
    for (at, pair) in args.chunks(2).enumerate() {
        let test = context.value(&pair[0])?;
        match test.as_builtin() {
            Some(B::True) => return done(pair[1].clone()),
            Some(B::False) => {}
            _ => {
                return done(Expr::call(
                    B::Which,
                    [test].into_iter().chain(args[2 * at + 1..].iter().cloned()),
                ));
            }
        }
    }
    done(NULL)
}

fn switch(context: &mut Context, args: &[Expr]) -> Outcome {
    if args.len().is_multiple_of(2) {
        return Err(Error::argument("each pattern must be followed by a value"));
    }
    for pair in args[1..].chunks(2) {
        let pattern = context.value(&pair[0])?;
        if context.matches(&pattern, &args[0])? {
            return done(pair[1].clone());
        }
    }
    Ok(None)
}

fn print(context: &mut Context, args: &[Expr]) -> Outcome {
    let mut line = String::new();
    for arg in args {
        match arg.as_str() {
            Some(text) => line.push_str(text),
            None => line.push_str(&context.printed(arg, Form::Input)?),
        }
    }
    limits::poll()?;
    context.effects += 1;
    match context.printer.clone() {
        Some(printer) => limits::with_host_stack(|| printer(&line))?,
        None => limits::warn(format!("Print: {line}")),
    }
    done(NULL)
}

fn nest(context: &mut Context, args: &[Expr]) -> Outcome {
    (0..count_of(&args[2])?)
        .try_fold(args[1].clone(), |value, _| context.call_value(&args[0], [value]))
        .map(Some)
}

fn nest_list(context: &mut Context, args: &[Expr]) -> Outcome {
    let mut value = args[1].clone();
    let later = (0..count_of(&args[2])?).map(|_| {
        value = context.call_value(&args[0], [value.clone()])?;
        Ok(value.clone())
    });
    done(Expr::list(collect_within_limit([Ok(args[1].clone())].into_iter().chain(later))?))
}

/// Decimals are the same if they differ only in their last bits.
fn fixed_point(context: &mut Context, args: &[Expr]) -> Outcome {
    let (most, mut value) = (args.get(2).map(count_of).transpose()?, args[1].clone());
    for _ in 0..most.unwrap_or(limits::current().iterations) {
        let next = context.call_value(&args[0], [value.clone()])?;
        if next == value
            || !next.is_exact() && crate::functions::compare(B::Equal, &next, &value)? == Some(true)
        {
            return done(next);
        }
        value = next;
    }
    if most.is_some() { done(value) } else { Err(crate::eval::evaluator::iteration_limit(&args[1])) }
}

fn repeat(context: &mut Context, test: &Expr, body: &[Expr], step: &Expr) -> Outcome {
    while context.value(test)? == TRUE {
        limits::tick()?;
        let value = body.first().map_or(Ok(NULL), |body| context.value(body))?;
        if value.is(B::Return) {
            return done(value);
        }
        if value.is(B::Break) {
            break;
        }
        context.value(step)?;
    }
    done(NULL)
}

fn string_join(_: &mut Context, args: &[Expr]) -> Outcome {
    let mut text = String::new();
    for piece in args.iter().flat_map(|arg| arg.flattened(|part| part.is(B::List))) {
        text += piece.as_str().ok_or_else(|| is_not(piece, "a string"))?;
        limits::check_size(text.len() as f64 / 2.0)?;
    }
    done(Expr::string(text))
}

/// Text that does not read is a bad argument, since the input that has it did.
fn to_expression(_: &mut Context, args: &[Expr]) -> Outcome {
    let text = args[0].as_str().ok_or_else(|| is_not(&args[0], "a string"))?;
    let read = match args.get(1).map(Expr::as_builtin) {
        None | Some(Some(B::InputForm)) => crate::syntax::parse(text),
        Some(Some(B::InfixForm)) => crate::infix::read(text, &Default::default()),
        Some(_) => return Err(is_not(&args[1], "InputForm or InfixForm")),
    };
    read.map(Some).map_err(|error| {
        if error.kind() == limits::ErrorKind::Syntax { Error::argument(error.message()) } else { error }
    })
}

fn fold(context: &mut Context, args: &[Expr]) -> Outcome {
    let list = &args[args.len() - 1];
    let mut items = args[1..args.len() - 1].iter().chain(list.args()).cloned();
    let first = items.next().filter(|_| !list.is_atom()).ok_or_else(|| is_not(list, "a list to fold"))?;
    items.try_fold(first, |value, item| context.call_value(&args[0], [value, item])).map(Some)
}

/// A positive number of seconds, or infinity.
pub(super) fn seconds(expr: &Expr) -> Result<f64> {
    let finite = crate::functions::numeric(expr, crate::number::Precision::Machine)?
        .number()
        .filter(|n| n.is_positive())
        .map(|n| n.to_f64());
    finite
        .or((expr.real_infinity() == Some(1)).then_some(f64::INFINITY))
        .ok_or_else(|| is_not(expr, "a positive number of seconds"))
}

fn time_constrained(context: &mut Context, args: &[Expr]) -> Outcome {
    let seconds = seconds(&context.value(&args[1])?)?;
    let value = limits::within_time(seconds, || context.value(&args[0]))?;
    done(value.or_else(|| args.get(2).cloned()).unwrap_or_else(|| Expr::named("$Aborted")))
}

fn history(context: &mut Context, args: &[Expr]) -> Outcome {
    let position = |index: i64| {
        if index < 0 {
            context.history.len().checked_sub(index.unsigned_abs() as usize)
        } else {
            (index as usize).checked_sub(1)
        }
    };
    let value = args[0].as_i64().and_then(position).and_then(|at| context.history.get(at));
    value.cloned().map(Some).ok_or_else(|| {
        Error::argument(
            "% and Out stand for an earlier result, and there is no such result; a remainder is Mod[a, b]",
        )
    })
}

fn to_string(context: &mut Context, args: &[Expr]) -> Outcome {
    let form = match args.get(1).map(Expr::as_builtin) {
        None if args[0].as_str().is_some() => return done(args[0].clone()),
        None | Some(Some(B::InputForm)) => Form::Input,
        Some(Some(B::FullForm)) => Form::Full,
        Some(Some(B::TeXForm)) => Form::TeX,
        Some(Some(B::CForm)) => Form::C,
        Some(Some(B::InfixForm)) => Form::Infix,
        Some(_) => return Err(is_not(&args[1], "InputForm, FullForm, TeXForm, CForm or InfixForm")),
    };
    let text = Expr::string(context.printed(&args[0], form)?);
    limits::check_size(text.size() as f64 * 16.0)?;
    done(text)
}
