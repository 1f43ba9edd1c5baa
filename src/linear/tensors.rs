//! Products and shapes of nested lists.

use super::{Matrix, integers};
use crate::expr::{B, Expr};
use crate::functions::call;
use crate::limits::{self, Error, Result};
use crate::syntax::brief;

/// The lengths of the levels down to which the lists are all alike.
pub(crate) fn dimensions(expr: &Expr) -> Result<Vec<usize>> {
    let (mut level, mut lengths) = (vec![expr], Vec::new());
    while let Some(first) = level.first().filter(|first| !first.is_atom()) {
        if !level
            .iter()
            .all(|item| item.call_head() == expr.call_head() && item.args().len() == first.args().len())
        {
            break;
        }
        limits::spend(level.len() as u64)?;
        limits::check_size(level.len() as f64 * first.args().len() as f64)?;
        lengths.push(first.args().len());
        level = level.into_iter().flat_map(Expr::args).collect();
    }
    Ok(lengths)
}

/// The dimensions and the entries of a list that is not ragged.
fn flattened(list: &Expr) -> Result<(Vec<usize>, Vec<&Expr>)> {
    let lengths = dimensions(list)?;
    let entries =
        lengths.iter().fold(vec![list], |level, _| level.into_iter().flat_map(Expr::args).collect());
    if entries.iter().any(|entry| entry.is(B::List)) {
        return Err(Error::argument(format!("{} is ragged: its rows differ in length", brief(list))));
    }
    Ok((lengths, entries))
}

fn shaped(mut entries: Vec<Expr>, lengths: &[usize]) -> Expr {
    for &length in lengths.iter().rev() {
        entries = entries.chunks(length.max(1)).map(|row| Expr::list(row.iter().cloned())).collect();
    }
    entries.pop().unwrap_or_else(|| Expr::list([]))
}

/// Contracts the last level of one list with the first of another.
pub(crate) fn dot(left: &Expr, right: &Expr) -> Result<Expr> {
    let ((outer, a), (inner, b)) = (flattened(left)?, flattened(right)?);
    let (count, other) = (outer[outer.len() - 1], inner[0]);
    if count != other {
        return Err(Error::argument(format!(
            "the shapes do not fit: a length of {count} meets one of {other}"
        )));
    }
    let lengths = [&outer[..outer.len() - 1], &inner[1..]].concat();
    if a.is_empty() || b.is_empty() {
        return Ok(shaped(vec![0.into(); lengths.iter().product()], &lengths));
    }
    let rows = |entries: &[&Expr], width: usize| {
        Matrix(entries.chunks(width).map(|row| row.iter().copied().cloned().collect()).collect())
    };
    let (a, b) = (rows(&a, count), rows(&b, b.len() / count));
    if a.is_rational() && b.is_rational() {
        return Ok(shaped(integers::product(&a, &b)?.0.concat(), &lengths));
    }
    // Equal series must not cancel, so those are left to the evaluator.
    let has_series = crate::series::has_series(left) || crate::series::has_series(right);
    let combine = |head: B, operands: Vec<Expr>| {
        if has_series { Expr::call(head, operands) } else { call(head, operands) }
    };
    let (mut entries, mut tally) = (Vec::new(), limits::Tally::new());
    for (row, j) in a.0.iter().flat_map(|row| (0..b.width()).map(move |j| (row, j))) {
        limits::spend(count as u64)?;
        let products = row
            .iter()
            .zip(&b.0)
            .map(|(entry, other)| combine(B::Times, vec![entry.clone(), other[j].clone()]));
        entries.push(combine(B::Plus, products.collect()));
        entries[entries.len() - 1].count_in(&mut tally)?;
    }
    Ok(shaped(entries, &lengths))
}

pub(crate) fn trace(list: &Expr) -> Result<Expr> {
    let lengths = flattened(list)?.0;
    let diagonal = |at: usize| lengths.iter().fold(list, |part, _| &part.args()[at]).clone();
    Ok(call(B::Plus, (0..lengths.iter().copied().min().unwrap_or(0)).map(diagonal)))
}

/// Of two vectors in space, or the quarter turn of one in the plane.
pub(crate) fn cross(vectors: &[Expr]) -> Result<Expr> {
    let minor = |a: &Expr, b: &Expr, c: &Expr, d: &Expr| {
        call(B::Plus, [call(B::Times, [a.clone(), d.clone()]), call(B::Times, [b.neg(), c.clone()])])
    };
    let is_vector = |list: &Expr| !list.args().iter().any(|entry| entry.is(B::List));
    match &vectors.iter().map(|list| if is_vector(list) { list.args() } else { &[] }).collect::<Vec<_>>()[..]
    {
        [plane] if plane.len() == 2 => Ok(Expr::list([plane[1].neg(), plane[0].clone()])),
        [a, b] if a.len() == 3 && b.len() == 3 => {
            Ok(Expr::list([(1, 2), (2, 0), (0, 1)].map(|(i, j)| minor(&a[i], &a[j], &b[i], &b[j]))))
        }
        _ => Err(Error::argument("takes two vectors of length 3, or one of length 2")),
    }
}
