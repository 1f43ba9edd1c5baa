//! The rows of the function table, in groups, and what they share.

mod elementary;
mod factorials;
mod inverses;
mod parts;

use super::domain::Requirement;
use super::table::Row;
use crate::expr::{B, Expr, MINUS_ONE, ONE};
use crate::flint::{Ball, BallFunction};

pub(super) static GROUPS: &[&[Row]] = &[elementary::ROWS, inverses::ROWS, parts::ROWS, factorials::ROWS];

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
