//! Symbolic differentiation.

use super::{piecewise, row_of};
use crate::expr::{Args, B, Expr, ONE, ZERO, plus, times};
use crate::limits::{self, Error, Result};
use crate::syntax::brief;
use rustc_hash::FxHashMap;

pub(crate) fn differentiate(expr: &Expr, variable: &Expr) -> Result<Expr> {
    if !variable.is_user_symbol() && !variable.is_unknown_call() {
        return Err(Error::argument(format!("{} is not a variable", brief(variable))));
    }
    Derivatives { variable, known: FxHashMap::default() }.of(expr)
}

struct Derivatives<'a> {
    variable: &'a Expr,
    known: FxHashMap<Expr, Expr>,
}

impl Derivatives<'_> {
    fn of(&mut self, expr: &Expr) -> Result<Expr> {
        if expr == self.variable {
            return Ok(ONE);
        }
        if expr.is(B::List) || expr.is(B::Equal) || expr.is(B::Rule) {
            return expr.map(|member| self.of(member));
        }
        if expr.is_atom()
            || expr.symbol_filter() & self.variable.symbol_filter() != self.variable.symbol_filter()
        {
            return Ok(ZERO);
        }
        if let Some(known) = self.known.get(expr) {
            return Ok(known.clone());
        }
        let derivative = limits::nested(|| self.by_chain_rule(expr))?;
        self.known.insert(expr.clone(), derivative.clone());
        Ok(derivative)
    }

    fn by_chain_rule(&mut self, expr: &Expr) -> Result<Expr> {
        if let Some((branches, default)) = piecewise::branches(expr).filter(|_| row_of(expr).is_none()) {
            let slopes = branches.into_iter().map(|(value, condition)| Ok((self.of(&value)?, condition)));
            return Ok(piecewise::of(slopes.collect::<Result<_>>()?, self.of(&default)?));
        }
        let opaque = !expr.is_transparent()
            || expr.head_is(B::is_container)
            || expr.args().iter().any(|arg| arg.is(B::List));
        if opaque && expr.contains(self.variable) {
            return Err(Error::argument(format!("{} has no derivative", brief(expr))));
        }
        let (mut terms, mut size) = (self.through_head(expr)?, 0);
        for (at, arg) in expr.args().iter().enumerate().filter(|_| !opaque) {
            let inner = self.of(arg)?;
            if !inner.is_zero() {
                terms.push(times([partial(expr, at), inner]));
                size += terms[terms.len() - 1].size();
                limits::check_size(size as f64)?;
            }
        }
        Ok(plus(terms))
    }

    /// The terms that come from the variable in a compound head, as in `f[x][y]`.
    fn through_head(&mut self, call: &Expr) -> Result<Vec<Expr>> {
        let parts = self.head_partials(call)?;
        Ok(parts.into_iter().map(|(derivative, inner)| derivative.mul(&inner)).collect())
    }

    /// For each argument inside the head that varies: the call's derivative by it, and its own.
    fn head_partials(&mut self, call: &Expr) -> Result<Vec<(Expr, Expr)>> {
        let head = call.head();
        if head.is_atom() || !head.contains(self.variable) {
            return Ok(Vec::new());
        }
        if !head.is_unknown_call()
            || head == *self.variable
            || head.call_head().is_some_and(|operator| operator.is(B::Derivative))
        {
            return Err(Error::argument(format!("{} has no derivative", brief(call))));
        }
        let mut parts = limits::nested(|| self.head_partials(&head))?;
        for (at, arg) in head.args().iter().enumerate() {
            parts.push((partial(&head, at), self.of(arg)?));
        }
        Ok(parts
            .into_iter()
            .map(|(head, inner)| (Expr::call(head, call.args().iter().cloned()), inner))
            .collect())
    }
}

/// The derivative of a call by one of its arguments.
fn partial(expr: &Expr, at: usize) -> Expr {
    let args = expr.args();
    let known = match (expr.builtin_head(), args, at) {
        (Some(B::Plus), ..) => Some(ONE),
        (Some(B::Times), ..) => Some(times(args[..at].iter().chain(&args[at + 1..]).cloned())),
        (Some(B::Power), [base, exponent], 0) => Some(exponent.mul(&base.pow(&exponent.sub(&ONE)))),
        (Some(B::Power), [base, _], _) => Some(expr.mul(&base.apply(B::Log))),
        _ => row_of(expr).and_then(|row| (row.derivative)(args, at)),
    };
    known.unwrap_or_else(|| {
        let head = expr.head();
        let (mut orders, function): (Args, Expr) = match (head.call_head(), head.args()) {
            (Some(operator), [function])
                if operator.is(B::Derivative) && operator.args().len() == args.len() =>
            {
                (operator.args().into(), function.clone())
            }
            _ => (args.iter().map(|_| ZERO).collect(), head.clone()),
        };
        orders[at] = orders[at].add(&ONE);
        Expr::call(Expr::call(Expr::call(B::Derivative, orders), [function]), args.iter().cloned())
    })
}
