//! Classical sequences of numbers and polynomials. They have values for whole indices.

use super::done;
use crate::algebra::expand;
use crate::eval::attributes::Attributes as A;
use crate::eval::table::{Entry, Outcome, builtin};
use crate::expr::{B, Expr, ONE, ZERO, plus, times};
use crate::functions::{bernoulli, call};
use crate::limits::{self, Result};
use crate::number::{Number, factorial};

pub(super) static ENTRIES: &[Entry] = &[
    builtin(B::Factorial2, 1, 1, |_, args| Ok(args[0].as_i64().and_then(double_factorial).map(Expr::from)))
        .with(A::LISTABLE),
    builtin(B::BernoulliB, 1, 2, bernoulli_value).with(A::LISTABLE),
    builtin(B::ChebyshevT, 2, 2, |_, args| by_recurrence(args, |k| [Expr::int(1 + k.min(1)), ZERO, ONE]))
        .with(A::LISTABLE),
    builtin(B::ChebyshevU, 2, 2, |_, args| by_recurrence(args, |_| [2.into(), ZERO, ONE])).with(A::LISTABLE),
    builtin(B::HermiteH, 2, 2, |_, args| by_recurrence(args, |k| [2.into(), ZERO, (2 * k).into()]))
        .with(A::LISTABLE),
    builtin(B::LegendreP, 2, 2, |_, args| {
        by_recurrence(args, |k| [Expr::ratio(2 * k + 1, k + 1), ZERO, Expr::ratio(k, k + 1)])
    })
    .with(A::LISTABLE),
    builtin(B::LaguerreL, 2, 3, |_, args| {
        let a = if let [_, a, _] = args { a } else { &ZERO };
        by_recurrence(args, |k| {
            [(-1).into(), a.add(&(2 * k + 1).into()), a.add(&k.into())].map(|part| part.div(&(k + 1).into()))
        })
    })
    .with(A::LISTABLE),
];

fn double_factorial(n: i64) -> Option<Number> {
    let half = n.checked_add(1)? / 2;
    let of_even = |k: i64| &Number::from(2).powi(k) * &factorial(&k.into());
    match n {
        0.. if n % 2 == 0 => Some(of_even(n / 2)),
        -1.. => Some(&factorial(&(2 * half).into()) / &of_even(half)),
        _ if n % 2 == 0 => None,
        _ => Some(&Number::from(-1).powi(half) / &double_factorial(-(n + 2))?),
    }
}

fn index(arg: &Expr) -> Result<Option<i64>> {
    let n = arg.as_i64().filter(|&n| n >= 0);
    limits::check_size(n.unwrap_or(0) as f64).map(|()| n)
}

fn bernoulli_value(_: &mut crate::eval::Context, args: &[Expr]) -> Outcome {
    let Some(n) = index(&args[0])? else { return Ok(None) };
    let number = |k: i64| match k {
        1 => Expr::ratio(-1, 2),
        _ if k % 2 == 1 => ZERO,
        _ => bernoulli(k).into(),
    };
    let Some(x) = args.get(1) else { return done(number(n)) };
    let term = |k: i64| {
        let power = if k == n { ONE } else { x.powi(n - k) };
        times([call(B::Binomial, [n.into(), k.into()]), number(k), power])
    };
    done(plus((0..=n).take_while(|_| !limits::failed()).map(term)))
}

/// `p[k + 1] = (a x + b) p[k] - c p[k - 1]`, from `p[0] = 1`. At a number it runs on the values, which do not cancel as
/// the terms would.
fn by_recurrence(args: &[Expr], weights: impl Fn(i64) -> [Expr; 3]) -> Outcome {
    let Some(n) = index(&args[0])? else { return Ok(None) };
    let (given, symbol) = (&args[args.len() - 1], Expr::named("$argument`"));
    let x = if given.is_number() { given } else { &symbol };
    let (mut previous, mut current) = (ZERO, ONE);
    for k in 0..n {
        limits::tick()?;
        let [a, b, c] = weights(k);
        let next = expand(&a.mul(x).add(&b).mul(&current).sub(&c.mul(&previous)))?;
        previous = std::mem::replace(&mut current, next);
    }
    crate::eval::scope::renamed(&current, &[(symbol, given.clone())]).map(Some)
}
