//! Collect.

use super::coefficient::{check_variable, expanded_powers};
use crate::expr::{B, Expr, plus};
use crate::limits::{self, Result};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// Gathers the terms by powers of each variable in turn, and passes the coefficients through `finish`. The result is not evaluated.
pub(crate) fn collect(
    expr: &Expr,
    variables: &[Expr],
    finish: &mut dyn FnMut(&Expr) -> Result<Expr>,
) -> Result<Expr> {
    if expr.head_is(B::is_container) {
        return expr.map(|member| {
            if member.as_builtin().is_some_and(B::is_comparison) {
                Ok(member.clone())
            } else {
                collect(member, variables, finish)
            }
        });
    }
    variables.iter().try_for_each(check_variable)?;
    let mut positions: FxHashMap<&Expr, Vec<usize>> = FxHashMap::default();
    for (at, variable) in variables.iter().enumerate() {
        positions.entry(variable.base_exponent().0).or_default().push(at);
    }
    Collector { variables, positions, finish }.collect(expr, 0)
}

struct Collector<'a> {
    variables: &'a [Expr],
    /// The positions of the variables with each base.
    positions: FxHashMap<&'a Expr, Vec<usize>>,
    finish: &'a mut dyn FnMut(&Expr) -> Result<Expr>,
}

impl Collector<'_> {
    /// Files each term under the first variable that it has from a position on, so that no variable looks at the others.
    fn file(&self, sum: &Expr, from: usize, files: &mut BTreeMap<usize, Vec<Expr>>) -> Result<()> {
        for term in sum.terms() {
            limits::tick()?;
            let mut first = self.variables.len();
            term.walk(&mut |part| {
                let later = self.positions.get(part).into_iter().flatten().find(|&&at| at >= from);
                first = later.map_or(first, |&at| at.min(first));
                true
            });
            files.entry(first).or_default().push(term.clone());
        }
        Ok(())
    }

    fn collect(&mut self, expr: &Expr, from: usize) -> Result<Expr> {
        if from == self.variables.len() {
            return (self.finish)(expr);
        }
        let (mut files, mut terms) = (BTreeMap::new(), Vec::new());
        if !expr.is_zero() {
            self.file(expr, from, &mut files)?;
        }
        while let Some((at, filed)) = files.pop_first() {
            let Some(variable) = self.variables.get(at) else {
                let rest = plus(filed);
                if !rest.is_zero() {
                    terms.push((self.finish)(&rest)?);
                }
                break;
            };
            for (exponent, coefficient) in expanded_powers(&plus(filed), variable)? {
                if exponent.is_zero() {
                    self.file(&coefficient, at + 1, &mut files)?;
                } else {
                    let inner = limits::nested(|| self.collect(&coefficient, at + 1))?;
                    terms.push(Expr::call(B::Times, [inner, variable.pow(&exponent)]));
                }
            }
        }
        Ok(Expr::call(B::Plus, terms))
    }
}
