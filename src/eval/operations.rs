//! The operations of the public interface that need no text. Each evaluates its operands first.

use super::{Context, builtins};
use crate::code::Compiled;
use crate::expr::{B, Expr};
use crate::functions::call;
use crate::limits::{Error, Result};
use crate::simplify::{Verdict, check_equal};
use crate::syntax::brief;
use std::sync::Arc;

/// An operator alone does for exact operands. The whole call also makes constants inexact beside a decimal.
#[inline]
fn spreading(head: B, operator: fn(&Expr, &Expr) -> Expr, a: &Expr, b: &Expr) -> Expr {
    if a.is_exact() && b.is_exact() { operator(a, b) } else { call(head, [a.clone(), b.clone()]) }
}

impl Context {
    fn operation(&mut self, head: B, expr: &Expr) -> Result<Expr> {
        self.run(|context| context.call_value(&head.into(), [expr.clone()]))
    }

    /// `Together[expr]`.
    pub fn together(&mut self, expr: &Expr) -> Result<Expr> {
        self.operation(B::Together, expr)
    }

    /// `Cancel[expr]`.
    pub fn cancel(&mut self, expr: &Expr) -> Result<Expr> {
        self.operation(B::Cancel, expr)
    }

    /// `Expand[expr]`.
    pub fn expand(&mut self, expr: &Expr) -> Result<Expr> {
        self.operation(B::Expand, expr)
    }

    /// `Factor[expr]`.
    pub fn factor(&mut self, expr: &Expr) -> Result<Expr> {
        self.operation(B::Factor, expr)
    }

    /// `N[expr]`.
    pub fn approximate(&mut self, expr: &Expr) -> Result<Expr> {
        self.operation(B::N, expr)
    }

    /// `a + b`.
    pub fn add(&mut self, a: &Expr, b: &Expr) -> Result<Expr> {
        self.arithmetic(B::Plus, a, b, |a, b| spreading(B::Plus, Expr::add, a, b))
    }

    /// `a - b`.
    pub fn subtract(&mut self, a: &Expr, b: &Expr) -> Result<Expr> {
        self.arithmetic(B::Subtract, a, b, builtins::subtract)
    }

    /// `a b`.
    pub fn multiply(&mut self, a: &Expr, b: &Expr) -> Result<Expr> {
        self.arithmetic(B::Times, a, b, |a, b| spreading(B::Times, Expr::mul, a, b))
    }

    /// `a/b`. Division by zero gives `ComplexInfinity` and a warning.
    pub fn divide(&mut self, a: &Expr, b: &Expr) -> Result<Expr> {
        self.arithmetic(B::Divide, a, b, builtins::divide)
    }

    /// `base^exponent`, on the principal branch.
    pub fn power(&mut self, base: &Expr, exponent: &Expr) -> Result<Expr> {
        self.arithmetic(B::Power, base, exponent, |a, b| spreading(B::Power, Expr::pow, a, b))
    }

    /// `head[a, b]`. Operands that are values and not lists go straight to `combine`, where the evaluator would end.
    fn arithmetic(&mut self, head: B, a: &Expr, b: &Expr, combine: fn(&Expr, &Expr) -> Expr) -> Result<Expr> {
        let is_scalar =
            |operand: &Expr| self.is_value(operand) && !operand.is(B::List) && !operand.is(B::Sequence);
        let are_scalars = is_scalar(a) && is_scalar(b);
        self.run(|context| {
            if are_scalars {
                context.value(&combine(a, b))
            } else {
                context.call_value(&head.into(), [a.clone(), b.clone()])
            }
        })
    }

    /// Builds `head[args]` and evaluates it.
    pub fn call(&mut self, head: &Expr, args: &[Expr]) -> Result<Expr> {
        self.run(|context| context.call_value(head, args.iter().cloned()))
    }

    /// Builds `head[args]` and evaluates nothing.
    pub fn unevaluated_call(&mut self, head: &Expr, args: &[Expr]) -> Result<Expr> {
        self.run(|_| Ok(Expr::call(head.clone(), args.iter().cloned())))
    }

