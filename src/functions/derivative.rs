//! Symbolic differentiation.

use super::{piecewise, row_of};
use crate::expr::{B, Expr, ONE, ZERO, plus, times};
use crate::limits::{self, Error, Result, Tally};
use crate::syntax::brief;
use rustc_hash::FxHashMap;

pub(crate) fn differentiate(expr: &Expr, variable: &Expr) -> Result<Expr> {
    check_variable(variable)?;
    Derivatives { variable, known: FxHashMap::default() }.of(expr)
}

pub(super) fn check_variable(variable: &Expr) -> Result<()> {
    if variable.is_user_symbol() || variable.is_unknown_call() {
        return Ok(());
    }
    Err(Error::argument(format!("{} is not a variable", brief(variable))))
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
        if let Some((branches, default)) =
            piecewise::branches(expr).filter(|_| row_of(expr).is_none() || expr.is(B::Max) || expr.is(B::Min))
        {
            let slopes = branches.into_iter().map(|(value, condition)| Ok((self.of(&value)?, condition)));
            return Ok(piecewise::of(slopes.collect::<Result<_>>()?, self.of(&default)?));
        }
        let opaque = !expr.is_transparent()
            || expr.head_is(B::is_container)
            || !expr.is_unknown_call() && expr.args().iter().any(|arg| arg.is(B::List));
        if opaque && expr.contains(self.variable) {
            return Err(Error::argument(format!("{} has no derivative", brief(expr))));
        }
        let (mut terms, mut tally) = (self.through_head(expr)?, Tally::new());
        for (at, arg) in expr.args().iter().enumerate().filter(|_| !opaque) {
            let inner = self.of(arg)?;
            if arg.is(B::List) {
                add_terms_of_list(expr, &mut vec![at], &inner, &mut terms)?;
            } else if !inner.is_zero() {
                let term = times([partial(expr, at), inner]);
                term.count_in(&mut tally)?;
                terms.push(term);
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

/// The chain rule's terms for the entries of a list, at a path among an unknown function's arguments.
fn add_terms_of_list(call: &Expr, path: &mut Vec<usize>, slopes: &Expr, terms: &mut Vec<Expr>) -> Result<()> {
    for (at, slope) in slopes.args().iter().enumerate() {
        path.push(at);
        if slope.is(B::List) {
            limits::nested(|| add_terms_of_list(call, path, slope, terms))?;
        } else if !slope.is_zero() {
            limits::spend(slopes.args().len() as u64)?;
            terms.push(formal_partial(call, path).mul(slope));
        }
        path.pop();
    }
    Ok(())
}

/// The derivative of a call by one of its arguments.
pub(crate) fn partial(expr: &Expr, at: usize) -> Expr {
    let args = expr.args();
    let known = match (expr.builtin_head(), args, at) {
        (Some(B::Plus), ..) => Some(ONE),
        (Some(B::Times), ..) => Some(times(args[..at].iter().chain(&args[at + 1..]).cloned())),
        (Some(B::Power), [base, exponent], 0) => Some(exponent.mul(&base.pow(&exponent.sub(&ONE)))),
        (Some(B::Power), [base, _], _) => Some(expr.mul(&base.apply(B::Log))),
        _ => row_of(expr).and_then(|row| (row.derivative)(args, at)),
    };
    known.unwrap_or_else(|| formal_partial(expr, &[at]))
}

/// As `Derivative[orders][f][args]`. The order for a list is a list of orders.
fn formal_partial(call: &Expr, path: &[usize]) -> Expr {
    let (head, args) = (call.head(), Expr::list(call.args().iter().cloned()));
    let (orders, function) = match (head.call_head(), head.args()) {
        (Some(operator), [function])
            if operator.is(B::Derivative) && operator.args().len() == args.args().len() =>
        {
            (Expr::list(operator.args().iter().cloned()), function.clone())
        }
        _ => (ZERO, head.clone()),
    };
    let operator = Expr::call(B::Derivative, raised(&orders, &args, Some(path)).args().iter().cloned());
    Expr::call(Expr::call(operator, [function]), call.args().iter().cloned())
}

/// The orders in the shape of the arguments, with that at a path one higher.
fn raised(order: &Expr, arg: &Expr, path: Option<&[usize]>) -> Expr {
    if !arg.is(B::List) || limits::failed() {
        return if path.is_some() { order.add(&ONE) } else { order.clone() };
    }
    let entry = |(at, entry): (usize, &Expr)| {
        let inner_order = if order.is(B::List) { order.args().get(at).unwrap_or(&ZERO) } else { order };
        let inner_path = path.and_then(|path| path.strip_prefix(&[at]));
        arg.descend(|| raised(inner_order, entry, inner_path))
    };
    Expr::list(arg.args().iter().enumerate().map(entry))
}
