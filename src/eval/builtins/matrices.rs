//! Matrices.

use super::{count_of, done, is_not, series};
use crate::algebra;
use crate::eval::Context;
use crate::eval::attributes::Attributes as A;
use crate::eval::iteration::collect_within_limit;
use crate::eval::options::{Options, bad_option};
use crate::eval::table::{ANY, Entry, Outcome, builtin, unfolding};
use crate::expr::{B, Expr, ZERO};
use crate::flint::modular::Prime;
use crate::limits::{self, Error, Result};
use crate::linear::{self, Matrix, Scalars};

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
    builtin(B::Det, 1, ANY, determinant),
    builtin(B::Inverse, 1, ANY, |context, args| {
        eliminating(context, args, |list, scalars| Ok(Matrix::read_square(list)?.inverse(scalars)?.to_expr()))
    }),
    builtin(B::MatrixPower, 2, 2, |context, args| {
        on_lists(&args[..1], || Matrix::read_square(&args[0])?.power(whole(&args[1])?, &context.zero_test()?))
    }),
    builtin(B::LinearSolve, 2, ANY, linear_solve).on_graphs(),
    builtin(B::RowReduce, 1, ANY, |context, args| {
        eliminating(context, args, |list, scalars| {
            Ok(Matrix::read_values(list)?.row_reduced(scalars)?.to_expr())
        })
    }),
    builtin(B::NullSpace, 1, ANY, |context, args| {
        eliminating(context, args, |list, scalars| Matrix::read_values(list)?.null_space(scalars))
    }),
    builtin(B::MatrixRank, 1, ANY, rank),
    builtin(B::CharacteristicPolynomial, 2, 2, characteristic_polynomial),
    builtin(B::Eigenvalues, 1, 2, |context, args| eigensystem(context, args, Some(0))),
    builtin(B::Eigenvectors, 1, 2, |context, args| eigensystem(context, args, Some(1))),
    builtin(B::Eigensystem, 1, 2, |context, args| eigensystem(context, args, None)),
    builtin(B::MatrixExp, 1, 2, |context, args| {
        on_lists(args, || {
            let exponential = Matrix::read_square(&args[0])?.exponential(&context.zero_test()?)?;
            args.get(1).map_or(Ok(exponential.clone()), |vector| linear::dot(&exponential, vector))
        })
    }),
    builtin(B::Norm, 1, 2, norm),
    builtin(B::ConjugateTranspose, 1, 1, |_, args| {
        on_lists(args, || Ok(Matrix::read_values(&args[0])?.conjugate_transposed()?.to_expr()))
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

/// The option `Modulus`, unless it is 0.
fn modulus(options: &Options) -> Result<Option<Prime>> {
    let Some(given) = options.get(B::Modulus).filter(|given| !given.is_zero()) else { return Ok(None) };
    let prime = given.number().map(Prime::new).transpose()?.flatten();
    prime.map(Some).ok_or_else(|| bad_option(B::Modulus, given, "a prime"))
}

/// Runs a method of elimination, and brings its result into the range of the modulus.
fn with_scalars(
    context: &mut Context,
    options: &Options,
    method: impl FnOnce(Scalars) -> Result<Expr>,
) -> Result<Expr> {
    let prime = modulus(options)?;
    let result = method(Scalars { test: &context.zero_test()?, modulus: prime.as_ref() })?;
    prime.map_or(Ok(result.clone()), |prime| algebra::coefficients_modulo(&result, prime.value()))
}

fn eliminating(context: &mut Context, args: &[Expr], method: fn(&Expr, Scalars) -> Result<Expr>) -> Outcome {
    let (args, options) = Options::split(args, 1, &[B::Modulus])?;
    on_lists(args, || with_scalars(context, &options, |scalars| method(&args[0], scalars)))
}

fn rank(context: &mut Context, args: &[Expr]) -> Outcome {
    let (args, options) = Options::split(args, 1, &[B::Modulus])?;
    let (test, prime) = (context.zero_test()?, modulus(&options)?);
    let scalars = Scalars { test: &test, modulus: prime.as_ref() };
    on_lists(args, || Ok(Expr::int(Matrix::read_values(&args[0])?.rank(scalars)? as i64)))
}

/// A determinant is a polynomial in the entries, so any modulus will do.
fn determinant(context: &mut Context, args: &[Expr]) -> Outcome {
    let (args, options) = Options::split(args, 1, &[B::Modulus])?;
    on_lists(args, || {
        let test = context.zero_test()?;
        let Some(given) = options.get(B::Modulus).filter(|given| !given.is_zero()) else {
            return Matrix::read_square(&args[0])?.determinant(&test);
        };
        let modulus = given.number().filter(|n| n.is_integer() && n.is_positive());
        let modulus = modulus.ok_or_else(|| bad_option(B::Modulus, given, "a positive integer"))?;
        let entries = algebra::expand(&Matrix::read_square(&args[0])?.to_expr())?;
        if !entries.is_exact() || entries.any(&|part| part.base_exponent().1.is_negative_number()) {
            return Err(Error::argument("with a modulus, the entries must be exact polynomials"));
        }
        let reduced = Matrix::read(&algebra::coefficients_modulo(&entries, modulus)?)?;
        algebra::coefficients_modulo(&algebra::expand(&reduced.determinant(&test)?)?, modulus)
    })
}

/// The values and the vectors, or one of the two. A count takes so many first, or last if it is negative.
fn eigensystem(context: &mut Context, args: &[Expr], only: Option<usize>) -> Outcome {
    on_lists(&args[..1], || {
        let matrix = Matrix::read_square(&args[0])?;
        let order = matrix.height() as i64;
        let count = args.get(1).map_or(Ok(order), whole)?;
        if count.unsigned_abs() > order as u64 {
            return Err(Error::argument(format!("the matrix has only {order} eigenvalues")));
        }
        let range = if count < 0 { order + count..order } else { 0..count };
        let both = matrix.eigensystem(only != Some(0), &context.zero_test()?)?;
        let taken = |at: usize| {
            Expr::list(both.args()[at].args()[range.start as usize..range.end as usize].iter().cloned())
        };
        Ok(only.map_or_else(|| Expr::list([taken(0), taken(1)]), taken))
    })
}

fn norm(context: &mut Context, args: &[Expr]) -> Outcome {
    if args[0].is_constant() {
        return done(args[0].apply(B::Abs));
    }
    on_lists(&args[..1], || linear::norm(&args[0], args.get(1).unwrap_or(&2.into()), &context.zero_test()?))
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
    let (args @ [matrix, right], options) = Options::split(args, 2, &[B::Method, B::Modulus])? else {
        return Err(Error::argument("takes a matrix and a right side"));
    };
    on_lists(args, || match options.get(B::Method).filter(|method| !method.is_symbol(B::Automatic)) {
        None => unfolding(&Expr::list(args.iter().cloned()), || {
            with_scalars(context, &options, |scalars| {
                with_columns(right, |columns| Matrix::read_values(matrix)?.solution(columns, scalars))
            })
        }),
        Some(_) if modulus(&options)?.is_some() => {
            Err(Error::argument("Modulus cannot be combined with a method"))
        }
        Some(method) if method.as_str() == Some("LU") => {
            let test = context.zero_test()?;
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
