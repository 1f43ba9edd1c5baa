//! The rows of the function table, in groups, and what they share.

mod bessel;
mod beta_in_c;
mod cuts;
mod elementary;
mod elliptic;
mod expansions;
mod factorials;
mod integrals;
mod inverses;
mod parts;
mod polylogarithms;
mod steps;

pub(crate) use bessel::{gauss_polynomial, gauss_power};

pub(crate) use expansions::{Place, as_remainder};
pub(crate) use polylogarithms::bernoulli;

use super::domain::Requirement;
use super::table::Row;
use crate::expr::{B, Expr, MINUS_ONE, ONE};
use crate::flint::{Ball, BallFunction};

pub(super) static GROUPS: &[&[Row]] = &[
    elementary::ROWS,
    inverses::ROWS,
    parts::ROWS,
    steps::ROWS,
    factorials::ROWS,
    integrals::ROWS,
    polylogarithms::ROWS,
    bessel::ROWS,
    elliptic::ROWS,
];

/// The value at the one of a few arguments that `x` is.
fn special_value<const N: usize>(x: &Expr, values: [(Expr, Expr); N]) -> Option<Expr> {
    values.into_iter().find(|(argument, _)| argument == x).map(|(_, value)| value)
}

fn infinity() -> Expr {
    Expr::infinity(ONE)
}

/// The `y` of an argument that is written as `I y`.
fn over_i(x: &Expr) -> Option<Expr> {
    (x.coefficient().is_imaginary() && x.coefficient().is_exact()).then(|| x.div(&Expr::i()))
}

/// Defined where `base^exponent` is.
fn like_power(base: Expr, exponent: Expr) -> Vec<Requirement> {
    match exponent.number() {
        Some(number) if number.re().is_positive() => Vec::new(),
        Some(_) => non_zero(base),
        None => vec![Requirement::Power { base, exponent }],
    }
}

fn over(z: &Ball) -> Ball {
    z.apply(BallFunction::Reciprocal)
}

fn one_plus(x: &Expr, power: i64) -> Expr {
    ONE.add(&x.powi(power))
}

fn one_minus(x: &Expr, power: i64) -> Expr {
    ONE.sub(&x.powi(power))
}

fn non_zero(value: Expr) -> Vec<Requirement> {
    vec![Requirement::NonZero(value)]
}

fn not_at_zero(args: &[Expr]) -> Vec<Requirement> {
    non_zero(args[args.len() - 1].clone())
}

fn real_arguments(args: &[Expr]) -> Vec<Requirement> {
    args.iter().cloned().map(Requirement::Real).collect()
}

/// A call that is not evaluated.
fn raw(head: B, x: &Expr) -> Expr {
    Expr::call(head, [x.clone()])
}

/// A quotient that is not evaluated.
fn raw_quotient(top: Expr, bottom: Expr) -> Expr {
    Expr::call(B::Times, [top, Expr::call(B::Power, [bottom, MINUS_ONE])])
}
