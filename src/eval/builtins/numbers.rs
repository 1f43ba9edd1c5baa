//! Numbers, numeric values and derivatives.

use super::{count_of, done, is_not, series};
use crate::eval::Context;
use crate::eval::attributes::Attributes as A;
use crate::eval::definitions::owner;
use crate::eval::described::first_derivative;
use crate::eval::evaluator::iteration_limit;
use crate::eval::scope::instantiate;
use crate::eval::table::{ANY, Entry, Outcome, builtin};
use crate::expr::{B, Expr, MINUS_ONE, ONE};
use crate::functions::{self, call, differentiate};
use crate::limits::{self, Result};
use crate::number::{Number, Precision};
use crate::series::has_series;

/// So many derivatives are taken whatever their size.
const FEW_ORDERS: u64 = 4;
const NUMERIC: A = A::LISTABLE.with(A::NUMERIC);
const ASSOCIATIVE: A = A::FLAT.with(A::LISTABLE).with(A::ONE_IDENTITY).with(A::ORDERLESS);

pub(super) static ENTRIES: &[Entry] = &[
    builtin(B::Minus, 1, 1, |_, args| done(args[0].neg())).with(NUMERIC),
    builtin(B::Subtract, 2, 2, |_, args| done(subtract(&args[0], &args[1]))).with(NUMERIC),
    builtin(B::Divide, 2, 2, |_, args| done(divide(&args[0], &args[1]))).with(NUMERIC),
    builtin(B::Rational, 2, 2, |_, args| {
        Ok(args.iter().all(Expr::is_integer).then(|| args[0].div(&args[1])))
    }),
    builtin(B::Complex, 2, 2, |_, args| {
        Ok(args.iter().all(Expr::is_number).then(|| args[1].mul(&Expr::i()).add(&args[0])))
    }),
    builtin(B::DirectedInfinity, 0, 1, directed_infinity),
    builtin(B::GCD, 0, ANY, |_, args| Ok(fold_rationals(args, Number::ZERO, Number::gcd))).with(ASSOCIATIVE),
    builtin(B::LCM, 1, ANY, |_, args| {
        Ok(args[0].rational().and_then(|first| fold_rationals(args, first.clone(), Number::lcm)))
    })
    .with(ASSOCIATIVE),
    builtin(B::IntegerQ, 1, 1, |_, args| done(args[0].is_integer())),
    builtin(B::NumberQ, 1, 1, |_, args| done(args[0].is_number())),
    builtin(B::NumericQ, 1, 1, |_, args| done(args[0].is_constant())),
    builtin(B::EvenQ, 1, 1, |_, args| done(args[0].number().is_some_and(Number::is_even))).with(A::LISTABLE),
    builtin(B::OddQ, 1, 1, |_, args| done(args[0].is_integer() && !args[0].coefficient().is_even()))
        .with(A::LISTABLE),
    builtin(B::N, 1, 2, approximate).on_series(series::on_coefficients),
    builtin(B::Rationalize, 1, 2, |_, args| match args.get(1).map(tolerance).transpose()? {
        None => functions::rationalize(&args[0], None).map(Some),
        Some(tolerance) => rationalize_within(&args[0], &tolerance).map(Some),
    })
    .on_series(series::on_coefficients),
    builtin(B::Chop, 1, 2, |_, args| {
        functions::chop(&args[0], &args.get(1).map_or(Ok(1e-10.into()), tolerance)?).map(Some)
    })
    .on_series(series::on_coefficients),
    builtin(B::D, 1, ANY, |context, args| {
        args[1..]
            .iter()
            .try_fold(context.with_ifs_opened(&args[0])?, |expr, spec| derivative(&expr, spec))
            .map(Some)
    })
    .on_series(series::derivative),
];

pub(crate) fn subtract(a: &Expr, b: &Expr) -> Expr {
    if has_series(b) {
        return Expr::call(B::Plus, [a.clone(), Expr::call(B::Times, [MINUS_ONE, b.clone()])]);
    }

    call(B::Plus, [a.clone(), b.neg()])
}

pub(crate) fn divide(a: &Expr, b: &Expr) -> Expr {
    match a.number().zip(b.number()) {
        Some((a, b)) if !b.is_zero() && !a.is_zero() => (a / b).into(),
        _ if has_series(b) => Expr::call(B::Times, [a.clone(), Expr::call(B::Power, [b.clone(), MINUS_ONE])]),
        _ => call(B::Times, [a.clone(), b.pow(&MINUS_ONE)]),
    }
}

fn directed_infinity(_: &mut Context, args: &[Expr]) -> Outcome {
    Ok(args.first().map(|direction| {
        if direction.is_zero() { Expr::complex_infinity() } else { direction.mul(&Expr::infinity(ONE)) }
    }))
}

fn fold_rationals(args: &[Expr], start: Number, combine: fn(&Number, &Number) -> Number) -> Option<Expr> {
    args.iter().try_fold(start, |so_far, next| Some(combine(&so_far, next.rational()?))).map(Expr::from)
}

