//! The inverse circular and hyperbolic functions.
//!
//! On a cut, C follows the sign of zero. The templates pick the side that the Wolfram Language has:
//! below a cut on the positive real axis, and left of one on the negative imaginary axis.

use super::{cuts, non_zero, not_at_zero, one_minus, one_plus, over, raw, raw_quotient};
use crate::expr::{B, Expr, ONE};
use crate::flint::{Ball, BallFunction as F};
use crate::functions::inverse;
use crate::functions::table::{Row, function};
use crate::number::Number;

fn exact(f: B, x: &[Expr]) -> Option<Expr> {
    inverse::exact(f, &x[0])
}

/// `f[1/z]`, where `f` tends to `turns` times Pi/2 at infinity.
fn at_reciprocal(z: &Ball, function: F, turns: Number) -> Ball {
    if z.is_zero() { z.apply(F::ArcCos).mul(&z.like(&turns)) } else { over(z).apply(function) }
}

fn plane_angle(z: &[Ball]) -> Ball {
    let (x, y, i) = (&z[0], &z[1], z[0].like(&Number::i()));
    let point = x.add(&y.mul(&i));
    if x.is_real() && y.is_real() && point.excludes_zero() {
        return point.arg();
    }
    point.div(&x.mul(x).add(&y.mul(y)).apply(F::Sqrt)).apply(F::Log).div(&i)
}

fn secant_slope(x: &Expr, radicand: &Expr) -> Expr {
    radicand.sqrt().mul(&x.powi(2)).recip()
}

fn cosh_slope(x: &Expr) -> Expr {
    x.sub(&ONE).sqrt().mul(&x.add(&ONE).sqrt()).recip()
}

fn of_reciprocal(head: B, x: &Expr) -> Expr {
    raw(head, &raw_quotient(ONE, x.clone()))
}

/// `Sqrt[x^2 - 1]`, with neither overflow nor cancellation.
fn leg(x: f64) -> f64 {
    (x.abs() - 1.0).sqrt() * (x.abs() + 1.0).sqrt()
}

fn machine_arc_csch(x: f64) -> f64 {
    if x.recip().is_finite() {
        libm::asinh(x.recip())
    } else {
        (std::f64::consts::LN_2 - x.abs().ln()).copysign(x)
    }
}