    /// An integer of any size, from decimal digits after an optional sign.
    pub fn integer(&mut self, digits: &str) -> Result<Expr> {
        self.run(|_| crate::number::parse_integer(digits).map(Expr::from))
    }

    /// `Simplify[expr, assumptions]`.
    pub fn simplify(&mut self, expr: &Expr, assumptions: Option<&Expr>) -> Result<Expr> {
        self.call(&B::Simplify.into(), &[expr].into_iter().chain(assumptions).cloned().collect::<Vec<_>>())
    }

    /// Replaces the first of each pair by the second, all at once, as `/.` does.
    pub fn substitute(&mut self, expr: &Expr, pairs: &[(Expr, Expr)]) -> Result<Expr> {
        self.run(|context| {
            let rules = Expr::call(
                B::List,
                pairs.iter().map(|(old, new)| Expr::call(B::Rule, [old.clone(), new.clone()])),
            );
            context.call_value(&B::ReplaceAll.into(), [expr.clone(), rules])
        })
    }

    /// `D[expr, variable]`. Unlike `D`, it fails if the variable is not one.
    pub fn differentiate(&mut self, expr: &Expr, variable: &Expr) -> Result<Expr> {
        self.run(|context| {
            let (expr, variable) = (context.value(expr)?, context.value(variable)?);
            context.value(&crate::limits::with_stack(expr.depth(), || {
                crate::series::derivative(&expr, &variable)
            })?)
        })
    }

    /// `CheckEqual[a, b, assumptions]`.
    pub fn check_equal(&mut self, a: &Expr, b: &Expr, assumptions: Option<&Expr>) -> Result<Verdict> {
        self.run(|context| {
            let (a, b, given) = (
                context.value(a)?,
                context.value(b)?,
                assumptions.map(|facts| context.value(facts)).transpose()?,
            );
            let facts = context.assumptions(given.as_ref(), None)?;
            let all = Expr::list([a.clone(), b.clone(), facts.clone()]);
            super::table::unfolding(&all, || {
                crate::limits::with_stack(all.depth(), || check_equal(&a, &b, &facts))
            })
        })
    }

    /// Compiles an expression, or a list of them, for evaluation at doubles.
    ///
    /// ```
    /// let mut context = mathilda::Context::new();
    /// let (formula, x) = (context.parse("Sqrt[1 + x^2]")?, context.parse("x")?);
    /// let mut values = [0.0; 2];
    /// context.compile(&formula, &[x])?.evaluate(2, &[0.0, 0.75], &mut values)?;
    /// assert_eq!(values, [1.0, 1.25]);
    /// # Ok::<(), mathilda::Error>(())
    /// ```
    pub fn compile(&mut self, expr: &Expr, variables: &[Expr]) -> Result<Compiled> {
        self.run(|context| {
            let expr = context.value(expr)?;
            let variables =
                variables.iter().map(|variable| context.value(variable)).collect::<Result<Vec<_>>>()?;
            crate::limits::with_stack(expr.depth(), || {
                Compiled::new(&expr, &variables, context.functions_on_doubles(&expr))
            })
        })
    }

    /// Makes a function of the host callable by name. It gets the evaluated arguments, and returns
    /// `None` to leave the call as it is. An error ends the whole call, except that one of kind
    /// [`Argument`](crate::ErrorKind::Argument) becomes a warning.
    pub fn define_function(
        &mut self,
        name: &str,
        function: impl Fn(&mut Self, &[Expr]) -> Result<Option<Expr>> + Send + Sync + 'static,
    ) -> Result<()> {
        let symbol = Expr::symbol(name)?;
        if !symbol.is_user_symbol() {
            return Err(Error::argument(format!("{} is protected", brief(&symbol))));
        }
        self.definitions.edit(&symbol, |definition| definition.host = Some(Arc::new(function)));
        Ok(())
    }
}
