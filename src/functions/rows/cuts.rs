//! Branch cuts, each as a value that is real and not positive just there.

use super::{one_minus, one_plus};
use crate::expr::{B, E, Expr, ONE};

fn last(x: &[Expr]) -> &Expr {
    &x[x.len() - 1]
}

pub(super) fn below_zero(x: &[Expr]) -> Vec<Expr> {
    vec![last(x).clone()]
}

pub(super) fn above_one(x: &[Expr]) -> Vec<Expr> {
    vec![ONE.sub(last(x))]
}

pub(super) fn outer_real(x: &[Expr]) -> Vec<Expr> {
    vec![one_minus(&x[0], 2)]
}

pub(super) fn inner_real(x: &[Expr]) -> Vec<Expr> {
    vec![one_minus(&x[0], -2)]
}

pub(super) fn outer_imaginary(x: &[Expr]) -> Vec<Expr> {
    vec![one_plus(&x[0], 2)]
}

pub(super) fn inner_imaginary(x: &[Expr]) -> Vec<Expr> {
    vec![one_plus(&x[0], -2)]
}

pub(super) fn arc_cosh(x: &[Expr]) -> Vec<Expr> {
    vec![x[0].sub(&ONE), x[0].add(&ONE)]
}

pub(super) fn arc_sech(x: &[Expr]) -> Vec<Expr> {
    arc_cosh(&[x[0].recip()])
}

pub(super) fn log_integral(x: &[Expr]) -> Vec<Expr> {
    vec![x[0].sub(&ONE), x[0].clone()]
}

pub(super) fn lambert(x: &[Expr]) -> Vec<Expr> {
    vec![x[0].add(&E.recip())]
}

/// Bessel's J and I are entire for a whole order.
pub(super) fn unless_whole_order(x: &[Expr]) -> Vec<Expr> {
    if x[0].is_integer() { Vec::new() } else { below_zero(x) }
}

pub(super) fn each_above_one(x: &[Expr]) -> Vec<Expr> {
    x.iter().map(|parameter| ONE.sub(parameter)).collect()
}

/// For `[amplitude, m]` or `[n, amplitude, m]`. Past a quarter turn, the complete integral is part of the value.
pub(super) fn incomplete_elliptic(x: &[Expr]) -> Vec<Expr> {
    let (amplitude, parameters) = (&x[x.len() - 2], x[..x.len() - 2].iter().chain([last(x)]));
    let square = amplitude.apply(B::Sin).powi(2);
    parameters.flat_map(|parameter| [ONE.sub(&parameter.mul(&square)), ONE.sub(parameter)]).collect()
}