pub(super) static ROWS: &[Row] = &[
    function(B::ArcSin, 1, |z| z[0].apply(F::ArcSin)).odd().exact(exact)
        .slope(|x, _| Some(one_minus(&x[0], 2).sqrt().recip()))
        .unary(f64::asin).analytic_off(cuts::outer_real).named("\\arcsin", "asin").in_c("asin", "(creal(#1) > 1.0 ? -casin(0.0*I - #1) : casin(@1))"),
    function(B::ArcCos, 1, |z| z[0].apply(F::ArcCos)).exact(exact)
        .slope(|x, _| Some(one_minus(&x[0], 2).sqrt().recip().neg()))
        .unary(f64::acos).analytic_off(cuts::outer_real).named("\\arccos", "acos").in_c("acos", "(creal(#1) > 1.0 ? conj(cacos(conj(#1) + 0.0*I)) : cacos(@1))"),
    function(B::ArcTan, 1, |z| z[0].apply(F::ArcTan)).odd().real().exact(exact)
        .slope(|x, _| Some(one_plus(&x[0], 2).recip())).needs(|x| non_zero(one_plus(&x[0], 2)))
        .unary(f64::atan).analytic_off(cuts::outer_imaginary).named("\\arctan", "atan").in_c("atan", "(cimag(#1) < -1.0 ? -catan(0.0*I - #1) : catan(@1))"),
    function(B::ArcTan, 2, plane_angle).real().jumping().exact(|_, x| inverse::angle(&x[0], &x[1]))
        .slope(|x, at| Some(if at == 0 { x[1].neg() } else { x[0].clone() }.div(&x[0].powi(2).add(&x[1].powi(2)))))
        .needs(|x| non_zero(x[0].powi(2).add(&x[1].powi(2))))
        .binary(|x, y| if x == 0.0 && y == 0.0 { f64::NAN } else { (y + 0.0).atan2(x) })
        .named("\\arctan", "atan2:21").in_c("(#1 == 0.0 && #2 == 0.0 ? NAN : atan2(@2, #1))", ""),
    function(B::ArcCot, 1, |z| at_reciprocal(&z[0], F::ArcTan, Number::ONE)).odd_except_at_zero().real().exact(exact)
        .slope(|x, _| Some(one_plus(&x[0], 2).recip().neg())).needs(|x| non_zero(one_plus(&x[0], 2)))
        .unary(|x| (x + 0.0).recip().atan()).analytic_off(cuts::inner_imaginary).named("\\operatorname{arccot}", "acot")
        .in_c("atan(1.0/@1)", "(#1 == 0.0 ? 1.5707963267948966 : cimag(#1) > 0.0 ? -catan(0.0*I - 1.0/#1) : catan(1.0/#1 + 0.0*I))"),
    function(B::ArcSec, 1, |z| over(&z[0]).apply(F::ArcCos)).exact(exact)
        .slope(|x, _| Some(secant_slope(&x[0], &one_minus(&x[0], -2)))).needs(not_at_zero)
        .unary(|x| leg(x).atan2(x.signum())).analytic_off(cuts::inner_real).named("\\operatorname{arcsec}", "asec")
        .in_c("atan2(sqrt(fabs(#1) - 1.0)*sqrt(fabs(#1) + 1.0), copysign(1.0, #1))", "").in_c_as(|x| of_reciprocal(B::ArcCos, &x[0])),
    function(B::ArcCsc, 1, |z| over(&z[0]).apply(F::ArcSin)).odd().exact(exact)
        .slope(|x, _| Some(secant_slope(&x[0], &one_minus(&x[0], -2)).neg())).needs(not_at_zero)
        .unary(|x| x.signum().atan2(leg(x))).analytic_off(cuts::inner_real).named("\\operatorname{arccsc}", "acsc")
        .in_c("atan2(copysign(1.0, #1), sqrt(fabs(#1) - 1.0)*sqrt(fabs(#1) + 1.0))", "").in_c_as(|x| of_reciprocal(B::ArcSin, &x[0])),
    function(B::ArcSinh, 1, |z| z[0].apply(F::ArcSinh)).odd().real().exact(exact)
        .slope(|x, _| Some(one_plus(&x[0], 2).sqrt().recip()))
        .unary(libm::asinh).analytic_off(cuts::outer_imaginary).named("\\operatorname{arcsinh}", "asinh")
        .in_c("asinh", "(cimag(#1) < -1.0 ? -casinh(0.0*I - #1) : casinh(@1))"),
    function(B::ArcCosh, 1, |z| z[0].apply(F::ArcCosh)).exact(exact)
        .slope(|x, _| Some(cosh_slope(&x[0])))
        .unary(|x| if x < 1.0 { f64::NAN } else { libm::acosh(x) }).analytic_off(cuts::arc_cosh).named("\\operatorname{arccosh}", "acosh").in_c("acosh", "cacosh(@1)"),
    function(B::ArcTanh, 1, |z| z[0].apply(F::ArcTanh)).odd().exact(exact)
        .slope(|x, _| Some(one_minus(&x[0], 2).recip())).needs(|x| non_zero(one_minus(&x[0], 2)))
        .unary(libm::atanh).analytic_off(cuts::outer_real).named("\\operatorname{arctanh}", "atanh")
        .in_c("atanh", "(creal(#1) > 1.0 ? -catanh(0.0*I - #1) : catanh(@1))"),
    function(B::ArcCoth, 1, |z| at_reciprocal(&z[0], F::ArcTanh, Number::i())).odd_except_at_zero().exact(exact)
        .slope(|x, _| Some(one_minus(&x[0], 2).recip())).needs(|x| non_zero(one_minus(&x[0], 2)))
        .unary(|x| if x.abs() < 1.0 { f64::NAN } else { ((2.0 / (x.abs() - 1.0)).ln_1p() / 2.0).copysign(x) })
        .analytic_off(cuts::inner_real).named("\\operatorname{arccoth}", "acoth")
        .in_c("(fabs(#1) < 1.0 ? NAN : copysign(0.5*log1p(2.0/(fabs(#1) - 1.0)), #1))", "(#1 == 0.0 ? 1.5707963267948966*I : creal(#1) > 0.0 ? -catanh(0.0*I - 1.0/#1) : catanh(1.0/#1 + 0.0*I))"),
    function(B::ArcSech, 1, |z| over(&z[0]).apply(F::ArcCosh)).exact(exact)
        .slope(|x, _| Some(cosh_slope(&x[0].recip()).div(&x[0].powi(2)).neg())).needs(not_at_zero)
        .unary(|x| ((1.0 - x) * (1.0 + x)).sqrt().ln_1p() - x.ln())
        .analytic_off(cuts::arc_sech).named("\\operatorname{arcsech}", "asech")
        .in_c("(log1p(sqrt((1.0 - #1)*(1.0 + #1))) - log(#1))", "").in_c_as(|x| of_reciprocal(B::ArcCosh, &x[0])),
    function(B::ArcCsch, 1, |z| over(&z[0]).apply(F::ArcSinh)).odd().real().exact(exact)
        .slope(|x, _| Some(secant_slope(&x[0], &one_plus(&x[0], -2)).neg())).needs(not_at_zero)
        .unary(machine_arc_csch).analytic_off(cuts::inner_imaginary).named("\\operatorname{arccsch}", "acsch")
        .in_c("(isfinite(1.0/#1) ? asinh(1.0/#1) : copysign(log(2.0) - log(fabs(#1)), #1))", "").in_c_as(|x| of_reciprocal(B::ArcSinh, &x[0])),
];
