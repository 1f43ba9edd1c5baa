//! Gamma and its relatives.

use super::{beta_in_c, cuts, expansions, infinity, like_power, raw};
use crate::expr::{B, Expr, ONE, ZERO};
use crate::flint::{Ball, Special};
use crate::functions::domain::Requirement::NotPole;
use crate::functions::table::{Row, function};
use crate::functions::{call, gamma};

fn digamma(x: Expr) -> Expr {
    call(B::PolyGamma, [ZERO, x])
}

fn gamma_slope(x: &Expr) -> Expr {
    x.apply(B::Gamma).mul(&digamma(x.clone()))
}

fn factorial_of(z: &Ball, function: Special) -> Ball {
    function.of(&[z.add(&z.int(1))])
}

fn binomial(n: &Ball, k: &Ball) -> Ball {
    let is_negative = |z: &Ball| z.re_sign().is_some_and(|sign| sign.is_lt());
    // At negative integers, by the two forms of negating the top. Between their ranges the value is zero.
    if n.is_integer() && k.is_integer() && is_negative(n) {
        let bottom = if is_negative(k) { n.sub(k) } else { k.clone() };
        if is_negative(&bottom) {
            return n.int(0);
        }
        return n.int(-1).pow(&bottom).mul(&binomial(&bottom.sub(n).sub(&n.int(1)), &bottom));
    }
    let below =
        factorial_of(k, Special::ReciprocalGamma).mul(&factorial_of(&n.sub(k), Special::ReciprocalGamma));
    factorial_of(n, Special::Gamma).mul(&below)
}

fn binomial_slope(x: &[Expr], at: usize) -> Option<Expr> {
    let [n, k, rest] = [x[0].clone(), x[1].clone(), x[0].sub(&x[1])].map(|part| digamma(part.add(&ONE)));
    Some(call(B::Binomial, x.iter().cloned()).mul(&if at == 0 { n.sub(&rest) } else { rest.sub(&k) }))
}

fn polygamma(order: &Ball, z: &Ball) -> Ball {
    let is_natural = order.is_integer() && order.re_sign().is_some_and(|sign| sign.is_ge());
    if is_natural { Special::PolyGamma.of(&[order.clone(), z.clone()]) } else { Ball::unbounded(z.bits()) }
}

/// Where `a` and `a + n` are poles, the value is the limit in `a`: a reciprocal of a product.
fn rising(a: &Ball, n: &Ball) -> Ball {
    if n.is_integer() && n.re_sign().is_some_and(|sign| sign.is_lt()) {
        a.int(1).div(&Special::Rising.of(&[a.add(n), n.neg()]))
    } else {
        Special::Rising.of(&[a.clone(), n.clone()])
    }
}

fn rising_slope(x: &[Expr], at: usize) -> Option<Expr> {
    let lower = if at == 0 { digamma(x[0].clone()) } else { ZERO };
    Some(call(B::Pochhammer, x.iter().cloned()).mul(&digamma(x[0].add(&x[1])).sub(&lower)))
}

fn beta(z: &[Ball]) -> Ball {
    Special::Gamma
        .of(&z[..1])
        .mul(&Special::Gamma.of(&z[1..]))
        .mul(&Special::ReciprocalGamma.of(&[z[0].add(&z[1])]))
}

fn log_gamma(x: &Expr) -> Option<Expr> {
    let gamma = gamma::small(x).filter(|gamma| x.coefficient().is_positive() || !gamma.is_finite());
    if *x == infinity() {
        Some(infinity())
    } else {
        gamma.map(|gamma| if gamma.is_finite() { gamma.apply(B::Log) } else { infinity() })
    }
}

fn upper_gamma(a: &Expr, z: &Expr) -> Option<Expr> {
    if a.is_one() {
        Some(z.neg().exp())
    } else if z.is_zero() && a.number().is_some_and(|a| a.re().is_positive()) {
        Some(a.apply(B::Gamma))
    } else {
        (*z == infinity()).then_some(ZERO)
    }
}

