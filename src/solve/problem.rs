//! The statement that Solve is given, as alternatives.

use crate::expr::{B, Expr, FALSE, TRUE};
use crate::functions::call;
use crate::limits::{self, Error, Result};
use crate::syntax::brief;

/// All of its statements hold together.
#[derive(Clone, Default)]
pub(super) struct Problem {
    /// Each has two sides, which are not lists.
    pub equations: Vec<Expr>,
    /// Inequalities and the like, which select among the solutions.
    pub conditions: Vec<Expr>,
}

/// What must be zero.
pub(super) fn differences(equations: &[Expr]) -> Vec<Expr> {
    let difference = |equation: &Expr| call(B::Plus, [equation.args()[0].clone(), equation.args()[1].neg()]);
    equations.iter().map(difference).collect()
}

/// A number on one side stands for each entry of a list on the other.
fn equate(left: &Expr, right: &Expr, equations: &mut Vec<Expr>) -> Result<()> {
    let lengths = [left, right].map(|side| side.is(B::List).then(|| side.args().len()));
    let entry =
        |side: &Expr, at: usize| if side.is(B::List) { side.args()[at].clone() } else { side.clone() };
    match lengths {
        [None, None] => equations.push(Expr::call(B::Equal, [left.clone(), right.clone()])),
        [Some(a), Some(b)] if a != b => {
            return Err(Error::argument("the sides of an equation differ in length"));
        }
        [Some(count), _] | [_, Some(count)] => (0..count)
            .try_for_each(|at| limits::nested(|| equate(&entry(left, at), &entry(right, at), equations)))?,
    }
    Ok(())
}

fn is_condition(statement: &Expr) -> bool {
    match statement.builtin_head() {
        Some(B::And | B::Or) => statement.descend(|| statement.args().iter().all(is_condition)),
        Some(B::Equal) | None => false,
        Some(head) => head.is_comparison() || matches!(head, B::Inequality | B::Element),
    }
}

/// Adds a statement to each of the alternatives.
fn conjoin(mut problems: Vec<Problem>, statement: &Expr) -> Result<Vec<Problem>> {
    match statement.builtin_head() {
        _ if *statement == TRUE => {}
        _ if *statement == FALSE => problems.clear(),
        Some(B::List | B::And) => {
            for member in statement.args() {
                problems = limits::nested(|| conjoin(problems, member))?;
            }
        }
        _ if is_condition(statement) => {
            problems.iter_mut().for_each(|problem| problem.conditions.push(statement.clone()));
        }
        Some(B::Or) => {
            let (common, mut size) = (std::mem::take(&mut problems), 0);
            for member in statement.args() {
                for problem in limits::nested(|| conjoin(common.clone(), member))? {
                    size += 4 + problem.equations.len() + problem.conditions.len();
                    limits::check_size(size as f64)?;
                    problems.push(problem);
                }
            }
        }
        Some(B::Equal) if statement.is_finite() => {
            for problem in &mut problems {
                statement
                    .args()
                    .windows(2)
                    .try_for_each(|pair| equate(&pair[0], &pair[1], &mut problem.equations))?;
            }
        }
        _ => {
            return Err(Error::argument(format!(
                "{} is not an equation, which is written with ==",
                brief(statement)
            )));
        }
    }
    Ok(problems)
}

pub(super) fn alternatives(statement: &Expr) -> Result<Vec<Problem>> {
    conjoin(vec![Problem::default()], statement)
}