fn approximate(context: &mut Context, args: &[Expr]) -> Outcome {
    let digits = |digits: &Expr| {
        digits
            .number()
            .filter(|digits| digits.is_positive())
            .map(Number::to_f64)
            .ok_or_else(|| is_not(digits, "a positive number of digits"))
    };
    let precision =
        args.get(1).map_or(Ok(Precision::Machine), |given| Precision::from_digits(digits(given)?))?;
    let is_function = |call: &Expr| {
        let definition = context.definitions.get(owner(call));
        definition.is_some_and(|found| {
            !found.rules.is_empty()
                || found.host.is_some()
                || found.description.is_some()
                || found.attributes.has(A::NUMERIC)
        })
    };
    functions::numeric_with(&args[0], precision, &is_function).map(Some)
}

fn tolerance(expr: &Expr) -> Result<Number> {
    expr.number()
        .filter(|number| number.is_real() && !number.is_negative())
        .cloned()
        .ok_or_else(|| is_not(expr, "a non-negative number"))
}

/// Exact constants such as Pi are approximated too, if there is a tolerance to meet.
fn rationalize_within(expr: &Expr, tolerance: &Number) -> Result<Expr> {
    let irrational = expr.is_constant() && !expr.is_number() && !tolerance.is_zero();
    let digits = 30.0 - if irrational { tolerance.log2().min(0.0) / 3.0 } else { 0.0 };
    let approximation =
        if irrational { functions::numeric(expr, Precision::from_digits(digits)?)? } else { expr.clone() };
    functions::rationalize(&approximation, Some(tolerance))
}

/// By `x`, `{x, n}`, or `{{x, y, ...}}` for the gradient.
fn derivative(expr: &Expr, spec: &Expr) -> Result<Expr> {
    let (variable, order) = match spec.operands(B::List) {
        [variable] => (variable, 1),
        [variable, order] => (variable, count_of(order)?),
        _ => return Err(is_not(spec, "a variable or a pair of a variable and an order")),
    };
    let (mut result, mut work) = (expr.clone(), 0);
    for taken in 0..order {
        let next = limits::with_stack(result.depth(), || by_each(&result, variable))?;
        // Each order works through the whole of the last one.
        if taken >= FEW_ORDERS {
            work += 1 + next.size() / 16;
        }
        if work > limits::current().iterations {
            return Err(iteration_limit(expr));
        }
        if std::mem::replace(&mut result, next) == result {
            break;
        }
    }
    Ok(result)
}

fn by_each(expr: &Expr, variable: &Expr) -> Result<Expr> {
    if variable.is(B::List) {
        functions::gradients(expr, variable.args())
    } else {
        differentiate(expr, variable)
    }
}

impl Context {
    /// The function at some arguments, or a first derivative that has a definition, and the orders that are left.
    fn nearest_known(
        &mut self,
        function: &Expr,
        orders: &[Expr],
        args: &[Expr],
    ) -> Result<(Expr, Vec<Expr>)> {
        let mut left = orders.to_vec();
        for at in (0..orders.len()).filter(|&at| !orders[at].is_zero()) {
            let first = Expr::call(first_derivative(function, at, orders.len()), args.iter().cloned());
            if let Some(body) = self.defined_derivative(&first)? {
                left[at] = left[at].sub(&ONE);
                return Ok((self.value(&body)?, left));
            }
        }
        Ok((self.call_value(function, args.iter().cloned())?, left))
    }

    /// The value of `Derivative[n, ...][f][x, ...]` for a function that is builtin, pure or defined.
    pub(in crate::eval) fn derivative_value(&mut self, call: &Expr) -> Outcome {
        let operator = call.head();
        let (Some(orders), [function]) =
            (operator.call_head().filter(|head| head.is(B::Derivative)), operator.args())
        else {
            return Ok(None);
        };
        if let Some(value) = self.defined_derivative(call)? {
            return done(value);
        }
        let known = !function.is_user_symbol()
            || function.as_builtin().is_some_and(|name| name.accepts(call.args().len()))
            || self.definitions.get(owner(function)).is_some();
        if orders.args().iter().all(Expr::is_zero) {
            return done(Expr::call(function.clone(), call.args().iter().cloned()));
        }
        if !known
            || orders.args().len() != call.args().len()
            || !orders.args().iter().all(|order| order.as_i64().is_some_and(|n| n >= 0))
        {
            return Ok(None);
        }
        let names: Vec<Expr> = (0..call.args().len())
            .map(|at| Expr::named(&format!("$argument`{at}`{}", self.frames)))
            .collect();
        let (body, orders) = self.nearest_known(function, orders.args(), &names)?;

        let by = |expr: Expr, (name, order): (&Expr, &Expr)| {
            derivative(&expr, &Expr::list([name.clone(), order.clone()]))
        };
        let result = names.iter().zip(&orders).try_fold(body, by)?;
        instantiate(&result, &names.into_iter().zip(call.args().iter().cloned()).collect::<Vec<_>>())
            .map(Some)
    }
}
