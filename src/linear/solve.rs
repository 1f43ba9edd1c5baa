//! Solve, for linear systems and for one rational equation. It gives all the solutions or an error.

use super::{Echelon, Matrix};
use crate::algebra::{self, Domain, Ring, Style};
use crate::expr::{B, Expr, FALSE, TRUE, ZERO, sort};
use crate::functions::{call, with_exact_numbers};
use crate::limits::{self, Error, Result};
use crate::simplify::decide_zero;
use crate::syntax::brief;

/// The values of some of the unknowns.
type Solution = Vec<(Expr, Expr)>;

/// What must be zero. `None` if an equation is False.
fn differences(equations: &Expr) -> Result<Option<Vec<Expr>>> {
    let mut found = Vec::new();
    for equation in equations.operands(B::List).iter().flat_map(|own| own.operands(B::And)) {
        match equation.args() {
            _ if *equation == TRUE => {}
            _ if *equation == FALSE => return Ok(None),
            _ if equation.is(B::List) => match limits::nested(|| differences(equation))? {
                Some(inner) => found.extend(inner),
                None => return Ok(None),
            },
            sides if equation.is(B::Equal) && equation.is_finite() => {
                sides.windows(2).try_for_each(|pair| subtract(&pair[0], &pair[1], &mut found))?;
            }
            _ => {
                return Err(Error::argument(format!(
                    "{} is not an equation, which is written with ==",
                    brief(equation)
                )));
            }
        }
    }
    Ok(Some(found))
}

/// A number on one side stands for each entry of a list on the other.
fn subtract(left: &Expr, right: &Expr, found: &mut Vec<Expr>) -> Result<()> {
    let lengths = [left, right].map(|side| side.is(B::List).then(|| side.args().len()));
    let entry =
        |side: &Expr, at: usize| if side.is(B::List) { side.args()[at].clone() } else { side.clone() };
    match lengths {
        [None, None] => found.push(call(B::Plus, [left.clone(), right.neg()])),
        [Some(a), Some(b)] if a != b => {
            return Err(Error::argument("the sides of an equation differ in length"));
        }
        [Some(count), _] | [_, Some(count)] => (0..count)
            .try_for_each(|at| limits::nested(|| subtract(&entry(left, at), &entry(right, at), found)))?,
    }
    Ok(())
}

fn check_rational(difference: &Expr, unknowns: &[Expr]) -> Result<()> {
    let mut tangled = None;
    difference.walk(&mut |part| {
        let opens = part.is(B::Plus)
            || part.is(B::Times)
            || part.binary(B::Power).is_some_and(|(_, n)| n.is_integer());
        if !opens && !part.is_atom() && !unknowns.contains(part) && unknowns.iter().any(|x| part.contains(x))
        {
            tangled = Some(part);
        }
        opens
    });
    tangled.map_or(Ok(()), |part| {
        Err(Error::argument(format!("{} is not rational in the unknowns", brief(part))))
    })
}

/// The coefficients of the unknowns in each numerator, and then the right side. `None` unless all are linear.
fn linear_rows(differences: &[Expr], unknowns: &[Expr]) -> Result<Option<Matrix>> {
    let mut ring = Ring::new(differences.iter().chain(unknowns), Style::default())?;
    let Some(places) = unknowns.iter().map(|x| ring.position(x)).collect::<Option<Vec<usize>>>() else {
        return Ok(None);
    };
    let mut rows = Vec::new();
    for difference in differences {
        let value = ring.convert(difference)?;
        let column = |exponents: &mut [u64]| {
            let degree: u64 = places.iter().map(|&at| exponents[at].min(2)).sum();
            let found = places.iter().position(|&at| std::mem::take(&mut exponents[at]) > 0);
            (degree <= 1).then_some(found.unwrap_or(places.len()))
        };
        let mut row = vec![ZERO; places.len() + 1];
        for (column, coefficient) in ring.numerator_poly(&value)?.group_by(column)? {
            let Some(column) = column else { return Ok(None) };
            row[column] =
                ring.scaled_expr(&coefficient, &if column == places.len() { -1 } else { 1 }.into())?;
        }
        rows.push(row);
    }
    Ok(Some(Matrix(rows)))
}

