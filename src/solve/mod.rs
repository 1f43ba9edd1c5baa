//! Solve. It gives all the solutions and no others, or an error.
//!
//! | File | Job |
//! | --- | --- |
//! | `problem` | reads the equations, and the conditions beside them |
//! | `rational` | linear systems and one rational equation, with decimals too |
//! | `systems` | polynomial systems, by Gröbner bases |
//! | `candidates`, `inverses` | any other equations: values among which the solutions must be |
//! | `selection` | proves or drops each of those, and applies the conditions |

mod candidates;
mod inverses;
mod problem;
mod rational;
mod selection;
mod systems;

use crate::expr::{B, Expr};
use crate::functions::{Rounding, differentiate, made_exact, numeric};
use crate::limits::{Error, ErrorKind, Result};
use crate::linear::Matrix;
use crate::number::Precision;
use crate::syntax::brief;
use crate::zero::ZeroTest;
use candidates::Search;
use problem::Problem;
use rustc_hash::FxHashSet;
use selection::Selection;

/// The values of some of the unknowns.
type Solution = Vec<(Expr, Expr)>;

fn has_any(expr: &Expr, unknowns: &[Expr]) -> bool {
    unknowns.iter().any(|unknown| expr.contains(unknown))
}

fn at(expr: &Expr, solution: &Solution) -> Result<Expr> {
    expr.substitute(&solution.iter().cloned().collect())
}

fn infinitely_many() -> Error {
    Error::argument("the equations are not linear, and are not shown to have finitely many solutions")
}

/// The domain is `Complexes`, `Reals`, or a part of those such as `Integers`.
pub(crate) fn solve(statement: &Expr, unknowns: &[Expr], domain: &Expr, test: &ZeroTest) -> Result<Expr> {
    let mut seen = FxHashSet::default();
    if let Some(x) = unknowns.iter().find(|x| !x.is_user_symbol() && !x.is_unknown_call() || !seen.insert(*x))
    {
        return Err(Error::argument(format!("{} is not a variable, or is listed twice", brief(x))));
    }
    let (problems, mut solutions) = (problem::alternatives(statement)?, Vec::new());
    for problem in &problems {
        let mut selection = Selection::new(problem, unknowns, domain, test)?;
        let found = solutions_of(problem, unknowns, &mut selection)?;
        solutions.extend(selection.meeting_conditions(found)?);
    }
    if problems.len() > 1 {
        solutions = selection::distinct(solutions, test)?;
    }
    let rules = |solution: Solution| {
        Expr::list(solution.into_iter().map(|(x, value)| Expr::call(B::Rule, [x, value])))
    };
    Ok(Expr::list(solutions.into_iter().map(rules)))
}

fn solutions_of(problem: &Problem, unknowns: &[Expr], selection: &mut Selection) -> Result<Vec<Solution>> {
    let precision = Expr::list(problem.equations.iter().cloned()).precision();
    let is_single = problem.equations.len() == 1 && unknowns.len() == 1;
    match rational::solve(&problem.equations, unknowns, selection.test()) {
        Ok(Some(solutions)) => return Ok(solutions),
        Ok(None) => {}
        // The roots of a polynomial with decimals are fitted only if it is real, and of moderate degree.
        Err(error) if error.kind() == ErrorKind::Argument && precision.is_some() && is_single => {}
        Err(error) => return Err(error),
    }
    let Some(precision) = precision else { return proven_solutions(&problem.equations, unknowns, selection) };
    check_determined(problem, unknowns, selection.test())?;
    let exact: Vec<Expr> = problem.equations.iter().map(made_exact).collect::<Result<_>>()?;
    let mut solutions = proven_solutions(&exact, unknowns, selection)?;
    let rounding = Rounding::of(&Expr::list(problem.equations.iter().cloned()));
    for (_, value) in solutions.iter_mut().flatten() {
        *value = if value.is_constant() { numeric(value, precision)? } else { rounding.restore(value)? };
    }
    Ok(solutions)
}

/// Rounding takes away the solutions of a system with more equations than it needs.
fn check_determined(problem: &Problem, unknowns: &[Expr], test: &ZeroTest) -> Result<()> {
    let differences = problem::differences(&problem.equations);
    if differences.len() == unknowns.len() {
        let row =
            |difference| unknowns.iter().map(|x| differentiate(difference, x)).collect::<Result<Vec<_>>>();
        let rows = differences
            .iter()
            .map(|difference| row(difference).map(Expr::list))
            .collect::<Result<Vec<_>>>()?;
        if Matrix::read_values(&Expr::list(rows))?.rank(test.into())? == unknowns.len() {
            return Ok(());
        }
    }
    Err(Error::argument(
        "equations with decimals that are not linear must be independent, and as many as the unknowns",
    ))
}

fn proven_solutions(
    equations: &[Expr],
    unknowns: &[Expr],
    selection: &mut Selection,
) -> Result<Vec<Solution>> {
    let differences = problem::differences(equations);
    let are_sure = differences.iter().all(|difference| rational::is_rational_in(difference, unknowns));
    let mut solutions = Vec::new();
    for candidate in (Search { selection }).candidates(&differences, unknowns)? {
        let value_of = |x: &Expr| candidate.iter().find(|(unknown, _)| unknown == x).cloned();
        let mut candidate: Solution =
            unknowns.iter().map(value_of).collect::<Option<_>>().ok_or_else(infinitely_many)?;
        if !are_sure {
            selection.tidy(&mut candidate)?;
        }
        if selection.is_defined(equations, &candidate)?
            && (are_sure || selection.satisfies(&differences, &candidate)?)
        {
            solutions.push(candidate);
        }
    }
    if !are_sure {
        solutions = selection::distinct(solutions, selection.test())?;
    }
    sort_by_value(&mut solutions)?;
    Ok(solutions)
}

/// Real values come first, in ascending order, and those with parameters last.
fn sort_by_value(solutions: &mut Vec<Solution>) -> Result<()> {
    let mut keyed = Vec::new();
    for solution in std::mem::take(solutions) {
        let mut key = Vec::new();
        for (_, value) in &solution {
            let ball = crate::functions::enclose(value, 128)?;
            let number =
                ball.map(|ball| ball.to_number(Precision::Machine)).filter(|number| number.is_finite());
            let rank = number.as_ref().map_or(2, |number| u8::from(!number.is_real()));
            key.push((rank, number.map_or_else(|| value.clone(), Expr::from)));
        }
        keyed.push((key, solution));
    }
    keyed.sort();
    solutions.extend(keyed.into_iter().map(|(_, solution)| solution));
    Ok(())
}