pub(super) static ROWS: &[Row] = &[
    function(B::Gamma, 2, |z| Special::UpperGamma.of(z))
        .exact(|_, x| upper_gamma(&x[0], &x[1]))
        .slope(|x, at| (at == 1).then(|| x[1].pow(&x[0].sub(&ONE)).mul(&x[1].neg().exp()).neg()))
        .needs(|x| like_power(x[1].clone(), x[0].clone()))
        .analytic_off(cuts::below_zero)
        .expanded_by(expansions::upper_gamma)
        .named("\\Gamma", "uppergamma"),
    function(B::LogGamma, 1, |z| Special::LogGamma.of(z))
        .exact(|_, x| log_gamma(&x[0]))
        .slope(|x, _| Some(digamma(x[0].clone())))
        .needs(|x| vec![NotPole(x[0].clone())])
        .unary(|x| if x > 0.0 { libm::lgamma(x) } else { f64::NAN })
        .analytic_off(cuts::below_zero)
        .expanded_by(expansions::log_gamma)
        .named("\\log\\Gamma", "loggamma")
        .in_c("(#1 > 0.0 ? lgamma(#1) : NAN)", ""),
    function(B::Beta, 2, beta)
        .real()
        .exact(gamma::beta)
        .slope(|x, at| {
            Some(call(B::Beta, x.iter().cloned()).mul(&digamma(x[at].clone()).sub(&digamma(x[0].add(&x[1])))))
        })
        .needs(|x| x.iter().cloned().map(NotPole).collect())
        .meromorphic()
        .named("\\mathrm{B}", "beta")
        .in_c_by(beta_in_c::beta),
    function(B::Pochhammer, 2, |z| rising(&z[0], &z[1]))
        .real()
        .exact(|_, x| gamma::pochhammer(&x[0], &x[1]))
        .slope(rising_slope)
        .safe_where(|x| vec![NotPole(x[0].add(&x[1]))])
        .meromorphic()
        .named("\\left(#1\\right)_{#2}", "RisingFactorial"),
    function(B::Factorial, 1, |z| factorial_of(&z[0], Special::Gamma))
        .real()
        .exact(|f, x| gamma::exact(f, &x[0]))
        .slope(|x, _| Some(gamma_slope(&x[0].add(&ONE))))
        .needs(|x| vec![NotPole(x[0].add(&ONE))])
        .unary(|x| libm::tgamma(x + 1.0))
        .meromorphic()
        .named("@1!", "factorial")
        .in_c_as(|x| raw(B::Gamma, &Expr::call(B::Plus, [x[0].clone(), ONE]))),
    function(B::Gamma, 1, |z| Special::Gamma.of(z))
        .real()
        .exact(|f, x| gamma::exact(f, &x[0]))
        .slope(|x, _| Some(gamma_slope(&x[0])))
        .needs(|x| vec![NotPole(x[0].clone())])
        .unary(libm::tgamma)
        .meromorphic()
        .expanded_by(expansions::gamma)
        .named("\\Gamma", "gamma")
        .in_c("tgamma", ""),
    function(B::Binomial, 2, |z| binomial(&z[0], &z[1]))
        .real()
        .exact(|_, x| gamma::binomial(&x[0], &x[1]))
        .slope(binomial_slope)
        .safe_where(|x| vec![NotPole(x[0].add(&ONE))])
        .meromorphic()
        .named("\\binom{#1}{#2}", "binomial")
        .in_c_by(beta_in_c::binomial),
    function(B::PolyGamma, 1, |z| polygamma(&z[0].int(0), &z[0]))
        .exact(|_, x| Some(digamma(x[0].clone())))
        .needs(|x| vec![NotPole(x[0].clone())])
        .named("", "digamma"),
    function(B::PolyGamma, 2, |z| polygamma(&z[0], &z[1]))
        .exact(|_, x| gamma::polygamma(&x[0], &x[1]))
        .slope(|x, at| (at == 1).then(|| call(B::PolyGamma, [x[0].add(&ONE), x[1].clone()])))
        .needs(|x| vec![NotPole(x[1].clone())])
        .meromorphic()
        .expanded_by(expansions::polygamma)
        .named("", "polygamma"),
];
