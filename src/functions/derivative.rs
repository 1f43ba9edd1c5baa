//! Symbolic differentiation.

use super::{call, table};
use crate::expr::{Args, B, Expr, ONE, ZERO, plus, times};
use crate::limits::{self, Error, Result};
use crate::syntax::brief;
use rustc_hash::FxHashMap;

pub(crate) fn differentiate(expr: &Expr, variable: &Expr) -> Result<Expr> {
    let is_variable =
        variable.is_user_symbol() || variable.call_head().is_some_and(|head| head.as_builtin().is_none());
    if !is_variable {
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
        let opaque = !expr.is_transparent()
            || expr.head_is(B::is_container)
            || expr.args().iter().any(|arg| arg.is(B::List));
        if opaque && expr.contains(self.variable) {
            return Err(Error::argument(format!("{} has no derivative", brief(expr))));
        }
        let (mut terms, mut size) = (Vec::new(), 0);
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
}

/// The derivative of a call by one of its arguments.
fn partial(expr: &Expr, at: usize) -> Expr {
    let digamma = |x: Expr| call(B::PolyGamma, [ZERO, x.add(&ONE)]);
    let args = expr.args();
    let known = match (expr.builtin_head(), args, at) {
        (Some(B::Plus), ..) => Some(ONE),
        (Some(B::Times), ..) => Some(times(args[..at].iter().chain(&args[at + 1..]).cloned())),
        (Some(B::Power), [base, exponent], 0) => Some(exponent.mul(&base.pow(&exponent.sub(&ONE)))),
        (Some(B::Power), [base, _], _) => Some(expr.mul(&base.apply(B::Log))),
        (Some(B::ArcTan), [x, y], _) => {
            Some(if at == 0 { y.neg() } else { x.clone() }.div(&x.powi(2).add(&y.powi(2))))
        }
        (Some(B::Binomial), [n, k], 0) => Some(expr.mul(&digamma(n.clone()).sub(&digamma(n.sub(k))))),
        (Some(B::Binomial), [n, k], _) => Some(expr.mul(&digamma(n.sub(k)).sub(&digamma(k.clone())))),
        (Some(B::PolyGamma), [order, x], 1) => Some(call(B::PolyGamma, [order.add(&ONE), x.clone()])),
        (Some(head), [x], _) => {
            table::row(head).and_then(|row| row.derivative).map(|derivative| derivative(x))
        }
        _ => None,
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
