//! Derivatives by many variables at once.
//!
//! In reverse, each part gets the derivative of the output by that part, its adjoint, from the calls that use it. One
//! sweep then gives a whole gradient, for a small multiple of the formula's size.

use super::derivative::{check_variable, differentiate, partial};
use super::row_of;
use crate::expr::{B, Expr, ONE, ZERO, plus};
use crate::limits::{self, Result, Tally};
use rustc_hash::FxHashMap;

/// A smaller formula is differentiated by one variable at a time, which gives the forms that people expect.
const LARGE_FORMULA: u64 = 1000;

/// A sweep in reverse takes about as long as so many forwards.
const SWEEP_COST: usize = 2;

/// A part that varies, with the position of each argument that does and the part's derivative by it.
type Slopes = Vec<(usize, Expr)>;

/// The distinct parts that vary, each after its arguments. The variables come first.
struct Tape<'a> {
    parts: Vec<Slopes>,
    /// `None` for a part that does not vary.
    positions: FxHashMap<&'a Expr, Option<usize>>,
    filter: u32,
    /// Whether a part has been met to which the plain chain rule does not apply.
    is_broken: bool,
}

impl<'a> Tape<'a> {
    fn new(variables: &'a [Expr]) -> Self {
        Self {
            parts: vec![Vec::new(); variables.len()],
            positions: variables.iter().zip((0..).map(Some)).collect(),
            filter: variables.iter().fold(0, |filter, variable| filter | variable.symbol_filter()),
            is_broken: false,
        }
    }

    fn record(&mut self, expr: &'a Expr) -> Result<Option<usize>> {
        if expr.symbol_filter() & self.filter == 0 || self.is_broken {
            return Ok(None);
        }
        if let Some(&known) = self.positions.get(expr) {
            return Ok(known);
        }
        let Some(head) = expr.call_head() else { return Ok(None) };
        self.is_broken |= !head.is_atom()
            || expr.is(B::Max)
            || expr.is(B::Min)
            || !(expr.head_is(B::is_arithmetic) || row_of(expr).is_some() || expr.is_unknown_call());
        let mut slopes = Slopes::new();
        for (at, arg) in expr.args().iter().enumerate() {
            self.is_broken |= arg.is(B::List);
            if let Some(position) = limits::nested(|| self.record(arg))? {
                slopes.push((position, partial(expr, at)));
            }
        }
        let position = if slopes.is_empty() { None } else { Some(self.parts.len()) };
        if position.is_some() {
            self.parts.push(slopes);
        }
        self.positions.insert(expr, position);
        Ok(position)
    }

    /// The derivatives of the part at a position by the variables.
    fn sweep(&self, output: Option<usize>, variables: &[Expr]) -> Result<Expr> {
        let Some(output) = output else { return Ok(Expr::list(variables.iter().map(|_| ZERO))) };
        let mut terms = vec![Vec::new(); variables.len().max(output + 1)];
        terms[output].push(ONE);
        for position in (variables.len()..=output).rev() {
            let adjoint = plus(std::mem::take(&mut terms[position]));
            for (argument, slope) in self.parts[position].iter().filter(|_| !adjoint.is_zero()) {
                limits::tick()?;
                terms[*argument].push(if slope.is_one() { adjoint.clone() } else { slope.mul(&adjoint) });
            }
        }
        let by =
            |variable: &Expr| self.positions[variable].map_or(ZERO, |at| plus(terms[at].iter().cloned()));
        Ok(Expr::list(variables.iter().map(by)))
    }
}

/// The list of derivatives of each entry of nested lists.
pub(crate) fn gradients(expr: &Expr, variables: &[Expr]) -> Result<Expr> {
    let outputs = expr.flattened(|part| part.is(B::List));
    limits::check_size(outputs.len() as f64 * variables.len() as f64)?;
    variables.iter().try_for_each(check_variable)?;
    let is_in_reverse = SWEEP_COST * outputs.len() < variables.len() && expr.size() >= LARGE_FORMULA;
    let found = if is_in_reverse { in_reverse(&outputs, variables)? } else { None };
    let rows = match found {
        Some(rows) => rows,
        None => forwards(&outputs, variables)?,
    };
    in_shape(expr, &mut rows.into_iter())
}

/// `None` if the formulas have a part that needs more than the chain rule, or a variable is inside another.
fn in_reverse(outputs: &[&Expr], variables: &[Expr]) -> Result<Option<Vec<Expr>>> {
    let mut tape = Tape::new(variables);
    let is_variable = |part: &Expr| tape.positions.contains_key(part);
    if variables.iter().flat_map(Expr::parts).any(|part| part.any(&is_variable)) {
        return Ok(None);
    }
    let positions = outputs.iter().map(|output| tape.record(output)).collect::<Result<Vec<_>>>()?;
    if tape.is_broken {
        return Ok(None);
    }
    positions.into_iter().map(|position| tape.sweep(position, variables)).collect::<Result<_>>().map(Some)
}

/// All outputs are taken together, since they may share parts.
fn forwards(outputs: &[&Expr], variables: &[Expr]) -> Result<Vec<Expr>> {
    let (all, mut tally) = (Expr::list(outputs.iter().copied().cloned()), Tally::new());
    let mut columns = Vec::new();
    for variable in variables {
        let column = differentiate(&all, variable)?;
        column.count_in(&mut tally)?;
        columns.push(column);
    }
    Ok((0..outputs.len())
        .map(|at| Expr::list(columns.iter().map(|column| column.args()[at].clone())))
        .collect())
}

fn in_shape(model: &Expr, rows: &mut impl Iterator<Item = Expr>) -> Result<Expr> {
    if model.is(B::List) { model.map(|entry| in_shape(entry, rows)) } else { Ok(rows.next().unwrap_or(ZERO)) }
}
