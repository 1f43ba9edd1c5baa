//! Matrices, equations and series.

use super::{count_of, done, is_not, series};
use crate::algebra;
use crate::eval::Context;
use crate::eval::attributes::Attributes as A;
use crate::eval::iteration::collect_within_limit;
use crate::eval::options::{Options, bad_option};
use crate::eval::table::{ANY, Entry, Outcome, builtin, unfolding};
use crate::expr::{B, Expr, ZERO};
use crate::limits::{self, Error, Result};
use crate::linear::{self, Matrix};

pub(super) static ENTRIES: &[Entry] = &[
    builtin(B::Dot, 1, ANY, dot).on_series(series::as_usual).on_graphs().with(A::FLAT).with(A::ONE_IDENTITY),
    builtin(B::Transpose, 1, 1, |_, args| {
        on_lists(args, || Ok(Matrix::read(&args[0])?.transposed()?.to_expr()))
    })
    .on_series(series::as_usual)
    .on_graphs(),
    builtin(B::Dimensions, 1, 1, |_, args| {
        done(Expr::list(linear::dimensions(&args[0])?.into_iter().map(|length| Expr::int(length as i64))))
    })
    .on_series(series::as_usual)
    .on_graphs(),
    builtin(B::IdentityMatrix, 1, 1, |_, args| {
        done(Matrix::identity(count_of(&args[0])? as usize)?.to_expr())
    }),
    builtin(B::DiagonalMatrix, 1, 1, |_, args| on_lists(args, || diagonal(args[0].args())))
        .on_series(series::as_usual)
        .on_graphs(),
    builtin(B::Tr, 1, 1, |_, args| on_lists(args, || linear::trace(&args[0]))).on_graphs(),
    builtin(B::Cross, 1, 2, |_, args| on_lists(args, || linear::cross(args))).on_graphs(),
    builtin(B::Outer, 2, ANY, |_, args| {
        on_lists(&args[1..], || outer(&args[0], &mut Vec::new(), &args[1], &args[2..]))
    })
    .on_series(series::as_usual)
    .on_graphs(),
    builtin(B::Det, 1, 1, |context, args| {
        on_lists(args, || Matrix::read_square(&args[0])?.determinant(&context.zero_test()?))
    }),
    builtin(B::Inverse, 1, 1, |context, args| {
        on_lists(args, || Ok(Matrix::read_square(&args[0])?.inverse(&context.zero_test()?)?.to_expr()))
    }),
    builtin(B::MatrixPower, 2, 2, |context, args| {
        on_lists(&args[..1], || Matrix::read_square(&args[0])?.power(whole(&args[1])?, &context.zero_test()?))
    }),
    builtin(B::LinearSolve, 2, ANY, linear_solve).on_graphs(),
    builtin(B::RowReduce, 1, 1, |context, args| {
        on_lists(args, || Ok(Matrix::read_values(&args[0])?.row_reduced(&context.zero_test()?)?.to_expr()))
    }),
    builtin(B::NullSpace, 1, 1, |context, args| {
        on_lists(args, || Matrix::read_values(&args[0])?.null_space(&context.zero_test()?))
    }),
    builtin(B::MatrixRank, 1, 1, |context, args| {
        on_lists(args, || Ok(Expr::int(Matrix::read_values(&args[0])?.rank(&context.zero_test()?)? as i64)))
    }),
    builtin(B::CharacteristicPolynomial, 2, 2, characteristic_polynomial),
    builtin(B::Solve, 1, 2, |context, args| {
        let unknowns = args
            .get(1)
            .map_or_else(|| algebra::variables(&args[0]), |given| given.operands(B::List).to_vec());
        linear::solve(&args[0], &unknowns, &context.zero_test()?).map(Some)
    }),
];

/// A symbol may stand for a list that comes later, so a call on one waits without a warning.
fn on_lists(args: &[Expr], operation: impl FnOnce() -> Result<Expr>) -> Outcome {
    match args.iter().find(|arg| !arg.is(B::List)) {
        Some(other) if other.is_constant() || other.as_str().is_some() => Err(is_not(other, "a list")),
        Some(_) => Ok(None),
        None => operation().map(Some),
    }
}

fn whole(expr: &Expr) -> Result<i64> {
    expr.as_i64().ok_or_else(|| is_not(expr, "an integer that fits a word"))
}

fn dot(_: &mut Context, args: &[Expr]) -> Outcome {
    let mut kept: Vec<Expr> = Vec::new();
    for next in args {
        match kept.last_mut() {
            Some(last) if last.is(B::List) && next.is(B::List) => *last = linear::dot(last, next)?,
            _ => kept.push(next.clone()),
        }
    }
    done(if kept.len() > 1 { Expr::call(B::Dot, kept) } else { kept.swap_remove(0) })
}

fn diagonal(entries: &[Expr]) -> Result<Expr> {
    Ok(Matrix::from_fn(entries.len(), entries.len(), |i, j| if i == j { entries[i].clone() } else { ZERO })?
        .to_expr())
}

pub(super) fn outer(function: &Expr, chosen: &mut Vec<Expr>, current: &Expr, later: &[Expr]) -> Result<Expr> {
    if current.is(B::List) {
        let items = current.args().iter().map(|item| limits::nested(|| outer(function, chosen, item, later)));
        return Ok(Expr::call(B::List, collect_within_limit(items)?));
    }
    chosen.push(current.clone());
    let result = match later.split_first() {
        Some((next, rest)) => limits::nested(|| outer(function, chosen, next, rest)),
        None => Ok(Expr::call(function.clone(), chosen.iter().cloned())),
    };
    chosen.pop();
    result
}

fn linear_solve(context: &mut Context, args: &[Expr]) -> Outcome {
    let (args @ [matrix, right], options) = Options::split(args, 2, &[B::Method])? else {
        return Err(Error::argument("takes a matrix and a right side"));
    };
    let test = context.zero_test()?;
    on_lists(args, || match options.get(B::Method).filter(|method| !method.is_symbol(B::Automatic)) {
        None => unfolding(&Expr::list(args.iter().cloned()), || {
            with_columns(right, |columns| Matrix::read_values(matrix)?.solution(columns, &test))
        }),
        Some(method) if method.as_str() == Some("LU") => {
            with_columns(right, |columns| Matrix::read_square(matrix)?.unexpanded_solution(columns, &test))
        }
        Some(method) => Err(bad_option(B::Method, method, "Automatic or \"LU\"")),
    })
}

/// Solves for a right side that is a vector or a matrix, and gives the solution its shape.
fn with_columns(right: &Expr, solve: impl FnOnce(&Matrix) -> Result<Option<Matrix>>) -> Result<Expr> {
    let is_vector = !right.args().iter().any(|entry| entry.is(B::List));
    let columns = if is_vector {
        Expr::list(right.args().iter().map(|entry| Expr::list([entry.clone()])))
    } else {
        right.clone()
    };
    let solution = solve(&Matrix::read_values(&columns)?)?;
    let solution = solution
        .ok_or_else(|| Error::argument("the matrix is singular, and the system has no solution"))?
        .to_expr();
    Ok(if is_vector { Expr::list(solution.args().iter().map(|row| row.args()[0].clone())) } else { solution })
}

fn characteristic_polynomial(context: &mut Context, args: &[Expr]) -> Outcome {
    if args[1].head_is(B::is_container) || !args[1].is_finite() {
        return Err(is_not(&args[1], "a variable"));
    }
    on_lists(&args[..1], || {
        Matrix::read_square(&args[0])?.characteristic_polynomial(&args[1], &context.zero_test()?)
    })
}