/// The unknowns come in the order in which they are solved for.
fn solve_linear(system: &Matrix, unknowns: &[Expr]) -> Result<Option<Solution>> {
    let Echelon { rows, pivots } = system.echelon()?;
    let solved = |(row, &pivot): (&Vec<Expr>, &usize)| {
        let free = (pivot + 1..unknowns.len()).map(|at| row[at].neg().mul(&unknowns[at]));
        Some((unknowns.get(pivot)?.clone(), call(B::Plus, free.chain([row[unknowns.len()].clone()]))))
    };
    Ok(rows.iter().zip(&pivots).rev().map(solved).collect())
}

/// Whether no denominator of the equations as they were written vanishes.
fn is_admissible(solution: &Solution, equations: &Expr) -> Result<bool> {
    let values = solution.iter().cloned().collect();
    let divides = |part: &Expr| {
        part.base_exponent().1.is_negative_number() && solution.iter().any(|own| part.contains(&own.0))
    };
    for power in equations.find_all(divides) {
        let divisor = power.base_exponent().0;
        let value = limits::attempt(u64::MAX, || divisor.substitute(&values))?.filter(Expr::is_finite);
        match value.map_or(Ok(Some(true)), |value| decide_zero(&value))? {
            Some(true) => return Ok(false),
            Some(false) => {}
            None => {
                return Err(Error::argument(format!(
                    "it is not known whether {} is zero at a solution",
                    brief(divisor)
                )));
            }
        }
    }
    Ok(true)
}

fn solve_one(difference: &Expr, x: &Expr) -> Result<Vec<Solution>> {
    let mut roots = algebra::roots(difference, x)?;
    sort(&mut roots);
    Ok(roots.into_iter().map(|root| vec![(x.clone(), root)]).collect())
}

fn solve_exactly(differences: &[Expr], unknowns: &[Expr], equations: &Expr) -> Result<Expr> {
    let last_first: Vec<Expr> = unknowns.iter().rev().cloned().collect();
    let solutions = match (linear_rows(differences, &last_first)?, differences, unknowns) {
        (Some(system), ..) => Vec::from_iter(solve_linear(&system, &last_first)?),
        (None, [difference], _) if decide_zero(difference)? == Some(true) => vec![Vec::new()],
        (None, [difference], [x]) => solve_one(difference, x)?,
        _ => return Err(Error::argument("the equations are not linear, nor one equation in one unknown")),
    };
    let mut kept = Vec::new();
    for solution in solutions {
        if is_admissible(&solution, equations)? {
            kept.push(Expr::list(solution.into_iter().map(|(x, value)| Expr::call(B::Rule, [x, value]))));
        }
    }
    Ok(Expr::list(kept))
}

pub(crate) fn solve(equations: &Expr, unknowns: &[Expr]) -> Result<Expr> {
    for (at, x) in unknowns.iter().enumerate() {
        if !x.is_user_symbol() && !x.is_unknown_call() || unknowns[..at].contains(x) {
            return Err(Error::argument(format!("{} is not a variable, or is listed twice", brief(x))));
        }
    }
    let Some(mut differences) = differences(equations)? else { return Ok(Expr::list([])) };
    differences.iter().try_for_each(|difference| check_rational(difference, unknowns))?;
    if differences.is_empty() {
        return Ok(Expr::list([Expr::list([])]));
    }
    // Factor splits a polynomial with decimals at its numeric roots.
    if let ([only], [_]) = (&mut differences[..], unknowns)
        && !only.is_exact()
    {
        *only = algebra::factor(only, &Domain::Rationals)?;
    }
    let all = Expr::list([Expr::list(differences), equations.clone()]);
    with_exact_numbers(&all, |exact| solve_exactly(exact.args()[0].args(), unknowns, &exact.args()[1]))
}
