//! Legendre's elliptic integrals, with the parameter `m`, which is the square of the modulus.

use super::{cuts, expansions, non_zero, special_value};
use crate::expr::{B, Expr, HALF, ONE, PI, ZERO, plus, times};
use crate::flint::Special;
use crate::functions::call;
use crate::functions::domain::Requirement::NonZero;
use crate::functions::table::{Row, function};

fn quarter_turn() -> Expr {
    PI.mul(&HALF)
}

/// `1 - m Sin[phi]^2`.
fn radicand(phi: &Expr, m: &Expr) -> Expr {
    ONE.sub(&m.mul(&phi.apply(B::Sin).powi(2)))
}

/// The integrals of the first and the second kind, up to an amplitude or complete.
fn first_and_second(phi: Option<&Expr>, m: &Expr) -> [Expr; 2] {
    match phi {
        Some(phi) => [B::EllipticF, B::EllipticE].map(|f| call(f, [phi.clone(), m.clone()])),
        None => [B::EllipticK, B::EllipticE].map(|f| m.apply(f)),
    }
}

/// `Sin[2 phi]/(2 Sqrt[1 - m Sin[phi]^2])`, the boundary term of the derivatives by the parameters.
fn boundary(phi: Option<&Expr>, m: &Expr) -> Expr {
    phi.map_or(ZERO, |phi| phi.mul(&2.into()).apply(B::Sin).mul(&HALF).div(&radicand(phi, m).sqrt()))
}

fn first_by_parameter(phi: Option<&Expr>, m: &Expr) -> Expr {
    let ([first, second], complement) = (first_and_second(phi, m), ONE.sub(m));
    plus([second, first.mul(&complement).neg(), boundary(phi, m).mul(m).neg()]).div(&times([
        2.into(),
        m.clone(),
        complement,
    ]))
}

fn second_by_parameter(phi: Option<&Expr>, m: &Expr) -> Expr {
    let [first, second] = first_and_second(phi, m);
    second.sub(&first).div(&m.mul(&2.into()))
}

fn third_slope(x: &[Expr], at: usize) -> Option<Expr> {
    let (n, phi, m) = (&x[0], (x.len() == 3).then(|| &x[1]), &x[x.len() - 1]);
    let ([first, second], third) = (first_and_second(phi, m), call(B::EllipticPi, x.iter().cloned()));
    Some(match phi {
        Some(phi) if at == 1 => radicand(phi, n).mul(&radicand(phi, m).sqrt()).recip(),
        _ if at == 0 => {
            let edge = phi.map_or(ZERO, |amplitude| {
                times([n.neg(), boundary(phi, m), radicand(amplitude, m), radicand(amplitude, n).recip()])
            });
            let sum = plus([second, first.mul(&m.sub(n)).div(n), third.mul(&n.powi(2).sub(m)).div(n), edge]);
            sum.div(&times([2.into(), m.sub(n), n.sub(&ONE)]))
        }
        _ => second.sub(&boundary(phi, m).mul(m)).div(&m.sub(&ONE)).add(&third).div(&n.sub(m).mul(&2.into())),
    })
}

fn incomplete(f: B, x: &[Expr]) -> Option<Expr> {
    let complete = if f == B::EllipticF { B::EllipticK } else { B::EllipticE };
    if x[0].is_zero() || x[1].is_zero() {
        return Some(x[0].clone());
    }
    (x[0] == quarter_turn()).then(|| x[1].apply(complete))
}

fn incomplete_third(f: B, x: &[Expr]) -> Option<Expr> {
    let [n, phi, m] = x else { return None };
    if n.is_zero() || phi.is_zero() {
        Some(call(B::EllipticF, [phi.clone(), m.clone()]))
    } else if *phi == quarter_turn() {
        Some(call(f, [n.clone(), m.clone()]))
    } else {
        phi.looks_negative().then(|| call(f, [n.clone(), phi.neg(), m.clone()]).neg())
    }
}

pub(super) static ROWS: &[Row] = &[
    function(B::EllipticK, 1, |z| Special::EllipticK.of(z))
        .exact(|_, x| special_value(&x[0], [(ZERO, quarter_turn()), (ONE, Expr::complex_infinity())]))
        .slope(|x, _| Some(first_by_parameter(None, &x[0])))
        .needs(|x| non_zero(ONE.sub(&x[0])))
        .analytic_off(cuts::above_one)
        .expanded_by(expansions::elliptic_k)
        .named("K", "elliptic_k"),
    function(B::EllipticE, 1, |z| Special::EllipticE.of(z))
        .exact(|_, x| special_value(&x[0], [(ZERO, quarter_turn()), (ONE, ONE)]))
        .slope(|x, _| Some(second_by_parameter(None, &x[0])))
        .analytic_off(cuts::above_one)
        .expanded_by(expansions::elliptic_e)
        .named("E", "elliptic_e"),
    function(B::EllipticF, 2, |z| Special::IncompleteF.of(z))
        .odd()
        .exact(incomplete)
        .slope(|x, at| {
            Some(if at == 0 {
                radicand(&x[0], &x[1]).sqrt().recip()
            } else {
                first_by_parameter(Some(&x[0]), &x[1])
            })
        })
        .safe_where(|x| non_zero(ONE.sub(&x[1])))
        .analytic_off(cuts::incomplete_elliptic)
        .named("F\\left(#1 \\middle| #2\\right)", "elliptic_f"),
    function(B::EllipticE, 2, |z| Special::IncompleteE.of(z))
        .odd()
        .exact(incomplete)
        .slope(|x, at| {
            Some(if at == 0 {
                radicand(&x[0], &x[1]).sqrt()
            } else {
                second_by_parameter(Some(&x[0]), &x[1])
            })
        })
        .analytic_off(cuts::incomplete_elliptic)
        .named("E\\left(#1 \\middle| #2\\right)", "elliptic_e"),
    function(B::EllipticPi, 2, |z| Special::EllipticPi.of(z))
        .exact(|_, x| x[0].is_zero().then(|| x[1].apply(B::EllipticK)))
        .slope(third_slope)
        .needs(|x| vec![NonZero(ONE.sub(&x[0])), NonZero(ONE.sub(&x[1]))])
        .analytic_off(cuts::each_above_one)
        .named("\\Pi\\left(#1 \\middle| #2\\right)", "elliptic_pi"),
    function(B::EllipticPi, 3, |z| Special::IncompletePi.of(z))
        .exact(incomplete_third)
        .slope(third_slope)
        .safe_where(|x| {
            vec![NonZero(ONE.sub(&x[0])), NonZero(ONE.sub(&x[2])), NonZero(radicand(&x[1], &x[0]))]
        })
        .analytic_off(cuts::incomplete_elliptic)
        .named("\\Pi\\left(#1; #2 \\middle| #3\\right)", "elliptic_pi"),
];
