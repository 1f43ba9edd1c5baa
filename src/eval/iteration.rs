//! Iterator specifications, as in `Table[body, {k, from, to, step}]`.

use super::Context;
use crate::expr::{B, Expr, NULL, ONE};
use crate::functions::{call, compare};
use crate::limits::{self, Error, Pile, Result, Tally};
use crate::syntax::brief;

/// The values `first + k step`, for `k` below `count`.
pub(super) struct Progression {
    first: Expr,
    step: Expr,
    count: i64,
}

impl Progression {
    pub fn new(bounds: &[Expr]) -> Result<Self> {
        let (first, last, step) = match bounds {
            [last] => (&ONE, last, &ONE),
            [first, last] => (first, last, &ONE),
            [first, last, step] => (first, last, step),
            _ => return Err(Error::argument("an iterator has one to three bounds")),
        };
        let steps = call(B::Times, [call(B::Plus, [last.clone(), first.neg()]), step.recip()]);
        let whole = steps.apply(B::Floor);
        let unfit = || {
            Error::argument(format!(
                "the range from {} to {} has no finite number of steps",
                brief(first),
                brief(last)
            ))
        };
        let whole = whole.number().filter(|whole| whole.is_integer()).ok_or_else(unfit)?;
        limits::check_size(whole.to_f64())?;
        // A last step that rounding has left just short still counts.
        let count = whole.to_f64().max(-2.0) as i64 + 1;
        let reaches = !steps.is_exact() && compare(B::Equal, &steps, &count.into())? == Some(true);
        Ok(Self { first: first.clone(), step: step.clone(), count: (count + i64::from(reaches)).max(0) })
    }

    pub fn values(&self) -> impl Iterator<Item = Expr> + '_ {
        (0..self.count).map(|k| match (self.first.number(), self.step.number()) {
            (Some(first), Some(step)) => (first + &(step * &k.into())).into(),
            _ => call(B::Plus, [self.first.clone(), self.step.mul(&k.into())]),
        })
    }
}

/// Collects values while their total size stays within the limit.
pub(super) fn collect_within_limit(values: impl Iterator<Item = Result<Expr>>) -> Result<Vec<Expr>> {
    let (mut collected, mut tally) = (Pile(Vec::new()), Tally::new());
    for value in values {
        let value = value?;
        value.count_in(&mut tally)?;
        collected.0.push(value);
        limits::tick()?;
    }
    Ok(collected.finish())
}

impl Context {
    /// Refuses at once the nested iterators whose constant bounds give too many values.
    pub(super) fn iterate_all(&mut self, head: B, body: &Expr, iterators: &[Expr]) -> Result<Expr> {
        let mut count = 1.0;
        for iterator in iterators.iter().filter(|_| iterators.len() > 1) {
            let parts = iterator.operands(B::List);
            let bounds = &parts[usize::from(parts.len() > 1)..];
            if !bounds.iter().all(Expr::is_constant) {
                break;
            }
            count *=
                Progression::new(&bounds.iter().map(|bound| self.value(bound)).collect::<Result<Vec<_>>>()?)?
                    .count as f64;
        }
        limits::check_size(count / if head == B::List { 1.0 } else { 100.0 })?;
        let value = self.iterate(head, body, iterators)?;
        // Return and Break leave all the iterators of a Do, and no more.
        Ok(if head == B::Do { value.args().first().cloned().unwrap_or(NULL) } else { value })
    }

    /// Evaluates the body at each value of nested iterators, and joins each level's results with `head`.
    fn iterate(&mut self, head: B, body: &Expr, iterators: &[Expr]) -> Result<Expr> {
        let Some((iterator, inner)) = iterators.split_first() else { return self.value(body) };
        let iterator = if iterator.is(B::List) { iterator.clone() } else { self.value(iterator)? };
        let (variable, bounds) = match iterator.operands(B::List) {
            [variable, bounds @ ..] if !bounds.is_empty() => (Some(variable), bounds),
            bounds => (None, bounds),
        };
        if let Some(variable) = variable.filter(|variable| !variable.is_user_symbol()) {
            return Err(Error::argument(format!(
                "{} cannot be the variable of an iterator",
                brief(variable)
            )));
        }
        let bounds = bounds.iter().map(|bound| self.value(bound)).collect::<Result<Vec<_>>>()?;
        let progression;
        let values: Box<dyn Iterator<Item = Expr>> = match &bounds[..] {
            [list] if list.is(B::List) => Box::new(list.args().iter().cloned()),
            _ => {
                progression = Progression::new(&bounds)?;
                Box::new(progression.values())
            }
        };
        let mut results = values.map(|value| {
            limits::nested(|| match variable {
                Some(variable) => {
                    self.with_value(variable, value, |context| context.iterate(head, body, inner))
                }
                None => self.iterate(head, body, inner),
            })
        });
        if head == B::Do {
            let leaves = |result: &Result<Expr>| {
                result.as_ref().map_or(true, |value| value.is(B::Return) || value.is(B::Break))
            };
            return results.find(leaves).unwrap_or(Ok(NULL));
        }
        let results = collect_within_limit(results)?;
        Ok(if head == B::List && !results.iter().any(|result| result.is(B::Sequence)) {
            Expr::list(results)
        } else {
            Expr::call(head, results)
        })
    }
}
