//! The error functions, and the exponential, trigonometric and Fresnel integrals.

use super::{cuts, expansions, infinity, like_power, non_zero, not_at_zero, over_i, special_value};
use crate::expr::{B, Expr, HALF, MINUS_ONE, ONE, PI, ZERO};
use crate::flint::Special;
use crate::functions::call;
use crate::functions::table::{Row, function};

/// `2 E^(sign x^2)/Sqrt[Pi]`.
fn gaussian(x: &Expr, sign: i64) -> Expr {
    x.powi(2).mul(&sign.into()).exp().mul(&2.into()).div(&PI.sqrt())
}

/// For an odd function with `f[I y] = I partner[y]`, and a limit at infinity.
fn odd_values(x: &Expr, partner: B, limit: Expr) -> Option<Expr> {
    let rotated = || over_i(x).filter(Expr::is_finite).map(|y| y.apply(partner).mul(&Expr::i()));
    special_value(x, [(ZERO, ZERO), (infinity().neg(), limit.neg()), (infinity(), limit)]).or_else(rotated)
}

/// `FresnelS[I y] = -I FresnelS[y]`, and `FresnelC[I y] = I FresnelC[y]`.
fn fresnel_values(f: B, x: &[Expr]) -> Option<Expr> {
    let value = odd_values(&x[0], f, HALF)?;
    Some(if f == B::FresnelS && over_i(&x[0]).is_some() { value.neg() } else { value })
}

fn fresnel_slope(x: &Expr, f: B) -> Option<Expr> {
    Some(PI.mul(&x.powi(2)).mul(&HALF).apply(f))
}

fn exponential_integral(order: &Expr, z: &Expr) -> Option<Expr> {
    if order.is_zero() {
        return Some(z.neg().exp().div(z));
    }
    let converges = order.number().is_some_and(|n| (n.re() - &1.into()).is_positive());
    special_value(z, [(infinity(), ZERO)])
        .or_else(|| (z.is_zero() && converges).then(|| order.sub(&ONE).recip()))
}

