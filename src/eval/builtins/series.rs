//! Series and limits, and what the other builtins do with a series.

use super::{count_of, done, is_not};
use crate::eval::Context;
use crate::eval::options::{Options, bad_option};
use crate::eval::table::{ANY, Entry, Outcome, builtin};
use crate::expr::{B, Expr, ONE, ZERO};
use crate::limits::{Error, Result};
use crate::series::{self, Data, has_series};
use crate::zero::ZeroTest;

pub(super) static ENTRIES: &[Entry] = &[
    builtin(B::Series, 2, ANY, series).on_series(as_usual),
    builtin(B::SeriesCoefficient, 2, ANY, series_coefficient).on_series(as_usual),
    builtin(B::Normal, 1, 1, |_, args| series::normal(&args[0]).map(Some)).on_series(as_usual),
    builtin(B::InverseSeries, 1, 2, |context, args| {
        series::inverse_series(&args[0], args.get(1), &context.zero_test()?).map(Some)
    })
    .on_series(as_usual),
    builtin(B::Limit, 2, ANY, limit),
    builtin(B::Residue, 2, ANY, residue),
];

/// These make series, and have no function of their own in the bindings.
pub(super) static CONSTRUCTORS: &[Entry] = &[
    builtin(B::SeriesData, 0, ANY, |_, args| match Data::of_args(args) {
        Some(data) if data.x.is_constant() => {
            Err(Error::argument("a series has no value at a point; take Normal first"))
        }
        data => Ok(data.map(|data| data.reduced().to_expr())),
    }),
    builtin(B::O, 0, ANY, order),
];

/// Any other call, such as `O[1]`, is the user's.
fn order(_: &mut Context, args: &[Expr]) -> Outcome {
    let (x, center) = match args {
        [x, center] => (x, center.clone()),
        [x] if x.base_exponent().1.as_i64() == Some(-1) => (x.base_exponent().0, Expr::infinity(ONE)),
        [shifted] => match shifted.terms() {
            [constant, x] if constant.is_constant() => (x, constant.neg()),
            _ => (shifted, ZERO),
        },
        _ => return Ok(None),
    };
    Ok(x.is_user_symbol().then(|| Data::unknown(x, &center, 1, 1).to_expr()))
}

fn test_with(context: &mut Context, options: &Options) -> Result<ZeroTest> {
    ZeroTest::new(&context.assumptions(None, options.get(B::Assumptions))?)
}

/// The series over a range `{x, center, n}`, far enough to have the power `n`.
fn expanded(context: &mut Context, expr: &Expr, range: &Expr, test: &ZeroTest) -> Result<Expr> {
    let [x, center, last] = range.operands(B::List) else {
        return Err(is_not(range, "of the form {x, center, order}"));
    };
    let whole = last.rational().and_then(|n| n.ceiling().as_i64()).ok_or_else(|| is_not(last, "an order"))?;
    context.value(&series::series(expr, x, center, whole, test)?)
}

fn series(context: &mut Context, args: &[Expr]) -> Outcome {
    let (args, options) = Options::split(args, ANY, &[B::Assumptions])?;
    let test = test_with(context, &options)?;
    args[1..].iter().try_fold(args[0].clone(), |expr, range| expanded(context, &expr, range, &test)).map(Some)
}

/// In a series of another variable, it is taken of each coefficient.
fn coefficient_in(series: &Expr, x: &Expr, power: &Expr) -> Result<Expr> {
    match Data::of(series).filter(|data| data.x != *x) {
        Some(data) => data.mapped(|inner| coefficient_in(inner, x, power)),
        None if series.is(B::List) => series.map(|member| coefficient_in(member, x, power)),
        None => series::series_coefficient(series, power),
    }
}

fn series_coefficient(context: &mut Context, args: &[Expr]) -> Outcome {
    let (args, options) = Options::split(args, ANY, &[B::Assumptions])?;
    let (test, mut found) = (test_with(context, &options)?, args[0].clone());
    for range in &args[1..] {
        found = if range.is(B::List) {
            coefficient_in(&expanded(context, &found, range, &test)?, &range.args()[0], &range.args()[2])?
        } else if has_series(&args[0]) {
            series::series_coefficient(&found, range)?
        } else {
            return Err(is_not(&found, "a series"));
        };
    }
    done(found)
}