pub(super) static ROWS: &[Row] = &[
    function(B::Erf, 1, |z| Special::Erf.of(z))
        .odd()
        .real()
        .exact(|_, x| odd_values(&x[0], B::Erfi, ONE))
        .slope(|x, _| Some(gaussian(&x[0], -1)))
        .unary(libm::erf)
        .meromorphic()
        .named("\\operatorname{erf}", "erf")
        .in_c("erf", ""),
    function(B::Erfc, 1, |z| Special::Erfc.of(z))
        .real()
        .exact(|_, x| special_value(&x[0], [(ZERO, ONE), (infinity(), ZERO), (infinity().neg(), 2.into())]))
        .slope(|x, _| Some(gaussian(&x[0], -1).neg()))
        .unary(libm::erfc)
        .meromorphic()
        .named("\\operatorname{erfc}", "erfc")
        .in_c("erfc", ""),
    function(B::Erfi, 1, |z| Special::Erfi.of(z))
        .odd()
        .real()
        .exact(|_, x| odd_values(&x[0], B::Erf, infinity()))
        .slope(|x, _| Some(gaussian(&x[0], 1)))
        .meromorphic()
        .named("\\operatorname{erfi}", "erfi"),
    function(B::FresnelS, 1, |z| Special::FresnelS.of(z))
        .odd()
        .real()
        .exact(fresnel_values)
        .slope(|x, _| fresnel_slope(&x[0], B::Sin))
        .meromorphic()
        .named("S", "fresnels"),
    function(B::FresnelC, 1, |z| Special::FresnelC.of(z))
        .odd()
        .real()
        .exact(fresnel_values)
        .slope(|x, _| fresnel_slope(&x[0], B::Cos))
        .meromorphic()
        .named("C", "fresnelc"),
    function(B::Sinc, 1, |z| Special::Sinc.of(z))
        .even()
        .real()
        .exact(|_, x| {
            let sine = x[0]
                .is_constant()
                .then(|| x[0].apply(B::Sin))
                .filter(|sine| !sine.has_call(B::is_trigonometric));
            special_value(&x[0], [(ZERO, ONE), (infinity(), ZERO)]).or_else(|| Some(sine?.div(&x[0])))
        })
        .slope(|x, _| Some(x[0].apply(B::Cos).div(&x[0]).sub(&x[0].apply(B::Sin).div(&x[0].powi(2)))))
        .unary(|x| if x == 0.0 { 1.0 } else { x.sin() / x })
        .meromorphic()
        .named("\\operatorname{sinc}", "sinc")
        .in_c("(#1 == 0.0 ? 1.0 : sin(#1)/#1)", "(#1 == 0.0 ? 1.0 : csin(#1)/#1)"),
    function(B::ExpIntegralE, 2, |z| Special::ExpIntegral.of(z))
        .exact(|_, x| exponential_integral(&x[0], &x[1]))
        .slope(|x, at| (at == 1).then(|| call(B::ExpIntegralE, [x[0].sub(&ONE), x[1].clone()]).neg()))
        .needs(|x| like_power(x[1].clone(), x[0].sub(&ONE)))
        .analytic_off(cuts::below_zero)
        .expanded_by(expansions::exp_integral_e)
        .named("E_{#1}\\left(#2\\right)", "expint"),
    function(B::ExpIntegralEi, 1, |z| Special::Ei.of(z))
        .real()
        .exact(|_, x| {
            special_value(
                &x[0],
                [(ZERO, infinity().neg()), (infinity(), infinity()), (infinity().neg(), ZERO)],
            )
        })
        .slope(|x, _| Some(x[0].exp().div(&x[0])))
        .needs(not_at_zero)
        .analytic_off(cuts::below_zero)
        .expanded_by(expansions::exp_integral_ei)
        .named("\\operatorname{Ei}", "Ei"),
    function(B::LogIntegral, 1, |z| Special::Li.of(z))
        .exact(|_, x| special_value(&x[0], [(ZERO, ZERO), (ONE, infinity().neg()), (infinity(), infinity())]))
        .slope(|x, _| Some(x[0].apply(B::Log).recip()))
        .needs(|x| non_zero(x[0].add(&MINUS_ONE)))
        .analytic_off(cuts::log_integral)
        .expanded_by(expansions::log_integral)
        .named("\\operatorname{li}", "li"),
    function(B::SinIntegral, 1, |z| Special::Si.of(z))
        .odd()
        .real()
        .exact(|_, x| odd_values(&x[0], B::SinhIntegral, PI.mul(&HALF)))
        .slope(|x, _| Some(x[0].apply(B::Sinc)))
        .meromorphic()
        .named("\\operatorname{Si}", "Si"),
    function(B::CosIntegral, 1, |z| Special::Ci.of(z))
        .exact(|_, x| special_value(&x[0], [(ZERO, infinity().neg()), (infinity(), ZERO)]))
        .slope(|x, _| Some(x[0].apply(B::Cos).div(&x[0])))
        .needs(not_at_zero)
        .analytic_off(cuts::below_zero)
        .expanded_by(expansions::cos_integral)
        .named("\\operatorname{Ci}", "Ci"),
    function(B::SinhIntegral, 1, |z| Special::Shi.of(z))
        .odd()
        .real()
        .exact(|_, x| odd_values(&x[0], B::SinIntegral, infinity()))
        .slope(|x, _| Some(x[0].apply(B::Sinh).div(&x[0])))
        .meromorphic()
        .named("\\operatorname{Shi}", "Shi"),
    function(B::CoshIntegral, 1, |z| Special::Chi.of(z))
        .exact(|_, x| special_value(&x[0], [(ZERO, infinity().neg()), (infinity(), infinity())]))
        .slope(|x, _| Some(x[0].apply(B::Cosh).div(&x[0])))
        .needs(not_at_zero)
        .analytic_off(cuts::below_zero)
        .expanded_by(expansions::cosh_integral)
        .named("\\operatorname{Chi}", "Chi"),
];