fn limit(context: &mut Context, args: &[Expr]) -> Outcome {
    let (_, options) = Options::split(&args[1..], 1, &[B::Assumptions, B::Direction])?;
    let (x, center) = args[1].binary(B::Rule).ok_or_else(|| is_not(&args[1], "of the form x -> point"))?;
    let side = match options.get(B::Direction) {
        None => None,
        Some(given)
            if given.as_str() == Some("TwoSided")
                || given.is_symbol(B::Reals)
                || given.is_symbol(B::Automatic) =>
        {
            None
        }
        Some(given) if given.as_str() == Some("FromAbove") || given.as_i64() == Some(-1) => Some(1),
        Some(given) if given.as_str() == Some("FromBelow") || given.is_one() => Some(-1),
        Some(other) => {
            return Err(bad_option(B::Direction, other, "\"FromAbove\", \"FromBelow\" or \"TwoSided\""));
        }
    };
    series::limit(&args[0], x, center, side, &test_with(context, &options)?).map(Some)
}

fn residue(context: &mut Context, args: &[Expr]) -> Outcome {
    let (_, options) = Options::split(&args[1..], 1, &[B::Assumptions])?;
    let (x, center) = args[1].binary(B::List).ok_or_else(|| is_not(&args[1], "of the form {x, point}"))?;
    series::residue(&args[0], x, center, &test_with(context, &options)?).map(Some)
}

/// For a builtin whose own implementation takes series.
pub(in crate::eval) fn as_usual(_: &Expr) -> Outcome {
    Ok(None)
}

pub(in crate::eval) fn refused(_: &Expr) -> Outcome {
    Err(Error::argument("takes no series; Normal gives its known terms"))
}

fn with_first(call: &Expr, first: &Expr) -> Expr {
    Expr::call(call.head(), [first].into_iter().chain(&call.args()[1..]).cloned())
}

pub(super) fn on_coefficients(call: &Expr) -> Outcome {
    let subject = &call.args()[0];
    if !has_series(subject) || call.args()[1..].iter().any(has_series) {
        return refused(call);
    }
    match Data::of(subject) {
        Some(data) => {
            data.mapped(|inner| Ok(if inner.is_zero() { ZERO } else { with_first(call, inner) })).map(Some)
        }
        None if subject.head_is(|head| matches!(head, B::List | B::Times | B::Rule | B::Equal)) => {
            subject.map_raw(|part| Ok(with_first(call, part))).map(Some)
        }
        None => refused(call),
    }
}

pub(super) fn coefficient(call: &Expr) -> Outcome {
    series::coefficient(&call.args()[0], &call.args()[1], call.args().get(2).unwrap_or(&ONE)).map(Some)
}

/// CoefficientList and Exponent speak of the known terms, in powers of the series' own variables.
pub(super) fn on_known_terms(call: &Expr) -> Outcome {
    let (subject, variables) = (&call.args()[0], call.args()[1].operands(B::List));
    if subject.is(B::List) {
        return on_coefficients(call);
    }
    let is_fit = |series: &Expr| {
        Data::of(series).is_some_and(|data| {
            let has_plain_powers = data.center.is_zero() || !data.center.is_finite() && call.is(B::Exponent);
            variables.contains(&data.x)
                && has_plain_powers
                && (call.is(B::CoefficientList) || !data.coefficients.is_empty())
        })
    };
    if !subject.is(B::SeriesData) || !subject.find_all(|part| part.is(B::SeriesData)).iter().all(is_fit) {
        return refused(call);
    }
    done(with_first(call, &series::normal(subject)?))
}

/// One derivative at a time, since each must be evaluated before the next.
pub(super) fn derivative(call: &Expr) -> Outcome {
    let [subject, spec, later @ ..] = call.args() else { return Ok(None) };
    let then = |first: Expr, next: Option<Expr>| {
        Expr::call(B::D, [first].into_iter().chain(next).chain(later.iter().cloned()))
    };
    done(match spec.operands(B::List) {
        [_] if subject.is(B::List) && spec.is(B::List) => {
            then(subject.map_raw(|item| Ok(Expr::call(B::D, [item.clone(), spec.clone()])))?, None)
        }
        [variables] if variables.is(B::List) => {
            then(variables.map_raw(|x| series::derivative(subject, x))?, None)
        }
        [x] => then(series::derivative(subject, x)?, None),
        [x, order] => match count_of(order)? {
            0 => then(subject.clone(), None),
            count => then(
                series::derivative(subject, x)?,
                Some(Expr::list([x.clone(), (count as i64 - 1).into()])),
            ),
        },
        _ => return Ok(None),
    })
}
